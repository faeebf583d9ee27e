/* Rows of pixels that are packed into bit fields. */
#ifndef IMAGE_PACKED_H
#define IMAGE_PACKED_H

#include "image/pixels.h"

/* Little-endian pixels of 8, 16, 24 or 32 bits. */
typedef struct {
    uint32_t bits;
    uint32_t masks[TEXEL_BYTES]; /* red, green, blue, alpha; one of zero gives black, or solid */
} PackedFormat;

bool packed_is_valid(const PackedFormat *format);
void packed_decode(const PackedFormat *format, const uint8_t *row, uint32_t count, uint8_t *rgba);

/* Index `x` of a row of 1, 2, 4 or 8 bits each, the first in the top bits of its byte. */
static inline uint32_t packed_index(const uint8_t *row, uint32_t x, uint32_t bits) {
    uint32_t at = x * bits;
    return (uint32_t)row[at / 8] >> (8 - bits - at % 8) & ((1U << bits) - 1);
}

static inline size_t packed_row_bytes(uint32_t count, uint32_t bits) {
    return ((size_t)count * bits + 7) / 8;
}

#endif
