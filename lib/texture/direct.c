/* Formats with a few bits per channel, each rounded to the nearest step. */
#include "texture/codec.h"

#include <string.h>

/* Red, green, blue and alpha, from the top of a 16-bit word. */
static const uint32_t CHANNEL_BITS[][TEXEL_BYTES] = {
    [PIXELS_RGB565] = {5, 6, 5, 0},
    [PIXELS_RGBA5551] = {5, 5, 5, 1},
    [PIXELS_RGBA4444] = {4, 4, 4, 4},
};

static void pack_words(const uint32_t *bits, const Image *image, uint8_t *bytes) {
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint32_t word = 0;
        for (size_t c = 0; c < TEXEL_BYTES; c++) {
            uint32_t top = (1U << bits[c]) - 1;
            word = word << bits[c] | (image->rgba[i * TEXEL_BYTES + c] * top + SOLID / 2) / SOLID;
        }
        bytes[2 * i] = (uint8_t)word;
        bytes[2 * i + 1] = (uint8_t)(word >> 8);
    }
}

void direct_encode(PixelFormat format, const Mips *mips, uint8_t *bytes) {
    for (const Image *image = mips->images; image < mips->images + mips->count; image++) {
        size_t size = mip_size(format, image->width, image->height);
        if (format == PIXELS_RGBA8) {
            memcpy(bytes, image->rgba, size);
        } else {
            pack_words(CHANNEL_BITS[format], image, bytes);
        }
        bytes += size;
    }
}
