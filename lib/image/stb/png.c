/* The check joins the IDAT chunks, and inflates them on trial into the room that the header calls
 * for. */
#include "image/stb/png.h"

#include "base/buffer.h"
#include "base/cursor.h"

#include <stb_image.h>
#include <string.h>

enum { SIGNATURE_BYTES = 8, TAG_BYTES = 4, CHECKSUM_BYTES = 4 };
enum { COLOR_BYTES = 3, FULL_PALETTE_BYTES = 256 * COLOR_BYTES };
enum { HAS_PALETTE = 1, HAS_COLOR = 2, HAS_ALPHA = 4, MOST_SAMPLE_BITS = 16 };
enum {
    ROW_EXTRA_BYTES = 4,   /* filter bytes and padding, which interlacing nearly doubles */
    SPARE_BYTES = 1 << 16, /* some writers leave a little after the last row */
    MOST_INFLATION = 1032, /* deflate gives at most 258 bytes for two bits */
};

typedef struct {
    Bytes tag, content;
} Chunk;

/* Stops before the checksum, which a file may lack after its last chunk. */
static Chunk take_chunk(Cursor *cursor) {
    uint32_t size = cursor_big_endian(cursor, sizeof size);
    Bytes tag = cursor_take(cursor, TAG_BYTES);
    return (Chunk){tag, cursor_take(cursor, size)};
}

static size_t room_for(Bytes header) {
    Cursor cursor = cursor_over(header);
    size_t width = cursor_big_endian(&cursor, sizeof(uint32_t));
    size_t height = cursor_big_endian(&cursor, sizeof(uint32_t));
    size_t bits = cursor_u8(&cursor);
    uint32_t type = cursor_u8(&cursor);
    size_t channels = (type & HAS_COLOR && !(type & HAS_PALETTE) ? 3U : 1U) + !!(type & HAS_ALPHA);
    bits = bits < MOST_SAMPLE_BITS ? bits : MOST_SAMPLE_BITS;
    return height * (width * channels * bits / 8 + ROW_EXTRA_BYTES) + SPARE_BYTES;
}

static uint64_t sum_of(const uint8_t *bytes, int size) {
    uint64_t sum = 0;
    for (int i = 0; i < size; i++) {
        sum += bytes[i];
    }
    return sum;
}

/* stb_image takes deflate's two reserved distance codes to mean zero, and so keeps whatever the
 * memory held. Inflating over zeros and then over ones shows that. */
static bool inflates_soundly(Arena *scratch, Bytes stream, size_t room) {
    uint8_t *out = arena_alloc(scratch, room, 1);
    int size = stbi_zlib_decode_buffer((char *)out, (int)room, (const char *)stream.data,
                                       (int)stream.size);
    if (size < 0) {
        return false;
    }
    uint64_t sum = sum_of(out, size);
    memset(out, 1, (size_t)size);
    stbi_zlib_decode_buffer((char *)out, (int)room, (const char *)stream.data, (int)stream.size);
    return sum_of(out, size) == sum;
}

static PngVerdict judge(Arena *scratch, Bytes png) {
    Cursor cursor = cursor_over(png);
    cursor_skip(&cursor, SIGNATURE_BYTES);
    Buffer stream = {.arena = scratch};
    size_t room = 0;
    for (;;) {
        Chunk chunk = take_chunk(&cursor);
        if (cursor.overrun) {
            return PNG_ENDS_EARLY;
        }
        if (memcmp(chunk.tag.data, "IEND", TAG_BYTES) == 0) {
            break;
        }
        if (memcmp(chunk.tag.data, "IHDR", TAG_BYTES) == 0 && room == 0) {
            room = room_for(chunk.content);
        } else if (memcmp(chunk.tag.data, "IDAT", TAG_BYTES) == 0) {
            buffer_put(&stream, chunk.content.data, chunk.content.size);
        } else if (memcmp(chunk.tag.data, "CgBI", TAG_BYTES) == 0) {
            return PNG_APPLE; /* stb_image would read its stream another way */
        }
        cursor_skip(&cursor, CHECKSUM_BYTES);
    }
    if (stream.size == 0) {
        return PNG_DAMAGED;
    }
    if (stream.size < room / MOST_INFLATION) {
        room = stream.size * MOST_INFLATION;
    }
    return inflates_soundly(scratch, buffer_bytes(&stream), room) ? PNG_FITS : PNG_DAMAGED;
}

PngVerdict png_check(Arena *scratch, Bytes png) {
    ArenaMark mark = arena_mark(scratch);
    PngVerdict verdict = judge(scratch, png);
    arena_rewind(scratch, mark);
    return verdict;
}

Bytes png_fill_palette(Arena *arena, Bytes png) {
    Cursor cursor = cursor_over(png);
    cursor_skip(&cursor, SIGNATURE_BYTES);
    while (!cursor.overrun) {
        size_t start = cursor.at;
        Chunk chunk = take_chunk(&cursor);
        if (bytes_start_with(chunk.tag, "PLTE")) {
            size_t size = chunk.content.size;
            if (size == 0 || size >= FULL_PALETTE_BYTES || size % COLOR_BYTES != 0) {
                break; /* full, or stb_image will refuse it */
            }
            const uint8_t full_size[] = {0, 0, FULL_PALETTE_BYTES >> 8, FULL_PALETTE_BYTES & 0xFF};
            Buffer out = {.arena = arena};
            buffer_put(&out, png.data, start);
            buffer_put(&out, full_size, sizeof full_size);
            buffer_put(&out, chunk.tag.data, chunk.tag.size);
            memcpy(buffer_grow(&out, FULL_PALETTE_BYTES), chunk.content.data, chunk.content.size);
            buffer_put(&out, png.data + cursor.at, cursor_left(&cursor));
            return buffer_bytes(&out);
        }
        cursor_skip(&cursor, CHECKSUM_BYTES);
    }
    return png;
}
