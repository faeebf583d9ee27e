/* Reading bit streams, lowest bit first. Not part of the public API. */
#ifndef MBJ_BITS_H
#define MBJ_BITS_H

#include "mbj_bytes.h"

MBJ_BEGIN_PRIVATE

enum { MBJ_LONGEST_PREFIX = 24 }; /* zeros that open a code */

/* Reading past the end is safe, gives arbitrary bits, and leaves `at` at `limit`. */
typedef struct mbj_bits {
    const uint8_t *data;
    uint32_t at;
    uint32_t limit; /* one more than the stream's length */
} mbj_bits;

/* The stream from a byte offset to the end of its chunk. */
void mbj_start_bits(mbj_bits *bits, const mbj_span *chunk, uint32_t offset);

static inline int mbj_overran(const mbj_bits *bits) {
    return bits->at == bits->limit;
}

/* `count` is below 32. */
static inline uint32_t mbj_low_bits(uint32_t value, uint32_t count) {
    return value & ((1U << count) - 1);
}

/* 0, 1, 2, 3, 4 stand for 0, -1, 1, -2, 2. */
static inline int32_t mbj_unzigzag(uint32_t value) {
    return (int32_t)(value >> 1 ^ (0U - (value & 1)));
}

/* A length, then that many bits: for values of any scale. */
uint32_t mbj_read_number(mbj_bits *bits);
int32_t mbj_read_signed_number(mbj_bits *bits);

/* How many bits `value` needs: 0 for 0. */
static inline uint32_t mbj_bit_length(uint32_t value) {
#if defined(__GNUC__)
    int zeros = value ? __builtin_clz(value) : 32; /* one instruction on ARM */
    return (uint32_t)(32 - zeros);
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

/* A fast build inlines the functions below. A small one calls the copies in bits.c. */
#if defined(__OPTIMIZE_SIZE__) || defined(MBJ_DEFINE_BITS)
#define MBJ_BITS_FUNCTION
uint32_t mbj_peek(const uint8_t *data, uint32_t at);
void mbj_skip(mbj_bits *bits, uint32_t count);
uint32_t mbj_read(mbj_bits *bits, uint32_t count);
uint32_t mbj_read_zeros(mbj_bits *bits);
uint32_t mbj_read_code(mbj_bits *bits, uint32_t order);
#else
#define MBJ_BITS_FUNCTION MBJ_ALWAYS_INLINE
#endif

#if !defined(__OPTIMIZE_SIZE__) || defined(MBJ_DEFINE_BITS)
/* The 32 bits from position `at`, which must not pass the stream's limit. */
MBJ_BITS_FUNCTION uint32_t mbj_peek(const uint8_t *data, uint32_t at) {
    if (sizeof(size_t) == sizeof(uint64_t)) {
        return (uint32_t)(mbj_u64(data + at / 8) >> at % 8);
    }
    data += at / 8;
    return mbj_u32(data) >> at % 8 | (uint32_t)data[4] << 24 << (8 - at % 8);
}

/* `count` is below 2^31. */
MBJ_BITS_FUNCTION void mbj_skip(mbj_bits *bits, uint32_t count) {
    uint32_t at = bits->at + count;
    bits->at = at < bits->limit ? at : bits->limit;
}

/* Up to 32 bits. */
MBJ_BITS_FUNCTION uint32_t mbj_read(mbj_bits *bits, uint32_t count) {
    uint32_t value = mbj_peek(bits->data, bits->at) & (uint32_t) ~(UINT64_MAX << count);
    mbj_skip(bits, count);
    return value;
}

/* Counts the zeros up to and past a one. */
MBJ_BITS_FUNCTION uint32_t mbj_read_zeros(mbj_bits *bits) {
    uint32_t zeros = mbj_trailing_zeros(mbj_peek(bits->data, bits->at) | 1U << MBJ_LONGEST_PREFIX);
    mbj_skip(bits, zeros + 1);
    return zeros;
}

/* An exp-Golomb code of an order below 16: for values of a known scale. */
MBJ_BITS_FUNCTION uint32_t mbj_read_code(mbj_bits *bits, uint32_t order) {
    uint32_t width = (mbj_read_zeros(bits) + order) % 32;
    return (1U << width) - (1U << order) + mbj_read(bits, width);
}
#endif

MBJ_END_PRIVATE

#endif
