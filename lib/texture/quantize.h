/* Choosing a few colours to stand for many. */
#ifndef TEXTURE_QUANTIZE_H
#define TEXTURE_QUANTIZE_H

#include "texture/codec.h"

typedef struct {
    uint8_t rgba[TEXEL_BYTES];
    uint32_t weight;
} Swatch;

/* Sorted by green, which bounds the search for the nearest. */
typedef struct {
    uint8_t colors[PALETTE_ENTRIES][TEXEL_BYTES];
    uint32_t count;
} Palette;

/* Adds at most `room` colours for the distinct `swatches`, which it reorders: the swatches
 * themselves if they fit. The palette must have that room. */
void palette_extend(Palette *palette, Swatch *swatches, uint32_t count, uint32_t room);

/* The palette must not be empty. */
uint32_t palette_nearest(const Palette *palette, const uint8_t *rgba);

#endif
