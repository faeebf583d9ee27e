/* Bytes that grow in an arena, written little-endian. Start with `Buffer b = {.arena = arena}`. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/arena.h"
#include "base/bytes.h"

typedef struct {
    Arena *arena;
    uint8_t *data;
    size_t size;
    size_t capacity;
} Buffer;

/* Appends `size` zero bytes and returns them; valid until the next append. */
uint8_t *buffer_grow(Buffer *buffer, size_t size);

void buffer_put(Buffer *buffer, const void *data, size_t size);
void buffer_u8(Buffer *buffer, uint32_t value);
void buffer_u16(Buffer *buffer, uint32_t value);
void buffer_u32(Buffer *buffer, uint32_t value);
void buffer_i16(Buffer *buffer, int32_t value);
void buffer_i32(Buffer *buffer, int32_t value);
void buffer_f32(Buffer *buffer, float value);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Pads with zeros to a multiple of `alignment`. */
void buffer_align(Buffer *buffer, size_t alignment);
void buffer_patch_u32(Buffer *buffer, size_t at, uint32_t value);

Bytes buffer_bytes(const Buffer *buffer);
/* The content as a string; valid until the next append. */
const char *buffer_text(Buffer *buffer);

#endif
