/* stb_image does the work, but sees only sizes within the limit, and files that it can handle. */
#include "image/stb/read.h"

#include "base/cursor.h"
#include "image/exif.h"
#include "image/pixels.h"
#include "image/stb/jpeg.h"
#include "image/stb/png.h"

#include <errno.h>
#include <stb_image.h>

enum { TGA_DESCRIPTOR_AT = 17, TGA_RIGHT_TO_LEFT = 0x10 };

typedef struct {
    Cursor cursor;
    const char *read_ahead; /* stb_image's own buffer, which it fills first */
} Reader;

/* Reading from memory, stb_image does not notice that a TGA file has been cut short, and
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
    return image_check_sides(job, file, width, height);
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
        return image_fail(job, file, ENDS_EARLY);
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

/* The orientation is not applied: as in glTF, UVs address the pixels as they are stored. */
bool jpeg_read(Job *job, ImageFile file, Image *image) {
    Bytes exif;
    if (!jpeg_check(job, file, &exif) || !stb_read(job, file, image)) {
        return false;
    }
    const char *orientation = exif_orientation(exif);
    if (orientation) {
        job_warn(
            job, file.path,
            "the JPEG image is used as it is stored, though its orientation tag has photo "
            "viewers show it %s; if the texture sits wrong, save it again from an image editor",
            orientation);
    }
    return true;
}

static void mirror(const Image *image) {
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x < image->width / 2; x++) {
            uint8_t *left = image_texel(image, x, y);
            uint8_t *right = image_texel(image, image->width - 1 - x, y);
            uint8_t held[TEXEL_BYTES];
            memcpy(held, left, TEXEL_BYTES);
            memcpy(left, right, TEXEL_BYTES);
            memcpy(right, held, TEXEL_BYTES);
        }
    }
}

/* stb_image heeds the order of the rows, but not of the columns. */
bool tga_read(Job *job, ImageFile file, Image *image) {
    if (!stb_read(job, file, image)) {
        return false;
    }
    if (file.bytes.data[TGA_DESCRIPTOR_AT] & TGA_RIGHT_TO_LEFT) {
        mirror(image);
    }
    return true;
}

bool png_read(Job *job, ImageFile file, Image *image) {
    if (!check_header(job, file)) {
        return false;
    }
    PngVerdict verdict = png_check(job->scratch, file.bytes);
    if (verdict == PNG_APPLE) {
        return image_fail_unread(job, file.path, "Apple's CgBI variant of PNG");
    }
    if (verdict != PNG_FITS) {
        return image_fail(job, file,
                          verdict == PNG_ENDS_EARLY ? ENDS_EARLY : "is damaged or unsupported");
    }
    file.bytes = png_fill_palette(job->scratch, file.bytes);
    return load(job, file, true, image); /* at most the last checksum is missing */
}
