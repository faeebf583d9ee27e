/* A whole frame of a game: the time to pose every instance of a crowd. */
#include "base/file.h"
#include "base/path.h"
#include "bench.h"
#include "crowd.h"
#include "external.h"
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
                   lean / plain, plain / expanded, agreement.distance, agreement.degrees}};
    return true;
}

bool bench_md2(const Bench *bench) {
    Table table = {.heading = "md2: microseconds to pose 100 characters, at 60 Hz",
                   .columns = {{.title = "vertices"},
                               {.title = "float"},
                               {.title = "file"},
                               {.title = "lean"},
                               {.title = "expanded"},
                               {"file/float", 2, .at_most = 1},
                               {"lean/float", 2, .at_most = 1.15},
                               {"float/expanded", 2, .at_least = 2},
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

static bool tabulate_frames(Job *job, Subjects subjects, const char *heading, double target) {
    Table table = {.heading = heading,
                   .columns = {{.title = "vertices"},
                               {.title = "joints"},
                               {.title = "float"},
                               {.title = "mbj"},
                               {"mbj/float", 2, .at_most = target},
                               {"apart %", .decimals = 2},
                               {"degrees", .decimals = 1}}};
    return tabulate(job, subjects, HOLDS_WEIGHTS, measure_frame, &table);
}

bool bench_frame(const Bench *bench) {
    return tabulate_frames(bench->job, bench->subjects,
                           "frame: microseconds to sample and skin 100 characters, at 60 Hz", 0.7);
}

static bool convert_with(Job *job, const char *mbjtool, Subject *subject) {
    const char *folder;
    if (!external_folder(job, &folder)) {
        return false;
    }
    const char *path = path_join(job->scratch, folder, "out.mbj");
    const char *const words[] = {
        mbjtool, "convert", subject->source.path, "-o", path, "--no-textures", "--quiet", NULL};
    char *output;
    double seconds;
    return external_run(job, words, &output, &seconds) &&
           file_peek(job, job->arena, path, LIMIT_FILE_BYTES, &subject->packed.file) &&
           subject_load(job, subject);
}

bool bench_old_files(const Bench *bench) {
    Job *job = bench->job;
    if (!bench->release_1) {
        return job_fail_usage(job,
                              "`old` needs --release-1 with the path of that release's mbjtool");
    }
    Subjects old = {0};
    for (size_t i = 0; i < bench->subjects.count; i++) {
        Subject subject = bench->subjects.items[i];
        /* Release 1's skinned characters were MilkShape's, whose clips are ranges of frames. */
        if (subject_is(&subject, HOLDS_WEIGHTS) && subject_is(&subject, HOLDS_FRAME_RANGES)) {
            if (!convert_with(job, bench->release_1, &subject)) {
                return false;
            }
            *ARENA_PUSH(job->arena, old.items, old.count) = subject;
        }
    }
    return tabulate_frames(job, old, "old: as `frame`, from files that release 1 wrote", 1.1);
}

static bool measure_lod(Job *job, const Subject *subject, Figures *figures) {
    const SourceFile *source = &subject->source;
    Subject reduced = {
        .name = subject->name,
        .lods = "25%",
        .source = {.path = source->path, .bytes = source->bytes, .format = source->format}};
    Crowd full[SIDE_COUNT], quarter[SIDE_COUNT];
    if (!subject_convert(job, &reduced) || !crowds_create(job, &reduced, full) ||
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
        .columns = {{.title = "full"}, {.title = "quarter"}, {"quarter/full", 2, .at_most = 0.5}}};
    return tabulate(bench->job, bench->subjects, HOLDS_VERTEX_ANIMATION, measure_lod, &table);
}
