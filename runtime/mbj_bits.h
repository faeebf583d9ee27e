/* Reading bit streams, lowest bit first. Not part of the public API. */
#ifndef MBJ_BITS_H
#define MBJ_BITS_H

#include "mbj_bytes.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Small enough to inline when building for speed, but called from too many places otherwise. */
#if defined(__OPTIMIZE_SIZE__)
#define MBJ_HOT_INLINE 0
#else
#define MBJ_HOT_INLINE 1
#endif

enum { MBJ_PEEK_BITS = 25 };

/* Reading past the end is safe, gives arbitrary bits, and leaves `at` just beyond `end`. */
typedef struct mbj_bits {
    const uint8_t *data;
    uint32_t at, end;
} mbj_bits;

/* The stream from a byte offset to the end of its chunk. */
void mbj_start_bits(mbj_bits *bits, mbj_span chunk, uint32_t offset);

static inline int mbj_overran(const mbj_bits *bits) {
    return bits->at > bits->end;
}

/* At least MBJ_PEEK_BITS bits from position `at`, which must not pass the stream's end + 1. */
static inline uint32_t mbj_peek(const uint8_t *data, uint32_t at) {
    return mbj_u32(data + (at >> 3)) >> (at & 7);
}

/* `count` is below 32. */
static inline uint32_t mbj_low_bits(uint32_t value, uint32_t count) {
    return value & ((1U << count) - 1);
}

/* `count` is below 2^30. */
static inline void mbj_skip(mbj_bits *bits, uint32_t count) {
    bits->at = bits->at + count > bits->end ? bits->end + 1 : bits->at + count;
}

/* 0, 1, 2, 3, 4 stand for 0, -1, 1, -2, 2. */
static inline int32_t mbj_unzigzag(uint32_t value) {
    return (int32_t)(value >> 1 ^ (0U - (value & 1)));
}

/* Up to 32 bits. */
uint32_t mbj_read_wide(mbj_bits *bits, uint32_t count);

/* An exp-Golomb code of an order below 16: for values of a known scale. */
uint32_t mbj_read_long_code(mbj_bits *bits, uint32_t order);

/* A length, then that many bits: for values of any scale. */
uint32_t mbj_read_number(mbj_bits *bits);
int32_t mbj_read_signed_number(mbj_bits *bits);

/* How many bits `value` needs: 0 for 0. */
static inline uint32_t mbj_bit_length(uint32_t value) {
#if defined(__GNUC__)
    return value ? 32 - (uint32_t)__builtin_clz(value) : 0;
#else
    uint32_t length = 0;
    for (; value; value >>= 1) {
        length++;
    }
    return length;
#endif
}

/* `value` is not zero. */
static inline uint32_t mbj_trailing_zeros(uint32_t value) {
#if defined(__GNUC__)
    return (uint32_t)__builtin_ctz(value);
#else
    return mbj_bit_length(value & (0U - value)) - 1;
#endif
}

#if MBJ_HOT_INLINE
/* Up to MBJ_PEEK_BITS bits. */
static inline uint32_t mbj_read(mbj_bits *bits, uint32_t count) {
    uint32_t value = mbj_low_bits(mbj_peek(bits->data, bits->at), count);
    mbj_skip(bits, count);
    return value;
}

static inline uint32_t mbj_read_code(mbj_bits *bits, uint32_t order) {
    uint32_t window = mbj_peek(bits->data, bits->at);
    uint32_t zeros = mbj_trailing_zeros(window | 1U << MBJ_PEEK_BITS);
    uint32_t length = 2 * zeros + 1 + order;
    if (length > MBJ_PEEK_BITS) {
        return mbj_read_long_code(bits, order);
    }
    mbj_skip(bits, length);
    return (((1U << zeros) - 1) << order) + mbj_low_bits(window >> (zeros + 1), zeros + order);
}
#else
#define mbj_read mbj_read_wide
#define mbj_read_code mbj_read_long_code
#endif

#ifdef __cplusplus
}
#endif

#endif
