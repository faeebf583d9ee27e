/* The bodies of the hottest reads, which mbj_bits.h places. Not part of the public API. */
#ifndef MBJ_BIT_READS_H
#define MBJ_BIT_READS_H

#include "mbj_bits.h"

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
