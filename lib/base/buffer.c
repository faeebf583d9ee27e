#include "base/buffer.h"

#include <stdio.h>
#include <string.h>

enum { FIRST_CAPACITY = 64 };

uint8_t *buffer_grow(Buffer *buffer, size_t size) {
    if (size > SIZE_MAX / 4 - buffer->size) {
        arena_exhausted(buffer->arena);
    }
    if (!buffer->data || buffer->size + size > buffer->capacity) {
        size_t capacity = 2 * buffer->size + size + FIRST_CAPACITY;
        uint8_t *data = arena_alloc(buffer->arena, capacity, 1);
        buffer->data = buffer->data ? memcpy(data, buffer->data, buffer->size) : data;
        buffer->capacity = capacity;
    }
    uint8_t *added = buffer->data + buffer->size;
    buffer->size += size;
    return memset(added, 0, size);
}

void buffer_put(Buffer *buffer, const void *data, size_t size) {
    if (size) {
        memcpy(buffer_grow(buffer, size), data, size);
    }
}

static void store(uint8_t *bytes, uint32_t value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(value >> (8 * i));
    }
}

void buffer_u8(Buffer *buffer, uint32_t value) {
    store(buffer_grow(buffer, 1), value, 1);
}

void buffer_u16(Buffer *buffer, uint32_t value) {
    store(buffer_grow(buffer, 2), value, 2);
}

void buffer_u32(Buffer *buffer, uint32_t value) {
    store(buffer_grow(buffer, 4), value, 4);
}

void buffer_i16(Buffer *buffer, int32_t value) {
    buffer_u16(buffer, (uint32_t)value);
}

void buffer_i32(Buffer *buffer, int32_t value) {
    buffer_u32(buffer, (uint32_t)value);
}

void buffer_f32(Buffer *buffer, float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    buffer_u32(buffer, bits);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0) {
        return;
    }
    char *room = (char *)buffer_grow(buffer, (size_t)length + 1);
    va_start(arguments, format);
    vsnprintf(room, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->size--;
}

void buffer_align(Buffer *buffer, size_t alignment) {
    buffer_grow(buffer, (alignment - buffer->size % alignment) % alignment);
}

void buffer_patch_u32(Buffer *buffer, size_t at, uint32_t value) {
    store(buffer->data + at, value, 4);
}

Bytes buffer_bytes(const Buffer *buffer) {
    return (Bytes){buffer->data ? buffer->data : (const uint8_t *)"", buffer->size};
}

const char *buffer_text(Buffer *buffer) {
    buffer_u8(buffer, 0);
    buffer->size--;
    return (const char *)buffer->data;
}
