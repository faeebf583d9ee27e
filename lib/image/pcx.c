/* The pixels are one run-length stream, so a run may cross the end of a row. */
#include "image/pcx.h"

#include "base/cursor.h"
#include "image/packed.h"

#include <string.h>

enum { SIGNATURE = 0x0A, SMALL_PALETTE_AT = 16, PLANES_AT = 65, HEADER_BYTES = 128 };
enum { FIXED_PALETTE_VERSION = 0, NO_PALETTE_VERSION = 3, NEWEST_VERSION = 5 };
enum { COLOR_BYTES = 3, PALETTE_BYTES = 256 * COLOR_BYTES, SMALL_PALETTE_BITS = 4 };
enum { RUN_FLAG = 0xC0, LONGEST_RUN = 0x3F };

static const uint8_t BLACK_AND_WHITE[] = {0x00, 0x00, 0x00, 0xFF, 0xFF, 0xFF};
static const uint8_t EGA_COLORS[] = {
    0x00, 0x00, 0x00, 0x00, 0x00, 0xAA, 0x00, 0xAA, 0x00, 0x00, 0xAA, 0xAA, 0xAA, 0x00, 0x00, 0xAA,
    0x00, 0xAA, 0xAA, 0x55, 0x00, 0xAA, 0xAA, 0xAA, 0x55, 0x55, 0x55, 0x55, 0x55, 0xFF, 0x55, 0xFF,
    0x55, 0x55, 0xFF, 0xFF, 0xFF, 0x55, 0x55, 0xFF, 0x55, 0xFF, 0xFF, 0xFF, 0x55, 0xFF, 0xFF, 0xFF,
};

typedef struct {
    Cursor cursor;
    bool is_run_length;
    uint8_t value;
    uint32_t repeats; /* of `value` that are still to come */
} Stream;

static uint32_t inclusive_span(uint32_t first, uint32_t last) {
    return last >= first ? last - first + 1 : 0;
}

bool pcx_header(Bytes bytes, PcxHeader *header) {
    Cursor cursor = cursor_over(bytes);
    uint8_t signature = cursor_u8(&cursor);
    uint8_t version = cursor_u8(&cursor);
    header->has_palette = version != FIXED_PALETTE_VERSION && version != NO_PALETTE_VERSION;
    uint8_t encoding = cursor_u8(&cursor);
    header->is_run_length = encoding == 1;
    header->bits = cursor_u8(&cursor);
    uint32_t left = cursor_u16(&cursor);
    uint32_t top = cursor_u16(&cursor);
    header->width = inclusive_span(left, cursor_u16(&cursor));
    header->height = inclusive_span(top, cursor_u16(&cursor));
    cursor_seek(&cursor, PLANES_AT);
    header->planes = cursor_u8(&cursor);
    header->line_bytes = cursor_u16(&cursor);
    /* There was no version 1, and a TGA file with a palette can start 0x0A, 1, 1. */
    return bytes.size >= HEADER_BYTES && signature == SIGNATURE && version != 1 &&
           version <= NEWEST_VERSION && encoding <= 1;
}

static uint64_t decoded_size(Bytes pixels, bool is_run_length) {
    uint64_t size = 0;
    for (size_t at = 0; at < pixels.size; at++) {
        if (!is_run_length || pixels.data[at] < RUN_FLAG) {
            size++;
        } else if (++at < pixels.size) {
            size += pixels.data[at - 1] & LONGEST_RUN;
        }
    }
    return size;
}

static uint8_t next_byte(Stream *stream) {
    while (stream->repeats == 0) {
        stream->value = cursor_u8(&stream->cursor);
        stream->repeats = 1;
        if (stream->is_run_length && stream->value >= RUN_FLAG) {
            stream->repeats = stream->value & LONGEST_RUN;
            stream->value = cursor_u8(&stream->cursor);
        }
    }
    stream->repeats--;
    return stream->value;
}

static bool has_small_palette(const PcxHeader *header) {
    uint32_t index_bits = header->bits * header->planes;
    return index_bits >= 1 && index_bits <= SMALL_PALETTE_BITS && 8 % header->bits == 0;
}

static bool is_true_color(const PcxHeader *header) {
    return header->bits == 8 && (header->planes == COLOR_BYTES || header->planes == TEXEL_BYTES);
}

/* Writers of black and white often leave both colours at zero. */
static const uint8_t *small_palette(Bytes bytes, const PcxHeader *header) {
    const uint8_t *palette = bytes.data + SMALL_PALETTE_AT;
    if (header->bits * header->planes > 1) {
        return header->has_palette ? palette : EGA_COLORS;
    }
    bool are_alike = memcmp(palette, palette + COLOR_BYTES, COLOR_BYTES) == 0;
    return header->has_palette && !are_alike ? palette : BLACK_AND_WHITE;
}

/* `line` has the row's planes in turn. Each is a channel, or with a palette the next higher bits
 * of the index. */
static void decode_row(const uint8_t *line, const PcxHeader *header, const uint8_t *palette,
                       uint8_t *rgba) {
    for (uint32_t x = 0; x < header->width; x++, rgba += TEXEL_BYTES) {
        uint32_t samples = 0;
        for (uint32_t plane = 0; plane < header->planes; plane++) {
            const uint8_t *row = line + (size_t)plane * header->line_bytes;
            samples |= packed_index(row, x, header->bits) << plane * header->bits;
        }
        rgba[ALPHA] = SOLID;
        if (palette) {
            memcpy(rgba, palette + (size_t)samples * COLOR_BYTES, COLOR_BYTES);
            continue;
        }
        for (uint32_t c = 0; c < header->planes; c++) {
            rgba[c] = (uint8_t)(samples >> 8 * c);
        }
    }
}

static bool decode(Job *job, ImageFile file, const PcxHeader *header, Image *image) {
    Bytes pixels = {file.bytes.data + HEADER_BYTES, file.bytes.size - HEADER_BYTES};
    const uint8_t *palette = NULL;
    if (has_small_palette(header)) {
        palette = small_palette(file.bytes, header);
    } else if (!is_true_color(header)) {
        if (pixels.size < PALETTE_BYTES) {
            return image_fail(job, file, ENDS_EARLY);
        }
        pixels.size -= PALETTE_BYTES;
        palette = pixels.data + pixels.size;
    }
    size_t line_bytes = (size_t)header->planes * header->line_bytes;
    uint64_t rows = decoded_size(pixels, header->is_run_length) / line_bytes;
    if (rows < header->height) {
        return job_fail(job, file.path, "the PCX image ends early, in row %u", (uint32_t)rows);
    }
    Stream stream = {.cursor = cursor_over(pixels), .is_run_length = header->is_run_length};
    uint8_t *line = arena_alloc(job->scratch, line_bytes, 1);
    *image = image_blank(job->arena, header->width, header->height);
    for (uint32_t y = 0; y < header->height; y++) {
        for (size_t i = 0; i < line_bytes; i++) {
            line[i] = next_byte(&stream);
        }
        decode_row(line, header, palette, image_texel(image, 0, y));
    }
    return true;
}

bool pcx_read(Job *job, ImageFile file, Image *image) {
    PcxHeader header;
    pcx_header(file.bytes, &header);
    if (!image_check_sides(job, file, header.width, header.height)) {
        return false;
    }
    bool has_full_palette = header.bits == 8 && header.planes == 1;
    if (!has_full_palette && !has_small_palette(&header) && !is_true_color(&header)) {
        return image_fail_unread(job, file.path,
                                 arena_printf(job->scratch, "PCX with %u planes of %u bits",
                                              header.planes, header.bits));
    }
    if (header.line_bytes < packed_row_bytes(header.width, header.bits)) {
        return job_fail(job, file.path, "the PCX image's rows of %u bytes cannot hold %u pixels",
                        header.line_bytes, header.width);
    }
    return decode(job, file, &header, image);
}
