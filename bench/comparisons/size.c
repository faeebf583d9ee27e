/* File sizes beside gltfpack's at the same tolerance: without textures, and whole, where gltfpack's
 * textures are WebP images of the same PSNR. Both are also deflated, as an app's package or a web
 * server would do, since gltfpack's codecs count on that. */
#include "base/path.h"
#include "baselines/images.h"
#include "bench.h"
#include "gltfpack.h"
#include "plot.h"
#include "whole_file.h"

#include <stdio.h>
#include <zlib.h>

static const float plotted_tolerances[] = {0.0005F, 0.001F, 0.002F, 0.005F, 0.01F, 0.02F};

static FileSize size_of(Arena *arena, Bytes file) {
    uLongf size = compressBound(file.size);
    Bytef *deflated = arena_alloc(arena, size, 1);
    if (compress2(deflated, &size, file.data, file.size, Z_BEST_COMPRESSION) != Z_OK) {
        arena_exhausted(arena);
    }
    return (FileSize){(double)file.size, (double)size};
}

static double webp_bytes(Arena *arena, const WholeFile *exact, const WholeFile *compact) {
    const Asset *asset = &compact->conversion.source.asset;
    size_t bytes = 0;
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        Image image = whole_file_image(arena, exact, t);
        bytes += least_webp_bytes(arena, &image, asset->textures[t].stored.psnr);
    }
    return (double)bytes;
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    WholeFile exact = {subject->source.path, OPTION_TEXTURE_FORMAT, .value = "rgba8"};
    WholeFile compact = {subject->source.path, OPTION_COMPACT, .value = ""};
    GltfpackSizes sizes;
    if (!whole_file_convert(job, &exact) || !whole_file_convert(job, &compact) ||
        !gltfpack_sizes(job, subject, subject->packed.models[0].tolerance, &sizes)) {
        return false;
    }
    FileSize bare = size_of(job->scratch, subject->packed.file), theirs = sizes.least;
    FileSize whole = size_of(job->scratch, compact.conversion.packed.file);
    double webp = webp_bytes(job->scratch, &exact, &compact);
    *figures = (Figures){{bare.bytes / KIB, sizes.of_export.bytes / KIB,
                          sizes.of_source.bytes / KIB, bare.bytes / theirs.bytes,
                          bare.deflated_bytes / theirs.deflated_bytes, whole.bytes / KIB,
                          (theirs.bytes + webp) / KIB, whole.bytes / (theirs.bytes + webp),
                          whole.deflated_bytes / (theirs.deflated_bytes + webp)}};
    return true;
}

/* NAN where the tolerance cannot be kept. */
static double our_bytes(Job *job, const Subject *subject, float share) {
    PackOptions options = {.tolerance = share, .is_tolerance_share = true};
    Packed packed;
    if (pack_asset(job, &subject->source.asset, &options, &packed)) {
        return (double)packed.file.size;
    }
    fprintf(stderr, "left out %s\n", job->error.text);
    job_clear_error(job);
    return NAN;
}

static bool add_points(Job *job, const Subject *subject, float share, Panel *panel) {
    ArenaMark mark = arena_mark(job->scratch);
    GltfpackSizes sizes;
    if (!gltfpack_sizes(job, subject, share * subject->packed.models[0].size, &sizes)) {
        return false;
    }
    arena_rewind(job->scratch, mark);
    const double bytes[] = {
        [CURVE_OURS] = our_bytes(job, subject, share), [CURVE_THEIRS] = sizes.least.bytes};
    for (int c = 0; c < CURVE_COUNT; c++) {
        Curve *curve = &panel->curves[c];
        if (!isnan(bytes[c])) {
            *ARENA_PUSH(job->arena, curve->points, curve->count) =
                (Point){100 * share, bytes[c] / KIB};
        }
    }
    return true;
}

static bool write_plot(Job *job, Subjects subjects, const char *path) {
    Panel *panels = NULL;
    size_t count = 0;
    for (size_t i = 0; i < subjects.count; i++) {
        const Subject *subject = &subjects.items[i];
        if (!subject_is(subject, FOR_CHARACTERS)) {
            continue;
        }
        Panel panel = {.title = path_name(subject->name)};
        for (size_t t = 0; t < COUNT_OF(plotted_tolerances); t++) {
            if (!add_points(job, subject, plotted_tolerances[t], &panel)) {
                return false;
            }
        }
        if (panel.curves[CURVE_OURS].count > 0) {
            *ARENA_PUSH(job->arena, panels, count) = panel;
        }
    }
    return file_write(job, path, plot_panels(job->arena, panels, count));
}

bool bench_size(const Bench *bench) {
    Table table = {.heading = "size: KiB at the default tolerance, without textures and then whole",
                   .columns = {{"mbj", .decimals = 1},
                               {"gltfpack of export", .decimals = 1},
                               {"of source", .decimals = 1},
                               {"mbj/gltfpack", .decimals = 2},
                               {"deflated", .decimals = 2},
                               {"compact", .decimals = 1},
                               {"gltfpack+WebP", .decimals = 1},
                               {"compact/theirs", .decimals = 2},
                               {"deflated", .decimals = 2}}};
    return tabulate(bench->job, bench->subjects, FOR_CHARACTERS, measure, &table) &&
           (!bench->plot || write_plot(bench->job, bench->subjects, bench->plot));
}
