/* Checked little-endian reading. A read past the end yields zero and sets `overrun`, which stays
 * set, so a reader may take a whole record and check once. */
#ifndef BASE_CURSOR_H
#define BASE_CURSOR_H

#include "base/bytes.h"

#include <stdbool.h>

typedef struct {
    Bytes bytes;
    size_t at; /* after an overrun, where the first failed read began */
    bool overrun;
} Cursor;

Cursor cursor_over(Bytes bytes);
size_t cursor_left(const Cursor *cursor);

/* Whether `count` records of `size` bytes remain. Ask before a count sizes an allocation. */
bool cursor_has(const Cursor *cursor, uint64_t count, size_t size);

void cursor_seek(Cursor *cursor, uint64_t at);
void cursor_skip(Cursor *cursor, uint64_t size);

/* The next `size` bytes, or an empty view after an overrun. */
Bytes cursor_take(Cursor *cursor, uint64_t size);

uint8_t cursor_u8(Cursor *cursor);
uint16_t cursor_u16(Cursor *cursor);
uint32_t cursor_u32(Cursor *cursor);
int32_t cursor_i8(Cursor *cursor);
int16_t cursor_i16(Cursor *cursor);
int32_t cursor_i32(Cursor *cursor);
float cursor_f32(Cursor *cursor); /* may be NaN or infinite */

/* A number of up to four bytes, as PNG and JPEG store it. */
uint32_t cursor_big_endian(Cursor *cursor, size_t size);

#endif
