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

/* From 0 to `most`. */
MBJ_HOT int mbj_limit(int value, int most) {
    return value < 0 ? 0 : value > most ? most : value;
}

static inline int32_t mbj_clamp_16(int32_t value) {
    int32_t raised = value < INT16_MIN ? INT16_MIN : value;
    return raised > INT16_MAX ? INT16_MAX : raised;
}

static inline int mbj_abs(int value) {
    return value < 0 ? -value : value;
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

/* A fast build inlines the hottest reads. A small one calls their only copies, in bits.c. */
#if defined(__OPTIMIZE_SIZE__)
#define MBJ_BITS_FUNCTION
uint32_t mbj_peek(const uint8_t *data, uint32_t at);
void mbj_skip(mbj_bits *bits, uint32_t count);
uint32_t mbj_read(mbj_bits *bits, uint32_t count);
uint32_t mbj_read_zeros(mbj_bits *bits);
uint32_t mbj_read_code(mbj_bits *bits, uint32_t order);
#else
#define MBJ_BITS_FUNCTION MBJ_ALWAYS_INLINE
#include "mbj_bit_reads.h"
#endif

MBJ_END_PRIVATE

#endif
