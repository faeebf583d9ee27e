/* stb_image does the work, but sees only the formats that we offer and sizes within the limit. */
#include "image/file.h"

#include "base/cursor.h"
#include "base/limits.h"
#include "image/bmp.h"
#include "image/jpeg.h"
#include "image/pcx.h"
#include "image/png.h"

#include <errno.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 4, TGA_HEADER_BYTES = 18, TGA_RUN_LENGTH = 8 };

/* TGA has no signature, but its second and third bytes have few legal values. */
static bool is_tga(Bytes bytes) {
    if (bytes.size < TGA_HEADER_BYTES) {
        return false;
    }
    int image_type = bytes.data[2] & ~TGA_RUN_LENGTH;
    return bytes.data[1] <= 1 && image_type >= 1 && image_type <= 3;
}

static const char *stb_format_name(Bytes bytes) {
    static const struct {
        const char *signature, *name;
    } formats[] = {{"\x89PNG", "PNG"}, {"\xFF\xD8", "JPEG"}, {"GIF8", "GIF"}, {"BM", "BMP"}};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (bytes_start_with(bytes, formats[i].signature)) {
            return formats[i].name;
        }
    }
    return is_tga(bytes) ? "TGA" : NULL;
}

static bool check_sides(Job *job, const char *path, long long width, long long height) {
    return (width >= 1 && height >= 1 && width <= LIMIT_IMAGE_SIDE && height <= LIMIT_IMAGE_SIDE) ||
           job_fail(job, path, "the image is %lld x %lld pixels; each side must be from 1 to %d",
                    width, height, LIMIT_IMAGE_SIDE);
}

typedef struct {
    Cursor cursor;
    const char *read_ahead; /* stb_image's own buffer, which it fills first */
} Reader;

/* Reading from memory, stb_image does not notice that a BMP or TGA file has been cut short, and
 * leaves pixels unset. Through these callbacks, the cursor notices. Only reading ahead may come
 * short: any other read is of bytes that the image needs. */
static int read_some(void *context, char *data, int size) {
    Reader *reader = context;
    reader->read_ahead = reader->read_ahead ? reader->read_ahead : data;
    size_t left = cursor_left(&reader->cursor);
    bool takes_the_rest = data == reader->read_ahead && left > 0 && left < (size_t)size;
    Bytes taken = cursor_take(&reader->cursor, takes_the_rest ? left : (size_t)size);
    memset(data, 0, (size_t)size);
    memcpy(data, taken.data, taken.size);
    return (int)taken.size;
}

static void skip_some(void *context, int size) {
    Cursor *cursor = &((Reader *)context)->cursor;
    size_t left = cursor_left(cursor);
    cursor_skip(cursor, (size_t)size < left ? (size_t)size : left);
}

static int is_at_end(void *context) {
    return cursor_left(&((Reader *)context)->cursor) == 0;
}

/* stb_image's own reason is no guide: it tries each format in turn, and keeps the last failure. So
 * errno is cleared before each call, for malloc() to set. */
static bool refuse(Job *job, const char *path, const char *format, const char *part) {
    if (errno == ENOMEM) {
        arena_exhausted(job->arena);
    }
    return job_fail(job, path, "the %s %s is damaged or unsupported", format, part);
}

/* Refuses or rewrites a file that stb_image would mishandle, though it has taken the header. */
static bool guard_body(Job *job, const char *path, const char *format, Bytes *bytes) {
    if (strcmp(format, "BMP") == 0 && !bmp_fill_palette(job->scratch, bytes)) {
        return job_fail(job, path, "the BMP image's palette is missing or ends early");
    }
    if (strcmp(format, "PNG") == 0) {
        PngVerdict verdict = png_check(job->scratch, *bytes, stbi_zlib_decode_buffer);
        if (verdict != PNG_FITS) {
            return job_fail(job, path, "the PNG image %s",
                            verdict == PNG_ENDS_EARLY ? "ends early" : "is damaged or unsupported");
        }
        *bytes = png_fill_palette(job->scratch, *bytes);
    }
    return true;
}

static bool decode_with_stb(Job *job, const char *path, Bytes bytes, const char *format,
                            Image *image) {
    static const stbi_io_callbacks callbacks = {read_some, skip_some, is_at_end};
    int width = 0;
    int height = 0;
    int channels = 0;
    if (strcmp(format, "JPEG") == 0 && !jpeg_check(job, path, bytes)) {
        return false;
    }
    errno = 0;
    if (!stbi_info_from_memory(bytes.data, (int)bytes.size, &width, &height, &channels)) {
        return refuse(job, path, format, "image's header");
    }
    /* A BMP file that is stored top row first has a negative height. */
    if (!check_sides(job, path, width, llabs(height)) || !guard_body(job, path, format, &bytes)) {
        return false;
    }
    Reader reader = {.cursor = cursor_over(bytes)};
    errno = 0;
    uint8_t *rgba =
        stbi_load_from_callbacks(&callbacks, &reader, &width, &height, &channels, CHANNELS);
    if (rgba) {
        arena_adopt(job->arena, rgba, stbi_image_free);
    }
    if (reader.cursor.overrun) {
        return job_fail(job, path, "the %s image ends early", format);
    }
    if (!rgba) {
        return refuse(job, path, format, "image");
    }
    *image = (Image){(uint32_t)width, (uint32_t)height, rgba};
    return true;
}

bool image_decode(Job *job, const char *path, Bytes bytes, Image *image) {
    PcxHeader header;
    if (pcx_header(bytes, &header)) {
        return check_sides(job, path, header.width, header.height) &&
               pcx_decode(job, path, bytes, &header, image);
    }
    const char *format = stb_format_name(bytes);
    if (!format) {
        return job_fail(job, path, "not a PCX, PNG, BMP, GIF, JPEG or TGA image");
    }
    ArenaMark mark = arena_mark(job->scratch);
    bool is_decoded = decode_with_stb(job, path, bytes, format, image);
    arena_rewind(job->scratch, mark);
    return is_decoded;
}

typedef struct {
    uint8_t *data;
    size_t size;
} HeapBytes;

/* Called once, with the whole file. An arena that ran out here would jump past stb's free(). */
static void keep_png(void *context, void *data, int size) {
    HeapBytes *png = context;
    png->size = (size_t)size;
    png->data = malloc(png->size);
    if (png->data) {
        memcpy(png->data, data, png->size);
    }
}

Bytes image_to_png(Arena *arena, const Image *image) {
    HeapBytes png = {0};
    png_expect_writing(arena, (size_t)image->width * image->height * CHANNELS);
    stbi_write_png_to_func(keep_png, &png, (int)image->width, (int)image->height, CHANNELS,
                           image->rgba, 0);
    if (!png.data) {
        arena_exhausted(arena);
    }
    arena_adopt(arena, png.data, free);
    return (Bytes){png.data, png.size};
}
