#include "mbj_bits.h"

enum { LONGEST_STREAM_BYTES = 1 << 27, LONGEST_PREFIX = 24 };

void mbj_start_bits(mbj_bits *bits, const mbj_span *chunk, uint32_t offset) {
    uint32_t start = offset < chunk->size ? offset : chunk->size;
    uint32_t size = chunk->size - start;
    bits->data = chunk->data + start;
    bits->at = 0;
    bits->limit = 1 + 8 * (size < LONGEST_STREAM_BYTES ? size : (uint32_t)LONGEST_STREAM_BYTES);
}

void mbj_advance_out_of_line(mbj_bits *bits, uint32_t count) {
    mbj_advance(bits, count);
}

uint32_t mbj_read_wide(mbj_bits *bits, uint32_t count) {
    uint32_t fifth_byte = bits->data[bits->at / 8 + 4];
    uint32_t value = mbj_peek(bits->data, bits->at) | fifth_byte << 24 << (8 - bits->at % 8);
    mbj_skip(bits, count < 32 ? count : 32);
    return count < 32 ? mbj_low_bits(value, count) : value;
}

uint32_t mbj_read_long_code(mbj_bits *bits, uint32_t order) {
    uint32_t zeros = mbj_trailing_zeros(mbj_peek(bits->data, bits->at) | 1U << LONGEST_PREFIX);
    mbj_skip(bits, zeros + 1);
    return (((1U << zeros) - 1) << order) + mbj_read_wide(bits, zeros + order);
}

uint32_t mbj_read_number(mbj_bits *bits) {
    uint32_t length = mbj_read_code(bits, MBJ_NUMBER_ORDER);
    if (length == 0) {
        return 0;
    }
    uint32_t below_top = (length - 1) & 31;
    return 1U << below_top | mbj_read_wide(bits, below_top);
}

int32_t mbj_read_signed_number(mbj_bits *bits) {
    return mbj_unzigzag(mbj_read_number(bits));
}
