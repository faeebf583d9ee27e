/* Unpacking compact textures, beside JPEG and WebP. */
#include "baselines/images.h"
#include "bench.h"
#include "texture/compact/compact.h"
#include "timing.h"
#include "whole_file.h"

#define NANO 1e9

typedef struct {
    mbj_texture stored;
    uint32_t formats;
    void *memory;
    size_t bytes;
    bool has_failed;
} Unpacking;

static Unpacking unpacking_to(Arena *arena, const Image *image, Bytes coded,
                              mbj_pixel_format format) {
    Unpacking unpacking = {.stored = {.format = MBJ_PIXELS_COMPACT,
                                      .width = (int)image->width,
                                      .height = (int)image->height,
                                      .level_count = 1,
                                      .data = coded.data,
                                      .size = (uint32_t)coded.size,
                                      .chain_size = (uint32_t)coded.size},
                           .formats = MBJ_FORMAT_BIT(format)};
    unpacking.bytes = mbj_unpack_texture_bytes(&unpacking.stored, unpacking.formats);
    unpacking.memory = arena_alloc(arena, unpacking.bytes, 1);
    return unpacking;
}

static void unpack(void *context) {
    Unpacking *unpacking = context;
    mbj_texture texture;
    unpacking->has_failed |=
        mbj_unpack_texture(&unpacking->stored, unpacking->formats, unpacking->memory,
                           unpacking->bytes, &texture) != MBJ_OK;
}

/* Without texels if the file has no texture. */
static Image largest_texture(Arena *arena, const WholeFile *file) {
    Image largest = {0};
    for (uint32_t t = 0; t < file->conversion.source.asset.texture_count; t++) {
        Image image = whole_file_image(arena, file, t);
        largest = image_texel_count(&image) > image_texel_count(&largest) ? image : largest;
    }
    return largest;
}

/* Every texel counts as shown, since the other codecs cannot leave any out. */
static CompactResult encode_whole(Job *job, const Image *image) {
    bool *is_shown = ARENA_NEW(job->scratch, bool, image_texel_count(image));
    for (size_t i = 0; i < image_texel_count(image); i++) {
        is_shown[i] = true;
    }
    CompactSource source = {.image = *image, .is_shown = is_shown, .is_shown_exactly = is_shown};
    return compact_encode(job, &source, 0);
}

static bool race_decoders(Job *job, const char *path, const Image *image, Figures *figures) {
    CompactResult ours = encode_whole(job, image);
    Unpacking to_etc1 = unpacking_to(job->scratch, image, ours.bytes, MBJ_PIXELS_ETC1);
    Unpacking to_rgba = unpacking_to(job->scratch, image, ours.bytes, MBJ_PIXELS_RGBA8);
    CodedImage jpeg = coded_as_jpeg(job->scratch, image, ours.psnr);
    CodedImage webp = coded_as_webp(job->scratch, image, ours.psnr);
    Contender sides[] = {{unpack, &to_etc1, 0},
                         {unpack, &to_rgba, 0},
                         {jpeg_decode, &jpeg, 0},
                         {webp_decode, &webp, 0}};
    race(sides, COUNT_OF(sides));
    if (to_etc1.has_failed || to_rgba.has_failed) {
        return job_fail(job, path, "its texture does not unpack");
    }
    double scale = NANO / (double)image_texel_count(image);
    double etc1 = scale * sides[0].seconds;
    double rgba = scale * sides[1].seconds;
    double jpeg_time = jpeg.psnr >= ours.psnr ? scale * sides[2].seconds : NAN;
    double webp_time = webp.psnr >= ours.psnr ? scale * sides[3].seconds : NAN;
    double jpeg_bytes = isnan(jpeg_time) ? NAN : (double)jpeg.bytes.size;
    double webp_bytes = isnan(webp_time) ? NAN : (double)webp.bytes.size;
    double bytes = (double)ours.bytes.size;
    *figures = (Figures){{ours.psnr, bytes, jpeg_bytes, webp_bytes, bytes / jpeg_bytes,
                          bytes / webp_bytes, etc1, rgba, jpeg_time, webp_time, etc1 / jpeg_time,
                          etc1 / webp_time, rgba / jpeg_time, rgba / webp_time}};
    return true;
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    WholeFile file = {subject->source.path, OPTION_TEXTURE_FORMAT, .value = "rgba8"};
    if (!whole_file_convert(job, &file)) {
        return false;
    }
    Image image = largest_texture(job->scratch, &file);
    *figures = figures_none();
    return !image.rgba || race_decoders(job, file.path, &image, figures);
}

bool bench_textures(const Bench *bench) {
    Table table = {.heading = "textures: bytes at one PSNR, and ns a texel to decode",
                   .columns = {{"dB", .decimals = 1},
                               {.title = "bytes"},
                               {.title = "JPEG's"},
                               {.title = "WebP's"},
                               {"bytes/JPEG", .decimals = 2},
                               {"bytes/WebP", .decimals = 2},
                               {"to ETC1", .decimals = 1},
                               {"to RGBA8", .decimals = 1},
                               {"JPEG", .decimals = 1},
                               {"WebP", .decimals = 1},
                               {"ETC1/JPEG", .decimals = 1},
                               {"ETC1/WebP", .decimals = 1},
                               {"RGBA8/JPEG", .decimals = 1},
                               {"RGBA8/WebP", .decimals = 1}}};
    return tabulate(bench->job, bench->subjects, FOR_CHARACTERS, measure, &table);
}
