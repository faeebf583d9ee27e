/* File size against measured error: ours at several tolerances, and gltfpack's at the best of the
 * settings that gltf/measure.js tries. Then both at the default tolerance, without textures and
 * with them, where gltfpack's are WebP images of the same PSNR. */
#include "base/path.h"
#include "base/text.h"
#include "baselines/images.h"
#include "bench.h"
#include "external.h"
#include "model/pose.h"
#include "plot.h"
#include "whole_file.h"

#include <stdio.h>
#include <stdlib.h>

#define PERCENT_PER_MILLIONTH 1e-4

static const float tolerances[] = {0.0005F, 0.001F, 0.002F, 0.005F, 0.01F, 0.02F};

static Point point_of(const Subject *subject, double bytes, double error) {
    return (Point){100 * error / subject->packed.models[0].size, bytes / KIB};
}

static Curve our_curve(Job *job, const Subject *subject) {
    Curve curve = {ARENA_NEW(job->arena, Point, COUNT_OF(tolerances)), 0};
    for (size_t t = 0; t < COUNT_OF(tolerances); t++) {
        ArenaMark mark = arena_mark(job->arena);
        PackOptions options = {.tolerance = tolerances[t], .is_tolerance_share = true};
        Packed packed;
        if (pack_asset(job, &subject->source.asset, &options, &packed)) {
            curve.points[curve.count++] =
                point_of(subject, (double)packed.file.size, packed.models[0].max_error);
        } else {
            fprintf(stderr, "left out %s\n", job->error.text);
            job_clear_error(job);
        }
        arena_rewind(job->arena, mark);
    }
    return curve;
}

static void put_pose(Buffer *poses, Poser *poser, const bool *is_drawn, Moment moment) {
    const Vec3 *points = poser_pose(poser, moment);
    for (uint32_t p = 0; p < poser->model->point_count; p++) {
        for (int axis = 0; axis < 3 && is_drawn[p]; axis++) {
            buffer_f32(poses, vec3_axis(points[p], axis));
        }
    }
}

/* measure.js describes the two files. */
static bool write_exact_poses(Job *job, const Model *model, const char *folder) {
    bool *is_drawn = ARENA_NEW(job->scratch, bool, model->point_count);
    for (uint32_t i = 0; i < 3 * model->lods[0].triangle_count; i++) {
        is_drawn[model->lods[0].triangles[i / 3].corners[i % 3].point] = true;
    }
    Poser poser = poser_create(job->scratch, model);
    Buffer clips = {.arena = job->scratch}, poses = {.arena = job->scratch};
    for (const Clip *clip = model->clips; clip < model->clips + model->clip_count; clip++) {
        buffer_printf(&clips, "%u\t%.9g\t%s\n", clip->frame_count, clip->fps, clip->name);
        for (uint32_t half = 0; half < 2 * clip->frame_count - 1; half++) {
            Moment moment = {(int32_t)clip->timeline, (float)clip->first_frame + (float)half / 2};
            put_pose(&poses, &poser, is_drawn, moment);
        }
    }
    OutputFile files[] = {{path_join(job->scratch, folder, "clips.tsv"), buffer_bytes(&clips)},
                          {path_join(job->scratch, folder, "poses"), buffer_bytes(&poses)}};
    return files_write(job, files, COUNT_OF(files));
}

static bool their_curve(Job *job, const Subject *subject, Curve *curve) {
    Model model = external_model(subject);
    const char *folder;
    char *output;
    double seconds;
    if (!external_prepare(job, subject, &folder) || !write_exact_poses(job, &model, folder) ||
        !external_run(job, (const char *[]){"node", MEASURE_SCRIPT, folder, NULL}, &output,
                      &seconds)) {
        return false;
    }
    for (char *line = text_next_line(&output); line && *line; line = text_next_line(&output)) {
        double bytes = strtod(line, &line);
        *ARENA_PUSH(job->arena, curve->points, curve->count) =
            point_of(subject, bytes, strtod(line, NULL));
    }
    return true;
}

/* The size of the smallest file within an error, or NAN. */
static double kib_within(const Curve *curve, double percent) {
    double kib = NAN;
    for (size_t i = 0; i < curve->count; i++) {
        kib = curve->points[i].percent <= percent ? fmin(kib, curve->points[i].kib) : kib;
    }
    return kib;
}

/* A logarithmic scale has no place for an exact result, and the eye none for a useless one. */
static void keep_plottable(Curve *curve) {
    double most = 2 * 100 * tolerances[COUNT_OF(tolerances) - 1];
    size_t kept = 0;
    for (size_t i = 0; i < curve->count; i++) {
        if (curve->points[i].percent > 0 && curve->points[i].percent <= most) {
            curve->points[kept++] = curve->points[i];
        }
    }
    curve->count = kept;
}

static bool measure(Job *job, const Subject *subject, Panel *panel) {
    *panel = (Panel){path_name(subject->name), {[CURVE_OURS] = our_curve(job, subject)}};
    if (!their_curve(job, subject, &panel->curves[CURVE_THEIRS])) {
        return false;
    }
    printf("\n## size: KiB for %s, within an error\n\n", subject->name);
    puts("| error % |      mbj | gltfpack |\n|--------:|---------:|---------:|");
    for (size_t t = 0; t < COUNT_OF(tolerances); t++) {
        double percent = 100 * tolerances[t];
        printf("| %7.2f |", percent);
        for (int c = 0; c < CURVE_COUNT; c++) {
            table_print_cell(&(Column){"", .decimals = 1}, kib_within(&panel->curves[c], percent));
        }
        putchar('\n');
    }
    return true;
}

static double webp_kib(Arena *arena, const WholeFile *exact, const WholeFile *compact) {
    const cJSON *textures = json_member(compact->report, "textures");
    size_t bytes = 0;
    for (uint32_t t = 0; t < exact->conversion.source.asset.texture_count; t++) {
        Image image = whole_file_image(arena, exact, t);
        double psnr = json_get_number(cJSON_GetArrayItem(textures, (int)t), "psnr");
        bytes += least_webp_bytes(arena, &image, (float)psnr);
    }
    return (double)bytes / KIB;
}

static bool measure_default(Job *job, const Subject *subject, const Curve *theirs,
                            Figures *figures) {
    WholeFile exact = {subject->source.path, OPTION_TEXTURE_FORMAT, .value = "rgba8"};
    WholeFile compact = {subject->source.path, OPTION_COMPACT, .value = ""};
    if (!whole_file_convert(job, &exact) || !whole_file_convert(job, &compact)) {
        return false;
    }
    double bare = (double)subject->packed.file.size / KIB;
    double their_bare =
        kib_within(theirs, subject->loaded.model->tolerance * PERCENT_PER_MILLIONTH);
    double whole = json_get_number(compact.report, "bytes") / KIB;
    double their_whole = their_bare + webp_kib(job->scratch, &exact, &compact);
    *figures =
        (Figures){{bare, their_bare, bare / their_bare, whole, their_whole, whole / their_whole}};
    return true;
}

static void print_defaults(Arena *arena, const char **names, const Figures *rows, size_t count) {
    Table table = {.arena = arena,
                   .heading = "size: KiB at the default tolerance, without textures and whole",
                   .columns = {{"mbj", .decimals = 1},
                               {"gltfpack", .decimals = 1},
                               {"mbj/gltfpack", .decimals = 2},
                               {"compact", .decimals = 1},
                               {"with WebP", .decimals = 1},
                               {"compact/theirs", .decimals = 2}}};
    for (size_t i = 0; i < count; i++) {
        table_add(&table, names[i], rows[i]);
    }
    table_finish(&table);
}

bool bench_size(const Bench *bench) {
    Job *job = bench->job;
    Panel *panels = ARENA_NEW(job->arena, Panel, bench->subjects.count);
    const char **names = ARENA_NEW(job->arena, const char *, bench->subjects.count);
    Figures *rows = ARENA_NEW(job->arena, Figures, bench->subjects.count);
    size_t count = 0, row_count = 0;
    for (size_t i = 0; i < bench->subjects.count; i++) {
        const Subject *subject = &bench->subjects.items[i];
        if (!subject_is(subject, FOR_CHARACTERS)) {
            continue;
        }
        Panel *panel = &panels[count];
        ArenaMark mark = arena_mark(job->scratch);
        if (!measure(job, subject, panel) ||
            !measure_default(job, subject, &panel->curves[CURVE_THEIRS], &rows[row_count])) {
            return false;
        }
        arena_rewind(job->scratch, mark);
        names[row_count++] = subject->name;
        keep_plottable(&panel->curves[CURVE_OURS]);
        keep_plottable(&panel->curves[CURVE_THEIRS]);
        count += panel->curves[CURVE_OURS].count > 0;
    }
    print_defaults(job->arena, names, rows, row_count);
    return !bench->plot || file_write(job, bench->plot, plot_panels(job->arena, panels, count));
}
