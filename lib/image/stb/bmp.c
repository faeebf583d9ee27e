/* Copies the headers and the pixels, around a palette of full length. */
#include "image/stb/bmp.h"

#include "base/buffer.h"
#include "base/cursor.h"

enum { PIXELS_OFFSET_AT = 10, FILE_HEADER_BYTES = 14 };
enum { OS2_HEADER_BYTES = 12, WINDOWS_HEADER_BYTES = 40 };
enum { MOST_INDEX_BITS = 8, COLORS = 256, OS2_COLOR_BYTES = 3, WINDOWS_COLOR_BYTES = 4 };

typedef struct {
    uint32_t pixels_at, size;
    uint32_t width, height, planes, bits;
} Header;

static Header take_header(Cursor *cursor) {
    Header header;
    cursor_seek(cursor, PIXELS_OFFSET_AT);
    header.pixels_at = cursor_u32(cursor);
    header.size = cursor_u32(cursor);
    bool is_os2 = header.size == OS2_HEADER_BYTES;
    header.width = is_os2 ? cursor_u16(cursor) : cursor_u32(cursor);
    header.height = is_os2 ? cursor_u16(cursor) : cursor_u32(cursor);
    header.planes = cursor_u16(cursor);
    header.bits = cursor_u16(cursor);
    cursor_seek(cursor, (uint64_t)FILE_HEADER_BYTES + header.size);
    return header;
}

/* The fields left at zero say that nothing is compressed, which is all that stb_image takes. */
static void put_header(Buffer *out, const Header *header) {
    buffer_put(out, "BM", 2);
    buffer_grow(out, PIXELS_OFFSET_AT - out->size);
    buffer_u32(out, FILE_HEADER_BYTES + WINDOWS_HEADER_BYTES + COLORS * WINDOWS_COLOR_BYTES);
    buffer_u32(out, WINDOWS_HEADER_BYTES);
    buffer_u32(out, header->width);
    buffer_u32(out, header->height);
    buffer_u16(out, header->planes);
    buffer_u16(out, header->bits);
    buffer_grow(out, FILE_HEADER_BYTES + WINDOWS_HEADER_BYTES - out->size);
}

bool bmp_fill_palette(Arena *arena, Bytes *bmp) {
    Cursor cursor = cursor_over(*bmp);
    Header header = take_header(&cursor);
    if (header.bits > MOST_INDEX_BITS) {
        return true;
    }
    size_t color_bytes = header.size == OS2_HEADER_BYTES ? OS2_COLOR_BYTES : WINDOWS_COLOR_BYTES;
    if (cursor.overrun || header.pixels_at < cursor.at + color_bytes ||
        header.pixels_at > bmp->size) {
        return false;
    }
    Buffer out = {.arena = arena};
    put_header(&out, &header);
    for (int i = 0; i < COLORS; i++) {
        uint8_t *color = buffer_grow(&out, WINDOWS_COLOR_BYTES);
        if (cursor.at + color_bytes <= header.pixels_at) {
            memcpy(color, cursor_take(&cursor, color_bytes).data, color_bytes);
        }
    }
    buffer_put(&out, bmp->data + header.pixels_at, bmp->size - header.pixels_at);
    *bmp = buffer_bytes(&out);
    return true;
}
