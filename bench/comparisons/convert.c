/* Converting a character, against gltfpack on the same model as GLB. gltfpack runs as a program,
 * so the time that it takes to start and stop is measured too, and taken off. */
#include "base/path.h"
#include "base/text.h"
#include "bench.h"
#include "cost.h"
#include "external.h"
#include "timing.h"

enum { ROUND_COUNT = 3 };

static const char *const print_version[] = {"gltfpack", "-v", NULL};

static bool convert(Job *job, void *context) {
    Subject converted;
    return subject_convert(job, context, (Settings){0}, &converted);
}

/* NAN if it fails, as it then says for itself. */
static double time_gltfpack(Job *job, const char *folder) {
    const char *const pack[] = {"gltfpack", "-cc",
                                "-i",       path_join(job->scratch, folder, "in.glb"),
                                "-o",       path_join(job->scratch, folder, "out.glb"),
                                NULL};
    Run idle, busy;
    if (external_run(job, print_version, &idle) && external_run(job, pack, &busy)) {
        return busy.seconds > idle.seconds ? busy.seconds - idle.seconds : NAN;
    }
    job_clear_error(job);
    return NAN;
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    const char *folder;
    if (!external_prepare(job, subject, &folder)) {
        return false;
    }
    Subject again = *subject;
    double our_times[ROUND_COUNT], their_times[ROUND_COUNT];
    size_t their_count = 0;
    Cost cost;
    for (int round = 0; round < ROUND_COUNT; round++) {
        if (!cost_of(job, convert, &again, &cost)) {
            return false;
        }
        our_times[round] = cost.seconds;
        double seconds = time_gltfpack(job, folder);
        if (!isnan(seconds)) {
            their_times[their_count++] = seconds;
        }
    }
    double ours = MILLI * median(our_times, ROUND_COUNT);
    double theirs = their_count ? MILLI * median(their_times, their_count) : NAN;
    *figures = (Figures){{ours, (double)cost.peak_bytes / KIB, theirs, ours / theirs}};
    return true;
}

bool bench_convert(const Bench *bench) {
    Job *job = bench->job;
    Run run;
    const char *version = "no gltfpack";
    if (external_run(job, print_version, &run)) {
        version = text_printable(job->arena, text_trim(run.output));
    }
    job_clear_error(job);
    Table table = {.heading = arena_printf(job->arena, "convert: milliseconds, beside %s", version),
                   .columns = {{.title = "mbj"},
                               {.title = "peak KiB"},
                               {"gltfpack", .decimals = 1},
                               {"mbj/gltfpack", .decimals = 1}}};
    return tabulate(job, bench->subjects, FOR_CHARACTERS, measure, &table);
}
