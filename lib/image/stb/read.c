/* stb_image does the work, but sees only sizes within the limit, and files that it can handle. */
#include "image/stb/read.h"

#include "base/cursor.h"
#include "image/pixels.h"
#include "image/stb/bmp.h"
#include "image/stb/jpeg.h"
#include "image/stb/png.h"

#include <errno.h>
#include <stb_image.h>
#include <stdlib.h>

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
static bool refuse(Job *job, ImageFile file, const char *part) {
    if (errno == ENOMEM) {
        arena_exhausted(job->arena);
    }
    return job_fail(job, file.path, "the %s %s is damaged or unsupported", file.format->name, part);
}

static bool check_header(Job *job, ImageFile file) {
    int width = 0;
    int height = 0;
    int channels = 0;
    errno = 0;
    if (!stbi_info_from_memory(file.bytes.data, (int)file.bytes.size, &width, &height, &channels)) {
        return refuse(job, file, "image's header");
    }
    /* A BMP file that is stored top row first has a negative height. */
    return image_check_sides(job, file.path, width, llabs(height));
}

static bool load(Job *job, ImageFile file, bool is_known_whole, Image *image) {
    static const stbi_io_callbacks callbacks = {read_some, skip_some, is_at_end};
    Reader reader = {.cursor = cursor_over(file.bytes)};
    int width = 0;
    int height = 0;
    int channels = 0;
    errno = 0;
    uint8_t *rgba =
        stbi_load_from_callbacks(&callbacks, &reader, &width, &height, &channels, TEXEL_BYTES);
    if (rgba) {
        arena_adopt(job->arena, rgba, stbi_image_free);
    }
    if (reader.cursor.overrun && !is_known_whole) {
        return job_fail(job, file.path, "the %s image ends early", file.format->name);
    }
    if (!rgba) {
        return refuse(job, file, "image");
    }
    *image = (Image){(uint32_t)width, (uint32_t)height, rgba};
    return true;
}

bool stb_read(Job *job, ImageFile file, Image *image) {
    return check_header(job, file) && load(job, file, false, image);
}

bool jpeg_read(Job *job, ImageFile file, Image *image) {
    return jpeg_check(job, file.path, file.bytes) && stb_read(job, file, image);
}

bool bmp_read(Job *job, ImageFile file, Image *image) {
    if (!check_header(job, file)) {
        return false;
    }
    if (!bmp_fill_palette(job->scratch, &file.bytes)) {
        return job_fail(job, file.path, "the BMP image's palette is missing or ends early");
    }
    return load(job, file, false, image);
}

bool png_read(Job *job, ImageFile file, Image *image) {
    if (!check_header(job, file)) {
        return false;
    }
    PngVerdict verdict = png_check(job->scratch, file.bytes);
    if (verdict != PNG_FITS) {
        return job_fail(job, file.path, "the PNG image %s",
                        verdict == PNG_ENDS_EARLY ? "ends early" : "is damaged or unsupported");
    }
    file.bytes = png_fill_palette(job->scratch, file.bytes);
    return load(job, file, true, image); /* at most the last checksum is missing */
}
