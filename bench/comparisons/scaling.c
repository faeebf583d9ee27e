/* How the packer's time and memory grow with ten times the vertices, or ten times the frames. */
#include "bench.h"
#include "cost.h"
#include "timing.h"
#include "tube.h"

enum { ROUND_COUNT = 3, GROWTH = 10 };
enum { SMALL, MORE_VERTICES, MORE_FRAMES, SHAPE_COUNT };
enum { RINGS = 31, SIDES = 16, JOINTS = 12, FRAMES = 60 };
enum { DENSE_RINGS = 79, DENSE_SIDES = 64 };

_Static_assert((DENSE_RINGS + 1) * DENSE_SIDES == GROWTH * (RINGS + 1) * SIDES, "ten times");

static bool pack(Job *job, void *asset) {
    Packed packed;
    return pack_asset(job, asset, &(PackOptions){0}, &packed);
}

static bool measure(Job *job, ModelKind kind, Cost costs[SHAPE_COUNT]) {
    const TubeShape shapes[] = {[SMALL] = {kind, RINGS, SIDES, JOINTS, FRAMES},
                                [MORE_VERTICES] = {kind, DENSE_RINGS, DENSE_SIDES, JOINTS, FRAMES},
                                [MORE_FRAMES] = {kind, RINGS, SIDES, JOINTS, GROWTH * FRAMES}};
    Asset *assets = ARENA_NEW(job->arena, Asset, SHAPE_COUNT);
    for (int s = 0; s < SHAPE_COUNT; s++) {
        if (!tube_create(job, shapes[s], &assets[s])) {
            return false;
        }
    }
    double times[SHAPE_COUNT][ROUND_COUNT];
    for (int round = 0; round < ROUND_COUNT; round++) {
        for (int s = 0; s < SHAPE_COUNT; s++) {
            if (!cost_of(job, pack, &assets[s], &costs[s])) {
                return false;
            }
            times[s][round] = costs[s].seconds;
        }
    }
    for (int s = 0; s < SHAPE_COUNT; s++) {
        costs[s].seconds = median(times[s], ROUND_COUNT);
    }
    return true;
}

static Figures compare(Cost small, Cost large) {
    double small_kib = (double)small.peak_bytes / KIB, large_kib = (double)large.peak_bytes / KIB;
    return (Figures){{MILLI * small.seconds, MILLI * large.seconds, large.seconds / small.seconds,
                      small_kib, large_kib, large_kib / small_kib}};
}

bool bench_scaling(const Bench *bench) {
    Cost vertex[SHAPE_COUNT], skinned[SHAPE_COUNT];
    if (!measure(bench->job, MODEL_VERTEX, vertex) ||
        !measure(bench->job, MODEL_SKINNED, skinned)) {
        return false;
    }
    Table table = {.arena = bench->job->arena,
                   .heading = "scaling: packing 512 points and 60 frames, then ten times as many",
                   .columns = {{.title = "ms before"},
                               {.title = "ms after"},
                               {"time ratio", .decimals = 1},
                               {.title = "KiB before"},
                               {.title = "KiB after"},
                               {"memory ratio", .decimals = 1}}};
    table_add(&table, "vertex animation, points", compare(vertex[SMALL], vertex[MORE_VERTICES]));
    table_add(&table, "vertex animation, frames", compare(vertex[SMALL], vertex[MORE_FRAMES]));
    table_add(&table, "skinned, points", compare(skinned[SMALL], skinned[MORE_VERTICES]));
    table_add(&table, "skinned, frames", compare(skinned[SMALL], skinned[MORE_FRAMES]));
    table_finish(&table);
    return true;
}
