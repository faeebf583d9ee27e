/* Makes mip levels with a box filter, from only the texels that are shown. */
#include "mbj_pixels.h"
#include "mbj_private.h"

/* Beyond the image, its edge. */
static mbj_texel *texel_at(const mbj_image *image, int x, int y) {
    return image->texels + (size_t)mbj_limit(y, image->height - 1) * (size_t)image->width +
           mbj_limit(x, image->width - 1);
}

/* How much a texel's colour counts: hidden ones least, and then clear ones. */
static uint32_t color_weight(const mbj_texel *texel) {
    return texel->is_shown ? texel->rgba[MBJ_ALPHA] + 1U : 0;
}

/* The nearest root of a mean square, a bit at a time. */
static uint8_t root_of_mean(uint32_t squares, uint32_t weights) {
    uint32_t root = 0;
    for (uint32_t bit = 1 << 7; bit > 0; bit >>= 1) {
        uint32_t trial = root + bit;
        root = (trial * trial - trial) * weights < squares ? trial : root;
    }
    return (uint8_t)root;
}

/* Colours are averaged as their squares, which is near to linear light. */
static mbj_texel average_four(const mbj_image *image, int left, int top) {
    uint32_t squares[MBJ_RGB] = {0};
    uint32_t weights = 0;
    uint32_t count = 0;
    for (int i = 0; i < 4; i++) {
        const mbj_texel *texel = texel_at(image, left + i % 2, top + i / 2);
        uint32_t weight = color_weight(texel);
        for (int c = 0; c < MBJ_RGB; c++) {
            squares[c] += weight * texel->rgba[c] * texel->rgba[c];
        }
        weights += weight;
        count += texel->is_shown;
    }
    mbj_texel average = *texel_at(image, left, top);
    if (count > 0) {
        for (int c = 0; c < MBJ_RGB; c++) {
            average.rgba[c] = root_of_mean(squares[c], weights);
        }
        average.rgba[MBJ_ALPHA] = (uint8_t)((weights - count + count / 2) / count);
        average.is_shown = 1;
    }
    return average;
}

void mbj_downsample(const mbj_image *from, const mbj_image *to, int left, int top) {
    for (int y = 0; 2 * y < from->height && top + y < to->height; y++) {
        for (int x = 0; 2 * x < from->width && left + x < to->width; x++) {
            *texel_at(to, left + x, top + y) = average_four(from, 2 * x, 2 * y);
        }
    }
}

/* A bilinear filter mixes in the texels beside an edge, so they take the colour of the neighbour
 * that counts most. Hidden ones take its alpha too. */
static mbj_texel spread_texel(const mbj_image *image, int x, int y) {
    const mbj_texel *own = texel_at(image, x, y);
    const mbj_texel *best = own;
    for (int i = 0; i < 9 && color_weight(own) <= 1; i++) {
        const mbj_texel *neighbour = texel_at(image, x - 1 + i % 3, y - 1 + i / 3);
        best = color_weight(neighbour) > color_weight(best) ? neighbour : best;
    }
    mbj_texel texel = *best;
    texel.rgba[MBJ_ALPHA] = (own->is_shown ? own : best)->rgba[MBJ_ALPHA];
    return texel;
}

void mbj_gather_block(const mbj_image *mip, int left, int top, int *alpha_debt, mbj_block *block) {
    block->has_etc = block->has_holes = 0;
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        mbj_texel *texel = &block->texels[i];
        *texel = spread_texel(mip, left + i % MBJ_BLOCK_SIDE, top + i / MBJ_BLOCK_SIDE);
        /* Error diffusion keeps a cut-out's coverage, so foliage does not thin out with distance.
         */
        int alpha = texel->rgba[MBJ_ALPHA];
        if (alpha_debt && alpha > 0 && alpha < MBJ_SOLID) {
            texel->rgba[MBJ_ALPHA] = alpha + *alpha_debt > MBJ_SOLID / 2 ? MBJ_SOLID : 0;
            *alpha_debt += alpha - texel->rgba[MBJ_ALPHA];
        }
    }
}
