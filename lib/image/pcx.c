/* The pixels are one run-length stream, so a run may cross the end of a row. */
#include "image/pcx.h"

#include "base/cursor.h"

#include <string.h>

enum { SIGNATURE = 0x0A, NEWEST_VERSION = 5, PLANES_AT = 65, HEADER_BYTES = 128 };
enum { PALETTE_BYTES = 256 * 3, RUN_FLAG = 0xC0, LONGEST_RUN = 0x3F };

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

static void decode_row(Stream *stream, const PcxHeader *header, const uint8_t *palette,
                       uint8_t *rgba) {
    memset(rgba, UINT8_MAX, (size_t)header->width * 4);
    for (uint32_t plane = 0; plane < header->planes; plane++) {
        for (size_t x = 0; x < header->line_bytes; x++) {
            uint8_t value = next_byte(stream);
            if (x < header->width && header->planes == 1) {
                memcpy(&rgba[4 * x], &palette[3 * value], 3);
            } else if (x < header->width) {
                rgba[4 * x + plane] = value;
            }
        }
    }
}

static bool decode(Job *job, const char *path, Bytes bytes, const PcxHeader *header, Image *image) {
    if (header->bits != 8 || (header->planes != 1 && header->planes != 3)) {
        return job_fail(job, path,
                        "the PCX image has %u planes of %u bits; it must have 1 or 3 of 8",
                        header->planes, header->bits);
    }
    if (header->line_bytes < header->width) {
        return job_fail(job, path, "the PCX image's rows of %u bytes cannot hold %u pixels",
                        header->line_bytes, header->width);
    }
    size_t palette_bytes = header->planes == 1 ? PALETTE_BYTES : 0;
    if (bytes.size < HEADER_BYTES + palette_bytes) {
        return job_fail(job, path, "the PCX image ends early");
    }
    const uint8_t *palette = bytes.data + bytes.size - palette_bytes;
    Bytes pixels = {bytes.data + HEADER_BYTES, bytes.size - HEADER_BYTES - palette_bytes};
    uint64_t rows =
        decoded_size(pixels, header->is_run_length) / header->planes / header->line_bytes;
    if (rows < header->height) {
        return job_fail(job, path, "the PCX image ends early, in row %u", (uint32_t)rows);
    }
    Stream stream = {.cursor = cursor_over(pixels), .is_run_length = header->is_run_length};
    size_t row_bytes = (size_t)header->width * 4;
    uint8_t *rgba = arena_alloc(job->arena, header->height, row_bytes);
    for (uint32_t y = 0; y < header->height; y++) {
        decode_row(&stream, header, palette, rgba + y * row_bytes);
    }
    *image = (Image){header->width, header->height, rgba};
    return true;
}

bool pcx_read(Job *job, ImageFile file, Image *image) {
    PcxHeader header;
    pcx_header(file.bytes, &header);
    return image_check_sides(job, file.path, header.width, header.height) &&
           decode(job, file.path, file.bytes, &header, image);
}
