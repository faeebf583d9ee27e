/* What an average hides: the slowest frame of a crowd, and a jump to any frame of any clip. */
#include "bench.h"
#include "crowd.h"
#include "timing.h"

enum { TICK_COUNT = 30, PASS_COUNT = 5, SEEKS_PER_STEP = 16, LATEST_SEEK = 600000 };
enum { THEIRS, OURS, CONTENDER_COUNT };

typedef struct {
    double typical, worst; /* microseconds */
} Ticks;

typedef struct {
    const Crowd *crowd;
    uint64_t seed;
} Seeker;

/* The same ticks are played several times, and each takes its median. So the worst is the one with
 * the most work, and not the one that was interrupted. */
static void time_ticks(Crowd *const crowds[CONTENDER_COUNT], Ticks ticks[CONTENDER_COUNT]) {
    double times[CONTENDER_COUNT][TICK_COUNT][PASS_COUNT];
    for (int pass = 0; pass < PASS_COUNT; pass++) {
        for (int c = 0; c < CONTENDER_COUNT; c++) {
            crowds[c]->tick = 0;
            crowd_tick(crowds[c]); /* going back is a seek */
            for (int t = 0; t < TICK_COUNT; t++) {
                double start = cpu_seconds();
                crowd_tick(crowds[c]);
                times[c][t][pass] = MICRO * (cpu_seconds() - start);
            }
        }
    }
    for (int c = 0; c < CONTENDER_COUNT; c++) {
        double medians[TICK_COUNT];
        for (int t = 0; t < TICK_COUNT; t++) {
            medians[t] = median(times[c][t], PASS_COUNT);
        }
        ticks[c].typical = median(medians, TICK_COUNT);
        ticks[c].worst = medians[TICK_COUNT - 1];
    }
}

static void seek(void *context) {
    Seeker *seeker = context;
    const Crowd *crowd = seeker->crowd;
    for (int i = 0; i < SEEKS_PER_STEP; i++) {
        uint32_t clip = random_below(&seeker->seed, subject_model(crowd->subject)->clip_count);
        crowd_pose(crowd, &crowd->instances[0], (int)clip,
                   random_below(&seeker->seed, LATEST_SEEK));
    }
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    Crowd crowds[SIDE_COUNT];
    if (!crowds_create(job, subject, crowds)) {
        return false;
    }
    Crowd *const both[] = {[THEIRS] = &crowds[SIDE_FLOAT], [OURS] = &crowds[SIDE_FILE]};
    Ticks ticks[CONTENDER_COUNT];
    time_ticks(both, ticks);
    Seeker seekers[] = {{both[THEIRS], 0}, {both[OURS], 0}};
    Contender seeks[] = {{seek, &seekers[THEIRS], 0}, {seek, &seekers[OURS], 0}};
    race(seeks, COUNT_OF(seeks));
    *figures = (Figures){{ticks[THEIRS].typical, ticks[THEIRS].worst, ticks[OURS].typical,
                          ticks[OURS].worst, MICRO * seeks[THEIRS].seconds / SEEKS_PER_STEP,
                          MICRO * seeks[OURS].seconds / SEEKS_PER_STEP}};
    return true;
}

static bool print_table(const Bench *bench, unsigned capabilities, const char *heading) {
    Table table = {.heading = heading,
                   .columns = {{.title = "float frame"},
                               {.title = "float worst"},
                               {.title = "mbj frame"},
                               {.title = "mbj worst"},
                               {"float seek", .decimals = 1},
                               {"mbj seek", .decimals = 1}}};
    return tabulate(bench->job, bench->subjects, capabilities, measure, &table);
}

bool bench_worst(const Bench *bench) {
    return print_table(bench, HOLDS_VERTEX_ANIMATION,
                       "worst: microseconds for 100 MD2 characters, or one seek") &&
           print_table(bench, HOLDS_WEIGHTS,
                       "worst: microseconds for 100 skinned ones, or one seek");
}
