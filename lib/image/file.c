/* The table of image formats. A new format is its reader and a row. */
#include "image/file.h"

#include "base/cursor.h"
#include "base/file.h"
#include "base/integer.h"
#include "base/limits.h"
#include "base/path.h"
#include "image/bmp.h"
#include "image/dds.h"
#include "image/pcx.h"
#include "image/resize.h"
#include "image/stb/read.h"
#include "image/webp.h"

enum { TGA_HEADER_BYTES = 18, TGA_RUN_LENGTH = 8, PNG_WIDTH_AT = 16 };

static const char PNG_SIGNATURE[] = "\x89PNG";

static bool is_pcx(Bytes bytes) {
    return pcx_header(bytes, &(PcxHeader){0});
}

/* TGA has no signature, but its second and third bytes have few legal values. */
static bool is_tga(Bytes bytes) {
    if (bytes.size < TGA_HEADER_BYTES || is_pcx(bytes)) {
        return false;
    }
    int image_type = bytes.data[2] & ~TGA_RUN_LENGTH;
    return bytes.data[1] <= 1 && image_type >= 1 && image_type <= 3;
}

/* In the order in which a search tries their extensions: lossless formats first, and last those
 * that have no reader. */
static const ImageFormat formats[] = {
    {"PNG", {".png"}, {PNG_SIGNATURE}, .read = png_read},
    {"TGA", {".tga"}, .matches = is_tga, .read = tga_read},
    {"PCX", {".pcx"}, .matches = is_pcx, .read = pcx_read},
    {"BMP", {".bmp"}, {"BM"}, .read = bmp_read},
    {"GIF", {".gif"}, {"GIF8"}, .read = stb_read},
    {"JPEG", {".jpg", ".jpeg"}, {"\xFF\xD8"}, .read = jpeg_read},
    {"WebP", {".webp"}, {"RIFF....WEBP"}, .read = webp_read},
    {"DDS", {".dds"}, {"DDS "}, .read = dds_read},

    {"TIFF", {".tif", ".tiff"}, .signatures = {"II*", "MM.*", "II+", "MM.+"}},
    {"Photoshop PSD", {".psd", ".psb"}, .signatures = {"8BPS"}},
    {"GIMP XCF", {".xcf"}, .signatures = {"gimp xcf"}},
    {"KTX2", {".ktx2"}, .signatures = {"\xABKTX 20"}},
    {"KTX", {".ktx"}, .signatures = {"\xABKTX 11"}},
    {"Basis Universal", {".basis"}, .signatures = {"sB\x13"}},
    {"PowerVR PVR", {".pvr"}, .signatures = {"PVR\x03"}},
    {"ASTC", {".astc"}, .signatures = {"\x13\xAB\xA1\x5C"}},
    {"PKM", {".pkm"}, .signatures = {"PKM "}},
    {"OpenEXR", {".exr"}, .signatures = {"v/1\x01"}},
    {"Radiance HDR", {".hdr"}, .signatures = {"#?RADIANCE", "#?RGBE"}},
    {"AVIF", {".avif"}, .signatures = {"....ftypavi"}},
    {"HEIC", {".heic", ".heif"}, .signatures = {"....ftyphei", "....ftypmif1"}},
    {"JPEG XL", {".jxl"}, .signatures = {"\xFF\x0A", "....JXL "}},
    {"JPEG 2000", {".jp2", ".j2k"}, .signatures = {"....jP  ", "\xFF\x4F\xFF\x51"}},
    {"QOI", {".qoi"}, .signatures = {"qoif"}},
    {"Netpbm PNM", {".ppm", ".pgm", ".pbm", ".pnm"}, .signatures = {"P3", "P4", "P5", "P6"}},
    {"SGI", {".sgi", ".rgb"}, .signatures = {"\x01\xDA"}},
    {"IFF", {".iff", ".lbm"}, .signatures = {"FORM....ILBM", "FORM....PBM "}},
    {"SVG", {".svg"}, .signatures = {"<svg"}},
    {"Valve VTF", {".vtf"}, .signatures = {"VTF"}},
    {"Windows icon", .extensions = {".ico"}},
    {"Quake II WAL", .extensions = {".wal"}},
    {"Heretic II M8 or M32", .extensions = {".m8", ".m32"}},
};

const char *image_extension(size_t index) {
    for (size_t f = 0; f < COUNT_OF(formats); f++) {
        for (size_t e = 0; e < MOST_IMAGE_EXTENSIONS && formats[f].extensions[e]; e++) {
            if (index-- == 0) {
                return formats[f].extensions[e];
            }
        }
    }
    return NULL;
}

static const ImageFormat *format_of_extension(const char *path) {
    for (size_t f = 0; f < COUNT_OF(formats); f++) {
        for (size_t e = 0; e < MOST_IMAGE_EXTENSIONS && formats[f].extensions[e]; e++) {
            if (path_has_extension(path, formats[f].extensions[e])) {
                return &formats[f];
            }
        }
    }
    return NULL;
}

bool has_image_extension(const char *path) {
    return format_of_extension(path) != NULL;
}

bool has_readable_image_extension(const char *path) {
    const ImageFormat *format = format_of_extension(path);
    return format && format->read;
}

bool image_check_sides(Job *job, ImageFile file, long long width, long long height) {
    if (width < 1 || height < 1 || width > LIMIT_IMAGE_FILE_SIDE ||
        height > LIMIT_IMAGE_FILE_SIDE) {
        return job_fail(job, file.path,
                        "the image is %lld x %lld pixels; each side must be from 1 to %d", width,
                        height, LIMIT_IMAGE_FILE_SIDE);
    }
    if (file.sides) {
        *file.sides = (Image){.width = (uint32_t)width, .height = (uint32_t)height};
    }
    return !file.sides;
}

static bool has_signature(Bytes bytes, const char *signature) {
    for (size_t i = 0; signature[i]; i++) {
        if (i == bytes.size || (signature[i] != '.' && (uint8_t)signature[i] != bytes.data[i])) {
            return false;
        }
    }
    return true;
}

static bool is_in_format(Bytes bytes, const ImageFormat *format) {
    for (size_t s = 0; s < MOST_IMAGE_SIGNATURES && format->signatures[s]; s++) {
        if (has_signature(bytes, format->signatures[s])) {
            return true;
        }
    }
    return format->matches && format->matches(bytes);
}

/* An extension is enough to name a format, but not to choose a reader. */
static const ImageFormat *detect(const char *path, Bytes bytes) {
    for (const ImageFormat *format = formats; format < formats + COUNT_OF(formats); format++) {
        if (is_in_format(bytes, format)) {
            return format;
        }
    }
    return has_readable_image_extension(path) ? NULL : format_of_extension(path);
}

static bool refuse_unknown(Job *job, const char *path) {
    const char *names = formats[0].name;
    for (const ImageFormat *format = formats + 1; format->read; format++) {
        names = arena_printf(job->scratch, "%s%s %s", names, format[1].read ? "," : " or",
                             format->name);
    }
    return job_fail(job, path, "not a %s image", names);
}

static bool read_file(Job *job, ImageFile file, Image *image) {
    if (!file.format) {
        return refuse_unknown(job, file.path);
    }
    return file.format->read ? file.format->read(job, file, image)
                             : image_fail_unread(job, file.path, file.format->name);
}

/* No stored texture is larger, so later stages need not hold or measure what they cannot use.
 * The image is all that the arena holds past `start`. */
static void shrink_to_limit(Job *job, ArenaMark start, Image *image) {
    if (image->width > LIMIT_IMAGE_SIDE || image->height > LIMIT_IMAGE_SIDE) {
        Image shrunk = image_shrink_to_fit(job->scratch, image, LIMIT_IMAGE_SIDE);
        arena_rewind(job->arena, start);
        *image = image_copy(job->arena, &shrunk);
    }
}

bool image_decode(Job *job, const char *path, Bytes bytes, Image *image) {
    ArenaMark start = arena_mark(job->arena);
    ArenaMark mark = arena_mark(job->scratch);
    bool is_read = read_file(job, (ImageFile){detect(path, bytes), path, bytes, NULL}, image);
    if (is_read) {
        shrink_to_limit(job, start, image);
    } else {
        arena_rewind(job->arena, start);
    }
    arena_rewind(job->scratch, mark);
    return is_read;
}

uint32_t image_stated_texels(Job *job, Bytes bytes) {
    ArenaMark mark = arena_mark(job->scratch);
    Image sides = {0};
    read_file(job, (ImageFile){detect("", bytes), "", bytes, &sides}, &sides);
    job_clear_error(job);
    arena_rewind(job->scratch, mark);
    return min_u32(sides.width, LIMIT_IMAGE_SIDE) * min_u32(sides.height, LIMIT_IMAGE_SIDE);
}

bool image_read_file(Job *job, const char *path, Image *image) {
    ArenaMark mark = arena_mark(job->scratch);
    Bytes bytes;
    bool is_read = file_read(job, job->scratch, path, LIMIT_FILE_BYTES, &bytes) &&
                   image_decode(job, path, bytes, image);
    arena_rewind(job->scratch, mark);
    return is_read;
}

bool image_is_png_of_size(Bytes bytes, uint32_t width, uint32_t height) {
    Cursor cursor = cursor_over(bytes);
    cursor_seek(&cursor, PNG_WIDTH_AT);
    return bytes_start_with(bytes, PNG_SIGNATURE) && bytes.size <= LIMIT_FILE_BYTES &&
           cursor_big_endian(&cursor, sizeof width) == width &&
           cursor_big_endian(&cursor, sizeof height) == height;
}
