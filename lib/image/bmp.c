/* Each version of the header extends the one before, apart from OS/2's first. */
#include "image/bmp.h"

#include "base/cursor.h"
#include "image/packed.h"

#include <stdlib.h>

enum { PIXELS_OFFSET_AT = 10, FILE_HEADER_BYTES = 14, MASKS_AT = 54 };
enum { OS2_HEADER = 12, SHORT_OS2_HEADER = 16, ALPHA_MASK_HEADER = 56, LONG_OS2_HEADER = 64 };
enum { V4_HEADER = 108, V5_HEADER = 124 };
enum { PLAIN, RLE8, RLE4, BIT_FIELDS, HOLDS_JPEG, HOLDS_PNG, ALPHA_BIT_FIELDS };
enum { END_OF_ROW, END_OF_IMAGE, MOVE }; /* what may follow a run length of zero */
enum { MOST_INDEX_BITS = 8, COLORS = 256 };

typedef struct {
    uint32_t pixels_at, header_bytes, compression;
    int32_t width, height; /* the height is negative if the top row comes first */
    PackedFormat pixel;
    uint8_t palette[COLORS][TEXEL_BYTES];
} Bmp;

static bool has_bit_fields(const Bmp *bmp) {
    return bmp->compression == BIT_FIELDS || bmp->compression == ALPHA_BIT_FIELDS;
}

static bool is_run_length(const Bmp *bmp) {
    return bmp->compression == RLE8 || bmp->compression == RLE4;
}

/* The masks lie at one place, whether that is within the header or after it. */
static void take_masks(Cursor *cursor, Bmp *bmp) {
    static const PackedFormat rgb555 = {16, {0x7C00, 0x03E0, 0x001F}};
    static const PackedFormat rgb888 = {24, {0xFF0000, 0xFF00, 0xFF}};
    static const PackedFormat argb8888 = {32, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}};
    if (has_bit_fields(bmp)) {
        bool has_alpha =
            bmp->header_bytes >= ALPHA_MASK_HEADER || bmp->compression == ALPHA_BIT_FIELDS;
        cursor_seek(cursor, MASKS_AT);
        for (int c = 0; c < (has_alpha ? TEXEL_BYTES : ALPHA); c++) {
            bmp->pixel.masks[c] = cursor_u32(cursor);
        }
    } else if (bmp->pixel.bits == rgb555.bits) {
        bmp->pixel = rgb555;
        if (bmp->header_bytes >= V4_HEADER) {
            cursor_seek(cursor, MASKS_AT + ALPHA * sizeof(uint32_t));
            bmp->pixel.masks[ALPHA] = cursor_u32(cursor);
        }
    } else if (bmp->pixel.bits == rgb888.bits) {
        bmp->pixel = rgb888;
    } else if (bmp->pixel.bits == argb8888.bits) {
        bmp->pixel = argb8888;
    }
}

static Bmp take_header(Cursor *cursor) {
    Bmp bmp = {0};
    cursor_seek(cursor, PIXELS_OFFSET_AT);
    bmp.pixels_at = cursor_u32(cursor);
    bmp.header_bytes = cursor_u32(cursor);
    bool is_os2 = bmp.header_bytes == OS2_HEADER;
    bmp.width = is_os2 ? cursor_u16(cursor) : cursor_i32(cursor);
    bmp.height = is_os2 ? cursor_u16(cursor) : cursor_i32(cursor);
    cursor_skip(cursor, sizeof(uint16_t)); /* planes */
    bmp.pixel.bits = cursor_u16(cursor);
    bmp.compression = bmp.header_bytes > SHORT_OS2_HEADER ? cursor_u32(cursor) : PLAIN;
    take_masks(cursor, &bmp);
    return bmp;
}

/* OS/2 has its own meanings for the numbers after RLE4. */
static bool has_foreign_compression(const Bmp *bmp) {
    if (bmp->header_bytes == LONG_OS2_HEADER) {
        return bmp->compression > RLE4;
    }
    return bmp->compression > BIT_FIELDS && bmp->compression != ALPHA_BIT_FIELDS;
}

static bool is_sound(const Bmp *bmp) {
    uint32_t bits = bmp->pixel.bits;
    if (bmp->header_bytes < OS2_HEADER || bmp->header_bytes > V5_HEADER ||
        bmp->pixels_at < FILE_HEADER_BYTES + bmp->header_bytes) {
        return false;
    }
    if (is_run_length(bmp)) {
        return bits == (bmp->compression == RLE8 ? 8 : 4);
    }
    if (bits > MOST_INDEX_BITS) {
        return packed_is_valid(&bmp->pixel);
    }
    return bmp->compression == PLAIN && bits > 0 && MOST_INDEX_BITS % bits == 0;
}

/* Writers misstate the count, so the palette is whatever lies before the pixels. The colours that
 * it lacks are black. False if it has none. */
static bool take_palette(Cursor *cursor, Bmp *bmp) {
    size_t color_bytes = bmp->header_bytes == OS2_HEADER ? 3 : 4;
    cursor_seek(cursor, FILE_HEADER_BYTES + bmp->header_bytes);
    size_t count = (bmp->pixels_at - cursor->at) / color_bytes;
    for (size_t i = 0; i < COLORS; i++) {
        Cursor color = cursor_over(cursor_take(cursor, i < count ? color_bytes : 0));
        for (int c = ALPHA - 1; c >= 0; c--) {
            bmp->palette[i][c] = cursor_u8(&color);
        }
        bmp->palette[i][ALPHA] = SOLID;
    }
    return count > 0;
}

static uint8_t *stored_row(const Bmp *bmp, const Image *image, uint32_t y) {
    return image_texel(image, 0, bmp->height < 0 ? y : image->height - 1 - y);
}

static void put_color(const Bmp *bmp, uint8_t *row, size_t x, uint32_t index) {
    memcpy(row + x * TEXEL_BYTES, bmp->palette[index], TEXEL_BYTES);
}

/* Returns false if the runs end early. Pixels that they pass over have the first colour, and those
 * beyond the end of a row are padding. */
static bool decode_runs(const Bmp *bmp, Cursor *cursor, const Image *image) {
    for (size_t i = 0; i < image_texel_count(image); i++) {
        put_color(bmp, image->rgba, i, 0);
    }
    uint32_t bits = bmp->pixel.bits;
    uint64_t x = 0;
    for (uint32_t y = 0; y < image->height;) {
        uint32_t count = cursor_u8(cursor);
        uint8_t code = cursor_u8(cursor);
        bool is_literal = count == 0 && code > MOVE;
        Bytes indices = is_literal ? cursor_take(cursor, packed_row_bytes(code, bits))
                                   : (Bytes){&code, sizeof code};
        if (cursor->overrun) {
            return y == image->height - 1 && x >= image->width;
        }
        if (is_literal) {
            count = code;
            cursor_skip(cursor, indices.size % 2);
        } else if (count == 0 && code == END_OF_IMAGE) {
            break;
        } else if (count == 0) {
            x = code == MOVE ? x + cursor_u8(cursor) : 0;
            y += code == MOVE ? cursor_u8(cursor) : 1;
        }
        for (uint32_t i = 0; i < count && x < image->width; i++, x++) {
            uint32_t at = is_literal ? i : i % (8 / bits);
            put_color(bmp, stored_row(bmp, image, y), x, packed_index(indices.data, at, bits));
        }
    }
    return true;
}

/* Rows are padded to four bytes, though some writers do not pad the last. */
static size_t row_stride(const Bmp *bmp) {
    return (packed_row_bytes((uint32_t)bmp->width, bmp->pixel.bits) + 3) / 4 * 4;
}

static void decode_rows(const Bmp *bmp, Bytes pixels, const Image *image) {
    for (uint32_t y = 0; y < image->height; y++) {
        const uint8_t *from = pixels.data + y * row_stride(bmp);
        uint8_t *row = stored_row(bmp, image, y);
        if (bmp->pixel.bits > MOST_INDEX_BITS) {
            packed_decode(&bmp->pixel, from, image->width, row);
            continue;
        }
        for (uint32_t x = 0; x < image->width; x++) {
            put_color(bmp, row, x, packed_index(from, x, bmp->pixel.bits));
        }
    }
}

/* A plain pixel's fourth byte is alpha to some writers, and a zero to the rest. */
static void make_solid_if_all_clear(const Image *image) {
    size_t size = image_texel_count(image) * TEXEL_BYTES;
    for (size_t at = ALPHA; at < size; at += TEXEL_BYTES) {
        if (image->rgba[at] != 0) {
            return;
        }
    }
    for (size_t at = ALPHA; at < size; at += TEXEL_BYTES) {
        image->rgba[at] = SOLID;
    }
}

/* Returns false if the pixels end early. */
static bool decode(Arena *arena, const Bmp *bmp, Cursor *cursor, Image *image) {
    uint32_t width = (uint32_t)bmp->width;
    uint32_t height = (uint32_t)abs(bmp->height);
    size_t plain_bytes = (height - 1) * row_stride(bmp) + packed_row_bytes(width, bmp->pixel.bits);
    cursor_seek(cursor, bmp->pixels_at);
    Bytes pixels = cursor_take(cursor, is_run_length(bmp) ? 0 : plain_bytes);
    if (cursor->overrun) {
        return false;
    }
    *image = image_blank(arena, width, height);
    if (is_run_length(bmp)) {
        return decode_runs(bmp, cursor, image);
    }
    decode_rows(bmp, pixels, image);
    if (bmp->compression == PLAIN && bmp->pixel.bits == 32) {
        make_solid_if_all_clear(image);
    }
    return true;
}

bool bmp_read(Job *job, ImageFile file, Image *image) {
    Cursor cursor = cursor_over(file.bytes);
    Bmp bmp = take_header(&cursor);
    if (cursor.overrun) {
        return image_fail(job, file, ENDS_EARLY);
    }
    if (has_foreign_compression(&bmp) || bmp.pixel.bits == 64) {
        return image_fail_unread(job, file.path,
                                 arena_printf(job->scratch, "BMP with %u bits and compression %u",
                                              bmp.pixel.bits, bmp.compression));
    }
    if (!is_sound(&bmp)) {
        return image_fail(job, file, "has a damaged header");
    }
    if (!image_check_sides(job, file, bmp.width, llabs(bmp.height))) {
        return false;
    }
    if (bmp.pixel.bits <= MOST_INDEX_BITS && !take_palette(&cursor, &bmp)) {
        return image_fail(job, file, "has no palette");
    }
    return decode(job->arena, &bmp, &cursor, image) || image_fail(job, file, ENDS_EARLY);
}
