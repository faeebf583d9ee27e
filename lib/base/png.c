/* Joins the IDAT chunks, and inflates them on trial into the room that the header calls for. */
#include "base/png.h"

#include "base/buffer.h"
#include "base/cursor.h"

#include <string.h>

enum { SIGNATURE_BYTES = 8, TAG_BYTES = 4, CHECKSUM_BYTES = 4 };
enum { HAS_PALETTE = 1, HAS_COLOR = 2, HAS_ALPHA = 4, MOST_SAMPLE_BITS = 16 };
enum {
    ROW_EXTRA_BYTES = 4,   /* filter bytes and padding, which interlacing nearly doubles */
    SPARE_BYTES = 1 << 16, /* some writers leave a little after the last row */
    WRITER_COPIES = 6,
    WRITER_TABLE_BYTES = 4 << 20,
};

static uint32_t take_big_endian(Cursor *cursor) {
    uint32_t value = 0;
    for (size_t i = 0; i < sizeof value; i++) {
        value = value << 8 | cursor_u8(cursor);
    }
    return value;
}

static size_t room_for(Bytes header) {
    Cursor cursor = cursor_over(header);
    size_t width = take_big_endian(&cursor);
    size_t height = take_big_endian(&cursor);
    size_t bits = cursor_u8(&cursor);
    uint32_t type = cursor_u8(&cursor);
    size_t channels = (type & HAS_COLOR && !(type & HAS_PALETTE) ? 3U : 1U) + !!(type & HAS_ALPHA);
    bits = bits < MOST_SAMPLE_BITS ? bits : MOST_SAMPLE_BITS;
    return height * (width * channels * bits / 8 + ROW_EXTRA_BYTES) + SPARE_BYTES;
}

static PngVerdict judge(Arena *scratch, Bytes png, Inflate *inflate) {
    Cursor cursor = cursor_over(png);
    cursor_skip(&cursor, SIGNATURE_BYTES);
    Buffer stream = {.arena = scratch};
    size_t room = 0;
    for (;;) {
        uint32_t size = take_big_endian(&cursor);
        Bytes tag = cursor_take(&cursor, TAG_BYTES);
        Bytes content = cursor_take(&cursor, size);
        if (cursor.overrun) {
            return PNG_ENDS_EARLY;
        }
        if (memcmp(tag.data, "IEND", TAG_BYTES) == 0) {
            break;
        }
        if (memcmp(tag.data, "IHDR", TAG_BYTES) == 0 && room == 0) {
            room = room_for(content);
        } else if (memcmp(tag.data, "IDAT", TAG_BYTES) == 0) {
            buffer_put(&stream, content.data, content.size);
        } else if (memcmp(tag.data, "CgBI", TAG_BYTES) == 0) {
            return PNG_DAMAGED; /* Apple's variant, whose stream stb_image would read another way */
        }
        cursor_skip(&cursor, CHECKSUM_BYTES);
    }
    if (stream.size == 0) {
        return PNG_DAMAGED;
    }
    char *out = arena_alloc(scratch, room, 1);
    return inflate(out, (int)room, (const char *)stream.data, (int)stream.size) < 0 ? PNG_DAMAGED
                                                                                    : PNG_FITS;
}

PngVerdict png_check(Arena *scratch, Bytes png, Inflate *inflate) {
    ArenaMark mark = arena_mark(scratch);
    PngVerdict verdict = judge(scratch, png, inflate);
    arena_rewind(scratch, mark);
    return verdict;
}

void png_expect_writing(Arena *arena, size_t pixel_bytes) {
    arena_expect(arena, WRITER_COPIES * pixel_bytes + WRITER_TABLE_BYTES);
}
