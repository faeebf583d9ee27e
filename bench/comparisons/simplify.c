/* Levels of detail in pictures, beside the best of the meshoptimizer settings that gltf/simplify.js
 * tries. */
#include "base/buffer.h"
#include "base/intern.h"
#include "base/path.h"
#include "base/text.h"
#include "bench.h"
#include "external.h"
#include "pictures.h"
#include "timing.h"

#include <stdlib.h>

static const char SCRIPT[] = SOURCE_DIR "/bench/gltf/simplify.js";

/* Welds the rest pose without regard to normals, so that meshoptimizer has the fewest seams.
 * `corner_of` gets one of each vertex's corners, as 3 * triangle + corner. */
static Bytes print_mesh(Arena *arena, const Model *model, uint32_t *corner_of) {
    Interner vertices = {.arena = arena};
    Buffer text = {.arena = arena}, indices = {.arena = arena};
    for (uint32_t i = 0; i < 3 * model->lods[0].triangle_count; i++) {
        const Triangle *triangle = &model->lods[0].triangles[i / 3];
        const Corner *corner = &triangle->corners[i % 3];
        Vec3 place = model->points[corner->point];
        const float key[] = {place.x,      place.y,      place.z,
                             corner->uv.u, corner->uv.v, (float)triangle->part};
        bool is_new;
        uint32_t vertex = intern(&vertices, key, sizeof key, &is_new);
        if (is_new) {
            corner_of[vertex] = i;
            buffer_printf(&text, "%.9g %.9g %.9g %.9g %.9g\n", place.x, place.y, place.z,
                          corner->uv.u, corner->uv.v);
        }
        buffer_printf(&indices, " %u", vertex);
    }
    buffer_printf(&text, "\n%s", buffer_text(&indices));
    return buffer_bytes(&text);
}

static Lod parse_lod(Arena *arena, const Lod *full, const uint32_t *corner_of, char *indices) {
    Lod lod = {0};
    while (*indices) {
        Triangle *triangle = ARENA_PUSH(arena, lod.triangles, lod.triangle_count);
        for (int c = 0; c < 3; c++) {
            uint32_t corner = corner_of[strtoul(indices, &indices, 10)];
            triangle->corners[c] = full->triangles[corner / 3].corners[corner % 3];
            triangle->part = full->triangles[corner / 3].part;
        }
    }
    return lod;
}

/* The least outline error and the least colour error, which may come from different settings. */
static bool their_error(Job *job, const Asset *asset, const SourcePictures *pictures,
                        uint32_t triangle_count, PictureError *least) {
    const char *folder;
    if (!external_folder(job, &folder)) {
        return false;
    }
    const char *path = path_join(job->scratch, folder, "mesh");
    const char *const words[] = {"node", SCRIPT, path,
                                 arena_printf(job->scratch, "%u", triangle_count), NULL};
    uint32_t *corner_of =
        ARENA_NEW(job->scratch, uint32_t, 3 * (size_t)asset->models->lods[0].triangle_count);
    Run run;
    if (!file_write(job, path, print_mesh(job->scratch, asset->models, corner_of)) ||
        !external_run(job, words, &run)) {
        return false;
    }
    *least = (PictureError){NAN, NAN};
    for (char *line = text_next_line(&run.output); line && *line;
         line = text_next_line(&run.output)) {
        Lod lod = parse_lod(job->scratch, asset->models->lods, corner_of, line);
        PictureError error = pictures_compare(job->scratch, pictures, asset, &lod);
        *least =
            (PictureError){fminf(least->outline, error.outline), fminf(least->color, error.color)};
    }
    return true;
}

typedef struct {
    PictureError error;
    double bytes, seconds;
} Reduced;

/* `option` is --lods or --simplify. */
static bool reduce(Job *job, const Subject *subject, Settings settings, OptionId option,
                   const char *share, const SourcePictures *pictures, Reduced *reduced) {
    settings_set(job->arena, &settings, option, share);
    Subject converted;
    double start = cpu_seconds();
    if (!subject_convert(job, subject, settings, &converted)) {
        return false;
    }
    reduced->seconds = cpu_seconds() - start;
    reduced->bytes = (double)converted.packed.file.size;
    const Model *model = subject_model(&converted);
    reduced->error = pictures_compare(job->scratch, pictures, &converted.source.asset,
                                      &model->lods[model->lod_count - 1]);
    return true;
}

static bool measure(Job *job, const Subject *subject, const void *context, Figures *figures) {
    const uint32_t *percent = context;
    const char *share = arena_printf(job->arena, "%u%%", *percent);
    Settings textured = {0};
    settings_set(job->arena, &textured, OPTION_TEXTURE_FORMAT, "rgba8");
    Subject full;
    if (!subject_convert(job, subject, textured, &full)) {
        return false;
    }
    const SourcePictures *pictures = pictures_take(job->scratch, &full.source.asset);
    uint32_t triangle_count = subject_model(&full)->lods[0].triangle_count * *percent / 100;
    PictureError theirs;
    Reduced added, fitted;
    if (!their_error(job, &full.source.asset, pictures, triangle_count, &theirs) ||
        !reduce(job, subject, textured, OPTION_LODS, share, pictures, &added) ||
        !reduce(job, subject, textured, OPTION_SIMPLIFY, share, pictures, &fitted)) {
        return false;
    }
    double growth =
        (added.bytes - (double)full.packed.file.size) / (double)subject->packed.file.size;
    *figures = (Figures){{triangle_count, 100 * theirs.outline, 100 * theirs.color,
                          added.error.outline / theirs.outline, added.error.color / theirs.color,
                          100 * growth, added.seconds, fitted.error.outline / theirs.outline,
                          fitted.error.color / theirs.color, fitted.seconds}};
    return true;
}

bool bench_simplify(const Bench *bench) {
    static const uint32_t percents[] = {50, 25, 10};
    for (size_t p = 0; p < COUNT_OF(percents); p++) {
        Table table = {.heading = arena_printf(bench->job->arena,
                                               "simplify: picture errors at %u%% of the triangles: "
                                               "meshoptimizer's, and then MBJ's as shares of those",
                                               percents[p]),
                       .columns = {{.title = "triangles"},
                                   {"outline %", .decimals = 1},
                                   {"colour %", .decimals = 1},
                                   {"--lods outline", .decimals = 2},
                                   {"colour", .decimals = 2},
                                   {"adds %", .decimals = 1},
                                   {"seconds", .decimals = 1},
                                   {"--simplify outline", .decimals = 2},
                                   {"colour", .decimals = 2},
                                   {"seconds", .decimals = 1}}};
        if (!tabulate_with(bench->job, bench->subjects, FOR_CHARACTERS, measure, &percents[p],
                           &table)) {
            return false;
        }
    }
    return true;
}
