/* Writes the bit streams that runtime/mbj_bits.h reads. Start with `BitWriter bits = {0}` to count
 * bits only, or with `{.bytes = {.arena = arena}}` to keep them. */
#ifndef PACK_BIT_WRITER_H
#define PACK_BIT_WRITER_H

#include "base/buffer.h"

typedef struct {
    Buffer bytes;
    size_t count; /* bits */
} BitWriter;

/* The low `width` bits of `value`; at most 32. */
void bits_put(BitWriter *bits, uint32_t value, uint32_t width);

/* A value in as many bits as the largest below `count` needs. */
void bits_put_below(BitWriter *bits, uint32_t value, uint32_t count);

/* For values below 2^24. */
void bits_put_code(BitWriter *bits, uint32_t value, uint32_t order);
uint32_t code_length(uint32_t value, uint32_t order);

void bits_put_number(BitWriter *bits, uint32_t value);
void bits_put_signed_number(BitWriter *bits, int32_t value);
void bits_append(BitWriter *bits, const BitWriter *other);

uint32_t zigzag(int32_t value);
uint32_t greatest_common_divisor(uint32_t a, uint32_t b);

#endif
