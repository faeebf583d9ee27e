/* Blends the four texels whose middles lie around a point. */
#include "preview/sampler.h"

typedef struct {
    size_t before, after;
    float share;
} TexelPair;

static TexelPair find_texels(float coordinate, uint32_t side, bool repeats) {
    if (repeats) {
        coordinate -= floorf(coordinate);
    }
    float place = clamp_unit(coordinate) * (float)side + 0.5F;
    uint32_t after = (uint32_t)place;
    TexelPair pair = {after - 1, after, place - (float)after};
    if (after == 0) {
        pair.before = repeats ? side - 1 : 0;
    }
    if (after == side) {
        pair.after = repeats ? 0 : side - 1;
    }
    return pair;
}

static float blend_pair(const uint8_t *row, TexelPair across) {
    float before = row[4 * across.before];
    return before + ((float)row[4 * across.after] - before) * across.share;
}

void sample_texture(const Image *texture, bool repeats, float u, float v, float rgba[4]) {
    TexelPair across = find_texels(u, texture->width, repeats);
    TexelPair down = find_texels(v, texture->height, repeats);
    const uint8_t *upper_row = &texture->rgba[4 * down.before * texture->width];
    const uint8_t *lower_row = &texture->rgba[4 * down.after * texture->width];
    for (int channel = 0; channel < 4; channel++) {
        float upper = blend_pair(upper_row + channel, across);
        float lower = blend_pair(lower_row + channel, across);
        rgba[channel] = (upper + (lower - upper) * down.share) * (1.0F / UINT8_MAX);
    }
}
