#include "pack/bit_writer.h"

#include "mbj_bits.h"

void bits_put(BitWriter *bits, uint32_t value, uint32_t width) {
    size_t at = bits->count;
    bits->count += width;
    if (!bits->bytes.arena) {
        return;
    }
    buffer_grow(&bits->bytes, (bits->count + 7) / 8 - bits->bytes.size);
    uint64_t shifted = (value & ((UINT64_C(1) << width) - 1)) << at % 8;
    for (size_t byte = at / 8; shifted != 0; byte++, shifted >>= 8) {
        bits->bytes.data[byte] |= (uint8_t)shifted;
    }
}

void bits_put_below(BitWriter *bits, uint32_t value, uint32_t count) {
    bits_put(bits, value, mbj_bit_length(count - 1));
}

static uint32_t prefix_zeros(uint32_t value, uint32_t order) {
    return mbj_bit_length(((value >> order) + 1) >> 1);
}

uint32_t code_length(uint32_t value, uint32_t order) {
    return 2 * prefix_zeros(value, order) + 1 + order;
}

void bits_put_code(BitWriter *bits, uint32_t value, uint32_t order) {
    uint32_t zeros = prefix_zeros(value, order);
    bits_put(bits, 1U << zeros, zeros + 1);
    bits_put(bits, value - (((1U << zeros) - 1) << order), zeros + order);
}

void bits_put_number(BitWriter *bits, uint32_t value) {
    uint32_t length = mbj_bit_length(value);
    bits_put_code(bits, length, MBJ_NUMBER_ORDER);
    bits_put(bits, value, length ? length - 1 : 0);
}

void bits_put_signed_number(BitWriter *bits, int32_t value) {
    bits_put_number(bits, zigzag(value));
}

void bits_append(BitWriter *bits, const BitWriter *other) {
    for (size_t at = 0; at < other->count; at += 8) {
        size_t left = other->count - at;
        bits_put(bits, other->bytes.data[at / 8], left < 8 ? (uint32_t)left : 8);
    }
}

uint32_t zigzag(int32_t value) {
    return value < 0 ? ~((uint32_t)value << 1) : (uint32_t)value << 1;
}

uint32_t greatest_common_divisor(uint32_t a, uint32_t b) {
    while (b != 0) {
        uint32_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return a;
}
