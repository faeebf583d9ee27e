/* `low` is the part of the code that lies below the bytes written so far, and a carry out of it
 * runs back through them. */
#include "base/range_encoder.h"

enum { LEAST_RANGE = 1 << 24 };

static void put_top_byte(RangeEncoder *encoder) {
    buffer_u8(&encoder->bytes, (uint8_t)(encoder->low >> 24));
    encoder->low <<= 8;
}

static void raise_low(RangeEncoder *encoder, uint32_t amount) {
    encoder->low += amount;
    if (encoder->low < amount) {
        size_t at = encoder->bytes.size;
        while (++encoder->bytes.data[--at] == 0) {
        }
    }
}

RangeEncoder range_begin(Arena *arena) {
    return (RangeEncoder){.bytes.arena = arena, .range = UINT32_MAX};
}

void range_put(RangeEncoder *encoder, uint32_t probability, int precision, int bit) {
    uint32_t bound = (encoder->range >> precision) * probability;
    raise_low(encoder, bit ? 0 : bound);
    encoder->range = bit ? bound : encoder->range - bound;
    for (; encoder->range < LEAST_RANGE; encoder->range <<= 8) {
        put_top_byte(encoder);
    }
}

/* The range holds a value that is zero below its top byte. */
Bytes range_finish_before_zeros(RangeEncoder *encoder, size_t header_bytes) {
    raise_low(encoder, LEAST_RANGE - 1);
    put_top_byte(encoder);
    while (encoder->bytes.size > header_bytes &&
           encoder->bytes.data[encoder->bytes.size - 1] == 0) {
        encoder->bytes.size--;
    }
    return buffer_bytes(&encoder->bytes);
}

/* Every value that starts with the last bytes must lie within the range. Two are always enough. */
Bytes range_finish(RangeEncoder *encoder) {
    uint32_t slack = (0U - encoder->low) % LEAST_RANGE;
    bool needs_two = encoder->range - slack < LEAST_RANGE;
    raise_low(encoder, needs_two ? slack % (LEAST_RANGE >> 8) : slack);
    put_top_byte(encoder);
    if (needs_two) {
        put_top_byte(encoder);
    }
    return buffer_bytes(&encoder->bytes);
}
