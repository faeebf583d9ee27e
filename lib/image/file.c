/* The table of image formats. A new format is its reader and a row. */
#include "image/file.h"

#include "base/cursor.h"
#include "base/limits.h"
#include "base/path.h"
#include "image/pcx.h"
#include "image/stb/read.h"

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

/* In the order in which a search tries their extensions: lossless formats first. */
static const ImageFormat formats[] = {
    {"PNG", {".png"}, .signature = PNG_SIGNATURE, .read = png_read},
    {"TGA", {".tga"}, .matches = is_tga, .read = stb_read},
    {"PCX", {".pcx"}, .matches = is_pcx, .read = pcx_read},
    {"BMP", {".bmp"}, .signature = "BM", .read = bmp_read},
    {"GIF", {".gif"}, .signature = "GIF8", .read = stb_read},
    {"JPEG", {".jpg", ".jpeg"}, .signature = "\xFF\xD8", .read = jpeg_read},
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

bool has_image_extension(const char *path) {
    for (size_t i = 0; image_extension(i); i++) {
        if (path_has_extension(path, image_extension(i))) {
            return true;
        }
    }
    return false;
}

bool image_check_sides(Job *job, const char *path, long long width, long long height) {
    return (width >= 1 && height >= 1 && width <= LIMIT_IMAGE_SIDE && height <= LIMIT_IMAGE_SIDE) ||
           job_fail(job, path, "the image is %lld x %lld pixels; each side must be from 1 to %d",
                    width, height, LIMIT_IMAGE_SIDE);
}

static const ImageFormat *detect(Bytes bytes) {
    for (const ImageFormat *format = formats; format < formats + COUNT_OF(formats); format++) {
        if (format->matches ? format->matches(bytes) : bytes_start_with(bytes, format->signature)) {
            return format;
        }
    }
    return NULL;
}

static bool refuse_unknown(Job *job, const char *path) {
    size_t last = COUNT_OF(formats) - 1;
    const char *others = formats[0].name;
    for (size_t f = 1; f < last; f++) {
        others = arena_printf(job->scratch, "%s, %s", others, formats[f].name);
    }
    return job_fail(job, path, "not a %s or %s image", others, formats[last].name);
}

bool image_decode(Job *job, const char *path, Bytes bytes, Image *image) {
    ImageFile file = {detect(bytes), path, bytes};
    ArenaMark mark = arena_mark(job->scratch);
    bool is_read = file.format ? file.format->read(job, file, image) : refuse_unknown(job, path);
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
