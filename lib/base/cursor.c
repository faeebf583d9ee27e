#include "base/cursor.h"

#include <string.h>

Cursor cursor_over(Bytes bytes) {
    return (Cursor){.bytes = bytes};
}

size_t cursor_left(const Cursor *cursor) {
    return cursor->overrun ? 0 : cursor->bytes.size - cursor->at;
}

bool cursor_has(const Cursor *cursor, uint64_t count, size_t size) {
    return !cursor->overrun && (size == 0 || count <= cursor_left(cursor) / size);
}

void cursor_seek(Cursor *cursor, uint64_t at) {
    cursor->overrun |= at > cursor->bytes.size;
    if (!cursor->overrun) {
        cursor->at = (size_t)at;
    }
}

Bytes cursor_take(Cursor *cursor, uint64_t size) {
    cursor->overrun |= size > cursor_left(cursor);
    if (cursor->overrun || !cursor->bytes.data) {
        return (Bytes){(const uint8_t *)"", 0};
    }
    Bytes taken = {cursor->bytes.data + cursor->at, (size_t)size};
    cursor->at += taken.size;
    return taken;
}

void cursor_skip(Cursor *cursor, uint64_t size) {
    cursor_take(cursor, size);
}

static uint32_t read_unsigned(Cursor *cursor, size_t size) {
    if (size > cursor_left(cursor)) {
        cursor->overrun = true;
        return 0;
    }
    const uint8_t *bytes = cursor->bytes.data + cursor->at;
    cursor->at += size;
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value |= (uint32_t)bytes[i] << (8 * i);
    }
    return value;
}

uint8_t cursor_u8(Cursor *cursor) {
    return (uint8_t)read_unsigned(cursor, 1);
}

uint16_t cursor_u16(Cursor *cursor) {
    return (uint16_t)read_unsigned(cursor, 2);
}

uint32_t cursor_u32(Cursor *cursor) {
    return read_unsigned(cursor, 4);
}

int32_t cursor_i8(Cursor *cursor) {
    return (cursor_u8(cursor) ^ 0x80) - 0x80;
}

int16_t cursor_i16(Cursor *cursor) {
    return (int16_t)cursor_u16(cursor);
}

int32_t cursor_i32(Cursor *cursor) {
    return (int32_t)cursor_u32(cursor);
}

float cursor_f32(Cursor *cursor) {
    uint32_t bits = cursor_u32(cursor);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

uint32_t cursor_big_endian(Cursor *cursor, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | cursor_u8(cursor);
    }
    return value;
}
