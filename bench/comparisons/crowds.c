/* A whole frame of a game: the time to pose every instance of a crowd. */
#include "bench.h"
#include "crowd.h"
#include "timing.h"

static double tick_microseconds(const Contender *contender) {
    return MICRO * contender->seconds / TICKS_PER_STEP;
}

static bool measure_md2(Job *job, const Subject *subject, Figures *figures) {
    Crowd crowds[SIDE_COUNT];
    Agreement agreement;
    if (!crowds_create(job, subject, crowds) ||
        !crowd_check(job, &crowds[SIDE_EXPANDED], &agreement) ||
        !crowd_check(job, &crowds[SIDE_LEAN], &agreement) ||
        !crowd_check(job, &crowds[SIDE_FILE], &agreement)) {
        return false;
    }
    Contender sides[SIDE_COUNT];
    for (Side side = 0; side < SIDE_COUNT; side++) {
        sides[side] = (Contender){crowd_step, &crowds[side], 0};
    }
    race(sides, SIDE_COUNT);
    double plain = tick_microseconds(&sides[SIDE_FLOAT]);
    double file = tick_microseconds(&sides[SIDE_FILE]);
    double lean = tick_microseconds(&sides[SIDE_LEAN]);
    double expanded = tick_microseconds(&sides[SIDE_EXPANDED]);
    *figures =
        (Figures){{subject->loaded.model->vertex_count, plain, file, lean, expanded, file / plain,
                   lean / plain, expanded / plain, agreement.distance, agreement.degrees}};
    return true;
}

bool bench_md2(const Bench *bench) {
    Table table = {.heading = "md2: microseconds to pose 100 characters, at 60 Hz",
                   .columns = {{.title = "vertices"},
                               {.title = "float"},
                               {.title = "file"},
                               {.title = "lean"},
                               {.title = "expanded"},
                               {"file/float", .decimals = 2},
                               {"lean/float", .decimals = 2},
                               {"expanded/float", .decimals = 2},
                               {"apart %", .decimals = 2},
                               {"degrees", .decimals = 1}}};
    return tabulate(bench->job, bench->subjects, HOLDS_VERTEX_ANIMATION, measure_md2, &table);
}

static bool measure_frame(Job *job, const Subject *subject, Figures *figures) {
    Crowd crowds[SIDE_COUNT];
    Agreement agreement;
    if (!crowds_create(job, subject, crowds) || !crowd_check(job, &crowds[SIDE_FILE], &agreement)) {
        return false;
    }
    Contender sides[] = {{crowd_step, &crowds[SIDE_FLOAT], 0}, {crowd_step, &crowds[SIDE_FILE], 0}};
    race(sides, COUNT_OF(sides));
    double plain = tick_microseconds(&sides[0]), ours = tick_microseconds(&sides[1]);
    const mbj_model *model = subject->loaded.model;
    *figures = (Figures){{model->vertex_count, model->joint_count, plain, ours, ours / plain,
                          agreement.distance, agreement.degrees}};
    return true;
}

bool bench_frame(const Bench *bench) {
    Table table = {.heading = "frame: microseconds to sample and skin 100 characters, at 60 Hz",
                   .columns = {{.title = "vertices"},
                               {.title = "joints"},
                               {.title = "float"},
                               {.title = "mbj"},
                               {"mbj/float", .decimals = 2},
                               {"apart %", .decimals = 2},
                               {"degrees", .decimals = 1}}};
    return tabulate(bench->job, bench->subjects, HOLDS_WEIGHTS, measure_frame, &table);
}

static bool measure_lod(Job *job, const Subject *subject, Figures *figures) {
    Settings settings = {0};
    settings_set(job->arena, &settings, OPTION_LODS, "25%");
    Subject reduced;
    Crowd full[SIDE_COUNT], quarter[SIDE_COUNT];
    if (!subject_convert(job, subject, settings, &reduced) || !crowds_create(job, &reduced, full) ||
        !crowds_create(job, &reduced, quarter)) {
        return false;
    }
    quarter[SIDE_FILE].lod = 1;
    Contender sides[] = {{crowd_step, &full[SIDE_FILE], 0}, {crowd_step, &quarter[SIDE_FILE], 0}};
    race(sides, COUNT_OF(sides));
    double slow = tick_microseconds(&sides[0]), quick = tick_microseconds(&sides[1]);
    *figures = (Figures){{slow, quick, quick / slow}};
    return true;
}

bool bench_lod(const Bench *bench) {
    Table table = {
        .heading = "lod: microseconds to pose 100 characters, at 60 Hz",
        .columns = {{.title = "full"}, {.title = "quarter"}, {"quarter/full", .decimals = 2}}};
    return tabulate(bench->job, bench->subjects, HOLDS_VERTEX_ANIMATION, measure_lod, &table);
}
