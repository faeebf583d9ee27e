/* Compact textures: unpacking beside JPEG and WebP, and whole files beside their sources. */
#include "baselines/images.h"
#include "bench.h"
#include "report/report.h"
#include "texture/compact/compact.h"
#include "timing.h"

#define NANO 1e9

typedef struct {
    const char *path;
    OptionId option; /* the one that is given, with `value` */
    const char *value;
    Conversion conversion;
    const cJSON *report;
} Request;

static bool convert(Job *job, void *context) {
    Request *request = context;
    SourceFile *source = &request->conversion.source;
    Settings settings = {0};
    settings_set(job->arena, &settings, request->option, request->value);
    if (!source_open(job, request->path, source) || !source_read(job, &settings, source) ||
        !conversion_pack(job, &settings, &request->conversion)) {
        return false;
    }
    request->report = report_brief(job, &request->conversion).node;
    return true;
}

static void free_job(void *job) {
    job_free(job);
}

/* Converts a subject afresh, in a job that has read nothing else and lasts as long as the scratch
 * arena's contents. */
static bool convert_alone(Job *job, Request *request) {
    Job *own = ARENA_NEW(job->scratch, Job, 1);
    job_init(own);
    arena_adopt(job->scratch, own, free_job);
    bool is_converted = job_run(own, convert, request);
    job->error = own->error;
    return is_converted;
}

/* ---- Unpacking ---- */

typedef struct {
    mbj_texture stored;
    uint32_t formats;
    void *memory;
    size_t bytes;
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
    unpacking.bytes = mbj_unpack_bytes(&unpacking.stored, unpacking.formats);
    unpacking.memory = arena_alloc(arena, unpacking.bytes, 1);
    return unpacking;
}

static void unpack(void *context) {
    const Unpacking *unpacking = context;
    mbj_texture texture;
    mbj_unpack_texture(&unpacking->stored, unpacking->formats, unpacking->memory, unpacking->bytes,
                       &texture);
}

/* The largest of an asset's RGBA8 textures, made opaque; without texels if it has none. */
static Image largest_texture(Arena *arena, const Asset *asset) {
    Image largest = {0};
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        const StoredImage *stored = &asset->textures[t].stored;
        if ((size_t)stored->width * stored->height > image_texel_count(&largest)) {
            largest = (Image){stored->width, stored->height,
                              ARENA_COPY(arena, uint8_t, stored->bytes.data, stored->bytes.size)};
            alpha_make_solid(&largest);
        }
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

static Figures race_decoders(Job *job, const Image *image) {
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
    double scale = NANO / (double)image_texel_count(image);
    double etc1 = scale * sides[0].seconds;
    double rgba = scale * sides[1].seconds;
    double jpeg_time = jpeg.psnr >= ours.psnr ? scale * sides[2].seconds : NAN;
    double webp_time = webp.psnr >= ours.psnr ? scale * sides[3].seconds : NAN;
    double jpeg_bytes = isnan(jpeg_time) ? NAN : (double)jpeg.bytes.size;
    double webp_bytes = isnan(webp_time) ? NAN : (double)webp.bytes.size;
    double bytes = (double)ours.bytes.size;
    return (Figures){{ours.psnr, bytes, jpeg_bytes, webp_bytes, bytes / jpeg_bytes,
                      bytes / webp_bytes, etc1, rgba, jpeg_time, webp_time, etc1 / jpeg_time,
                      etc1 / webp_time, rgba / jpeg_time, rgba / webp_time}};
}

static Figures no_figures(void) {
    Figures figures;
    for (size_t c = 0; c < MOST_COLUMNS; c++) {
        figures.values[c] = NAN;
    }
    return figures;
}

static bool measure_unpacking(Job *job, const Subject *subject, Figures *figures) {
    Request request = {subject->source.path, OPTION_TEXTURE_FORMAT, .value = "rgba8"};
    if (!convert_alone(job, &request)) {
        return false;
    }
    Image image = largest_texture(job->scratch, &request.conversion.source.asset);
    *figures = image.rgba ? race_decoders(job, &image) : no_figures();
    return true;
}

/* ---- Whole files ---- */

static bool measure_whole_file(Job *job, const Subject *subject, Figures *figures) {
    Request plain = {subject->source.path, OPTION_TARGET, .value = "gles2"};
    Request compact = {subject->source.path, OPTION_COMPACT, .value = ""};
    if (!convert_alone(job, &plain) || !convert_alone(job, &compact)) {
        return false;
    }
    double source = json_get_number(compact.report, "source_total_bytes") / KIB;
    double textures = json_get_number(json_member(compact.report, "sections"), "textures") / KIB;
    double without = json_get_number(plain.report, "bytes") / KIB;
    double with = json_get_number(compact.report, "bytes") / KIB;
    *figures = textures > 0
                   ? (Figures){{source, without, with, textures, without / source, with / source}}
                   : no_figures();
    return true;
}

bool bench_textures(const Bench *bench) {
    Table unpacking = {.heading = "textures: bytes at one PSNR, and ns a texel to decode",
                       .columns = {{"dB", .decimals = 1},
                                   {.title = "bytes"},
                                   {.title = "JPEG's"},
                                   {.title = "WebP's"},
                                   {"bytes/JPEG", .decimals = 2},
                                   {"bytes/WebP", .decimals = 2},
                                   {"to ETC1", 1, .at_most = 25},
                                   {"to RGBA8", .decimals = 1},
                                   {"JPEG", .decimals = 1},
                                   {"WebP", .decimals = 1},
                                   {"ETC1/JPEG", .decimals = 1},
                                   {"ETC1/WebP", .decimals = 1},
                                   {"RGBA8/JPEG", .decimals = 1},
                                   {"RGBA8/WebP", .decimals = 1}}};
    Table files = {.heading = "textures: KiB of whole files, against the source with its images",
                   .columns = {{"source", .decimals = 1},
                               {"plain", .decimals = 1},
                               {"compact", .decimals = 1},
                               {"its textures", .decimals = 1},
                               {"plain/source", .decimals = 3},
                               {"compact/source", .decimals = 3}}};
    Job *job = bench->job;
    return tabulate(job, bench->subjects, FOR_CHARACTERS, measure_unpacking, &unpacking) &&
           tabulate(job, bench->subjects, FOR_CHARACTERS | HOLDS_LEVEL, measure_whole_file, &files);
}
