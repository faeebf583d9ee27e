#include "image/packed.h"

typedef struct {
    uint32_t mask, shift, bits;
} Field;

static Field field_of(uint32_t mask) {
    Field field = {.mask = mask};
    for (; mask && !(mask & 1); mask >>= 1) {
        field.shift++;
    }
    for (; mask; mask >>= 1) {
        field.bits++;
    }
    return field;
}

/* A narrow field repeats its bits, as it does on a GPU. A wide one keeps its top eight. */
static uint8_t field_value(Field field, uint32_t pixel) {
    uint32_t value = (pixel & field.mask) >> field.shift;
    uint32_t bits = field.bits;
    for (; bits < 8; bits *= 2) {
        value |= value << bits;
    }
    return (uint8_t)(value >> (bits - 8));
}

bool packed_is_valid(const PackedFormat *format) {
    const uint32_t *masks = format->masks;
    return format->bits % 8 == 0 && format->bits >= 8 && format->bits <= 32 &&
           (masks[0] | masks[1] | masks[2] | masks[ALPHA]) != 0;
}

void packed_decode(const PackedFormat *format, const uint8_t *row, uint32_t count, uint8_t *rgba) {
    static const uint8_t absent[TEXEL_BYTES] = {0, 0, 0, SOLID};
    Field fields[TEXEL_BYTES];
    for (int c = 0; c < TEXEL_BYTES; c++) {
        fields[c] = field_of(format->masks[c]);
    }
    for (uint32_t x = 0; x < count; x++) {
        uint32_t pixel = 0;
        for (uint32_t shift = 0; shift < format->bits; shift += 8) {
            pixel |= (uint32_t)*row++ << shift;
        }
        for (int c = 0; c < TEXEL_BYTES; c++) {
            *rgba++ = fields[c].bits ? field_value(fields[c], pixel) : absent[c];
        }
    }
}
