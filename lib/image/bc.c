/* A block of 4 x 4 texels holds two colours, and for each texel a choice among them and their
 * blends. BC2 and BC3 put eight bytes of alpha before that. */
#include "image/bc.h"

#include "image/packed.h"

enum { SIDE = 4, TEXELS = SIDE * SIDE, HALF_BYTES = 8 };

typedef struct {
    uint8_t texels[TEXELS][TEXEL_BYTES];
} Block;

static uint8_t blend(uint32_t from, uint32_t to, uint32_t step, uint32_t steps) {
    return (uint8_t)((from * (steps - step) + to * step) / steps);
}

static uint64_t take_u64(Cursor *cursor) {
    uint64_t low = cursor_u32(cursor);
    return low | (uint64_t)cursor_u32(cursor) << 32;
}

/* In BC1, ends that do not descend trade one blend for transparent black. */
static Block take_colors(BcKind kind, Cursor *cursor) {
    static const PackedFormat rgb565 = {16, {0xF800, 0x07E0, 0x001F}};
    Cursor ends = cursor_over(cursor_take(cursor, 2 * sizeof(uint16_t)));
    uint8_t colors[4 * TEXEL_BYTES] = {0};
    packed_decode(&rgb565, ends.bytes.data, 2, colors);
    uint32_t first = cursor_u16(&ends);
    uint32_t steps = kind == BC1 && first <= cursor_u16(&ends) ? 2 : 3;
    for (uint32_t step = 1; step < steps; step++) {
        for (uint32_t c = 0; c < TEXEL_BYTES; c++) {
            colors[(1 + step) * TEXEL_BYTES + c] =
                blend(colors[c], colors[TEXEL_BYTES + c], step, steps);
        }
    }
    Block block;
    size_t choices = cursor_u32(cursor);
    for (int t = 0; t < TEXELS; t++, choices >>= 2) {
        memcpy(block.texels[t], colors + (choices & 3) * TEXEL_BYTES, TEXEL_BYTES);
    }
    return block;
}

static void put_direct_alpha(uint64_t bits, Block *block) {
    for (int t = 0; t < TEXELS; t++, bits >>= 4) {
        block->texels[t][ALPHA] = (uint8_t)((bits & 0xF) * 0x11);
    }
}

/* Ends that do not descend trade two blends for clear and solid. */
static void put_blended_alpha(uint64_t bits, Block *block) {
    uint8_t alphas[8] = {(uint8_t)bits, (uint8_t)(bits >> 8), [6] = 0, [7] = SOLID};
    uint32_t steps = alphas[0] > alphas[1] ? 7 : 5;
    for (uint32_t step = 1; step < steps; step++) {
        alphas[1 + step] = blend(alphas[0], alphas[1], step, steps);
    }
    bits >>= 16;
    for (int t = 0; t < TEXELS; t++, bits >>= 3) {
        block->texels[t][ALPHA] = alphas[bits & 7];
    }
}

static Block take_block(BcKind kind, Cursor *cursor) {
    uint64_t alpha = kind == BC1 ? 0 : take_u64(cursor);
    Block block = take_colors(kind, cursor);
    if (kind == BC2) {
        put_direct_alpha(alpha, &block);
    } else if (kind == BC3) {
        put_blended_alpha(alpha, &block);
    }
    return block;
}

size_t bc_size(BcKind kind, uint32_t width, uint32_t height) {
    size_t blocks = (size_t)((width + SIDE - 1) / SIDE) * ((height + SIDE - 1) / SIDE);
    return blocks * (kind == BC1 ? HALF_BYTES : 2 * HALF_BYTES);
}

void bc_decode(BcKind kind, Cursor *cursor, const Image *image) {
    for (uint32_t top = 0; top < image->height; top += SIDE) {
        for (uint32_t left = 0; left < image->width; left += SIDE) {
            Block block = take_block(kind, cursor);
            for (uint32_t t = 0; t < TEXELS; t++) {
                uint32_t x = left + t % SIDE;
                uint32_t y = top + t / SIDE;
                if (x < image->width && y < image->height) {
                    memcpy(image_texel(image, x, y), block.texels[t], TEXEL_BYTES);
                }
            }
        }
    }
}
