/* What each side must hold to draw a character. A float player keeps nothing for an instance. */
#include "bench.h"
#include "crowd.h"

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    Crowd crowds[SIDE_COUNT];
    if (!crowds_create(job, subject, crowds)) {
        return false;
    }
    const Crowd *crowd = &crowds[SIDE_FILE];
    const LoadedModel *loaded = &subject->loaded;
    const size_t bytes[] = {subject->source.bytes.size,
                            crowd->baseline.model_bytes,
                            crowd->baseline.drawn->count * sizeof(FloatVertex),
                            subject->packed.file.size,
                            loaded->model_bytes,
                            loaded->pose_bytes,
                            loaded->player_bytes,
                            crowd->baseline.md2 ? mbj_lean_player_bytes(loaded->model) : 0,
                            crowd->expanded_bytes};
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        figures->values[i] = bytes[i] ? (double)bytes[i] / KIB : NAN;
    }
    return true;
}

static bool print_table(const Bench *bench, unsigned capabilities, const char *heading) {
    Table table = {.heading = heading,
                   .columns = {{"source", .decimals = 1},
                               {"float model", .decimals = 1},
                               {"float pose", .decimals = 1},
                               {"mbj file", .decimals = 1},
                               {"mbj model", .decimals = 1},
                               {"mbj pose", .decimals = 1},
                               {"mbj instance", .decimals = 1},
                               {"lean instance", .decimals = 1},
                               {"all expanded", .decimals = 1}}};
    return tabulate(bench->job, bench->subjects, capabilities, measure, &table);
}

bool bench_memory(const Bench *bench) {
    return print_table(bench, HOLDS_VERTEX_ANIMATION, "memory: KiB for an MD2 character") &&
           print_table(bench, HOLDS_WEIGHTS, "memory: KiB for a skinned character");
}
