/* Reading bit streams, lowest bit first. Not part of the public API. */
#ifndef MBJ_BITS_H
#define MBJ_BITS_H

#include "mbj_bytes.h"

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define MBJ_ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define MBJ_ALWAYS_INLINE static inline
#endif

/* For helpers of hot loops that are called from too many places to inline in a small build. */
#if defined(__OPTIMIZE_SIZE__)
#define MBJ_HOT static
#else
#define MBJ_HOT MBJ_ALWAYS_INLINE
#endif

/* For helpers that a small build should not inline even once: they would crowd their caller out of
 * the registers that short instructions can name. */
#if defined(__GNUC__) && defined(__OPTIMIZE_SIZE__)
#define MBJ_OUTLINED static __attribute__((noinline, unused))
#else
#define MBJ_OUTLINED static inline
#endif

enum { MBJ_PEEK_BITS = 25 };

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

/* At least MBJ_PEEK_BITS bits from position `at`, which must not pass the stream's limit. */
static inline uint32_t mbj_peek(const uint8_t *data, uint32_t at) {
    return mbj_u32(data + (at >> 3)) >> (at & 7);
}

/* `count` is below 32. */
static inline uint32_t mbj_low_bits(uint32_t value, uint32_t count) {
    return value & ((1U << count) - 1);
}

/* `count` is below 2^31. Call it as mbj_skip(), which a small build does not inline. */
static inline void mbj_advance(mbj_bits *bits, uint32_t count) {
    uint32_t at = bits->at + count;
    bits->at = at < bits->limit ? at : bits->limit;
}

/* 0, 1, 2, 3, 4 stand for 0, -1, 1, -2, 2. */
static inline int32_t mbj_unzigzag(uint32_t value) {
    return (int32_t)(value >> 1 ^ (0U - (value & 1)));
}

void mbj_advance_out_of_line(mbj_bits *bits, uint32_t count);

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

#if !defined(__OPTIMIZE_SIZE__)
#define mbj_skip mbj_advance

/* Up to MBJ_PEEK_BITS bits. */
MBJ_ALWAYS_INLINE uint32_t mbj_read(mbj_bits *bits, uint32_t count) {
    uint32_t value = mbj_low_bits(mbj_peek(bits->data, bits->at), count);
    mbj_skip(bits, count);
    return value;
}

MBJ_ALWAYS_INLINE uint32_t mbj_read_code(mbj_bits *bits, uint32_t order) {
    uint32_t window = mbj_peek(bits->data, bits->at);
    uint32_t zeros = mbj_trailing_zeros(window | 1U << MBJ_PEEK_BITS);
    uint32_t length = 2 * zeros + 1 + order;
    if (length > MBJ_PEEK_BITS) {
        mbj_bits copy = *bits; /* so that the caller's stream can stay in registers */
        uint32_t value = mbj_read_long_code(&copy, order);
        bits->at = copy.at;
        return value;
    }
    mbj_skip(bits, length);
    uint32_t top = 1U << (zeros + order);
    return top - (1U << order) + (window >> (zeros + 1) & (top - 1));
}
#else
#define mbj_skip mbj_advance_out_of_line
#define mbj_read mbj_read_wide
#define mbj_read_code mbj_read_long_code
#endif

#ifdef __cplusplus
}
#endif

#endif
