/* Blends the matrices of a vertex's own joints, and applies the blend once. */
#include "baselines/skinner.h"

#include <stdlib.h>

static inline Matrix blend(const Matrix *restrict palette, const Influence *influence) {
    Matrix sum;
    const Matrix *first = &palette[influence->joints[0]];
    const Matrix *second = &palette[influence->joints[1]];
    for (int c = 0; c < COLUMN_COUNT; c++) {
        for (int k = 0; k < LANES; k++) {
            sum.columns[c][k] = first->columns[c][k] * influence->weights[0] +
                                second->columns[c][k] * influence->weights[1];
        }
    }
    for (uint32_t i = 2; i < influence->count; i++) {
        const Matrix *next = &palette[influence->joints[i]];
        for (int c = 0; c < COLUMN_COUNT; c++) {
            for (int k = 0; k < LANES; k++) {
                sum.columns[c][k] += next->columns[c][k] * influence->weights[i];
            }
        }
    }
    return sum;
}

static void apply_skinning(const Matrix *restrict palette, const Influence *restrict influences,
                           const FloatVertex *restrict rest, size_t count,
                           FloatVertex *restrict out) {
    for (size_t v = 0; v < count; v++) {
        if (influences[v].count == 1) {
            matrix_apply(&palette[influences[v].joints[0]], &rest[v], &out[v]);
        } else {
            Matrix blended = blend(palette, &influences[v]);
            matrix_apply(&blended, &rest[v], &out[v]);
        }
    }
}

void skinner_run(const Skinner *skinner, const Matrix *palette) {
    apply_skinning(palette, skinner->influences, skinner->rest, skinner->drawn.count,
                   skinner->drawn.posed);
}

typedef struct {
    uint64_t key; /* its influence count, its heaviest joint, and its place before sorting */
    Corner corner;
    Influence influence;
} Entry;

static int compare_entries(const void *left, const void *right) {
    uint64_t a = ((const Entry *)left)->key;
    uint64_t b = ((const Entry *)right)->key;
    return (a > b) - (a < b);
}

static Entry *sorted_entries(Arena *arena, const Model *model, const Drawn *drawn) {
    Entry *entries = ARENA_NEW(arena, Entry, drawn->count);
    for (uint32_t v = 0; v < drawn->count; v++) {
        Influence influence = model->influences[drawn->corners[v].point];
        if (influence.count == 0) {
            influence = (Influence){1, {(uint16_t)model->joint_count}, {1}};
        }
        uint64_t key = (uint64_t)influence.count << 48 | (uint64_t)influence.joints[0] << 32 | v;
        entries[v] = (Entry){key, drawn->corners[v], influence};
    }
    qsort(entries, drawn->count, sizeof *entries, compare_entries);
    return entries;
}

Skinner *skinner_create(Arena *arena, const Model *model) {
    Skinner *skinner = ARENA_NEW(arena, Skinner, 1);
    skinner->drawn = drawn_create(arena, model);
    uint32_t count = skinner->drawn.count;
    skinner->rest = ARENA_NEW(arena, FloatVertex, count);
    skinner->influences = ARENA_NEW(arena, Influence, count);
    const Entry *entries = sorted_entries(arena, model, &skinner->drawn);
    for (uint32_t v = 0; v < count; v++) {
        Vec3 point = model->points[entries[v].corner.point];
        Vec3 normal = entries[v].corner.normal;
        skinner->drawn.corners[v] = entries[v].corner;
        skinner->rest[v] =
            (FloatVertex){{point.x, point.y, point.z}, {normal.x, normal.y, normal.z}};
        skinner->influences[v] = entries[v].influence;
    }
    skinner->model_bytes =
        count * (sizeof(FloatVertex) + sizeof(Influence)) + skinner->drawn.static_bytes;
    return skinner;
}
