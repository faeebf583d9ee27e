/* Reads and writes blocks of 4 x 4 texels in each format that is not coded. */
#include "mbj_pixels.h"
#include "mbj_private.h"

/* Red, green, blue and alpha, from the top of a 16-bit word. */
static const uint8_t *channel_bits(mbj_pixel_format format) {
    static const uint8_t bits[][MBJ_RGBA] = {{5, 6, 5, 0}, {5, 5, 5, 1}, {4, 4, 4, 4}};
    return bits[format - MBJ_PIXELS_RGB565];
}

static size_t texel_number(const mbj_texture *mip, int x, int y) {
    return (size_t)y * (size_t)mip->width + (size_t)x;
}

static size_t block_number(const mbj_texture *mip, int left, int top) {
    size_t columns = ((size_t)mip->width + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE;
    return (size_t)top / MBJ_BLOCK_SIDE * columns + (size_t)left / MBJ_BLOCK_SIDE;
}

static void read_texel(const mbj_texture *mip, size_t number, uint8_t *rgba) {
    if (mip->format == MBJ_PIXELS_RGBA8 || mip->format == MBJ_PIXELS_PALETTE8) {
        const uint8_t *color = mip->palette ? mip->palette + mip->data[number] * MBJ_RGBA
                                            : mip->data + number * MBJ_RGBA;
        mbj_copy(rgba, color, MBJ_RGBA);
        return;
    }
    const uint8_t *bits = channel_bits(mip->format);
    uint32_t word = mbj_u16(mip->data + 2 * number);
    for (int c = MBJ_RGBA; c-- > 0; word >>= bits[c]) {
        uint32_t most = (1U << bits[c]) - 1;
        rgba[c] =
            (uint8_t)(most ? ((word & most) * MBJ_FULL + most / 2) / most : (uint32_t)MBJ_SOLID);
    }
}

void mbj_read_block(const mbj_texture *mip, int left, int top, mbj_block *block) {
    block->has_etc = mip->format == MBJ_PIXELS_ETC1;
    block->has_holes = 0;
    if (block->has_etc) {
        mbj_copy(block->etc, mip->data + block_number(mip, left, top) * MBJ_ETC_BYTES,
                 MBJ_ETC_BYTES);
    }
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        mbj_texel *texel = &block->texels[i];
        texel->rgba[MBJ_ALPHA] = MBJ_SOLID;
        texel->is_shown = 1;
        if (!block->has_etc) {
            int x = mbj_limit(left + i % MBJ_BLOCK_SIDE, mip->width - 1);
            int y = mbj_limit(top + i / MBJ_BLOCK_SIDE, mip->height - 1);
            read_texel(mip, texel_number(mip, x, y), texel->rgba);
        }
    }
}

void mbj_fill_colors(mbj_block *block) {
    if (block->has_etc) {
        mbj_decode_etc(block->etc, block->has_holes, block->texels);
        block->has_etc = 0;
    }
}

static void write_texel(mbj_pixel_format format, const uint8_t *rgba, uint8_t *pixels,
                        size_t number) {
    if (format == MBJ_PIXELS_RGBA8) {
        mbj_copy(pixels + number * MBJ_RGBA, rgba, MBJ_RGBA);
        return;
    }
    const uint8_t *bits = channel_bits(format);
    uint32_t word = 0;
    for (int c = 0; c < MBJ_RGBA; c++) {
        word = word << bits[c] | (rgba[c] * ((1U << bits[c]) - 1) + MBJ_FULL / 2) / MBJ_FULL;
    }
    pixels[2 * number] = (uint8_t)word;
    pixels[2 * number + 1] = (uint8_t)(word >> 8);
}

static void write_etc(const mbj_texture *mip, uint8_t *pixels, size_t number, mbj_block *block) {
    int takes_holes = mip->format == MBJ_PIXELS_ETC2_RGB_A1;
    if (block->has_holes && !takes_holes) {
        mbj_fill_colors(block);
    }
    pixels += number * MBJ_ETC_BYTES;
    if (mip->format == MBJ_PIXELS_ETC2_RGBA) { /* each block of colour follows one of alpha */
        pixels += number * MBJ_ETC_BYTES;
        mbj_encode_eac(block->texels, pixels);
        pixels += MBJ_ETC_BYTES;
    }
    if (block->has_etc) {
        mbj_copy(pixels, block->etc, MBJ_ETC_BYTES);
    } else {
        mbj_encode_etc(block->texels, takes_holes, pixels);
    }
}

void mbj_write_block(const mbj_texture *mip, uint8_t *pixels, int left, int top, mbj_block *block) {
    if (mip->format > MBJ_PIXELS_RGBA4444) {
        write_etc(mip, pixels, block_number(mip, left, top), block);
        return;
    }
    mbj_fill_colors(block);
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        int x = left + i % MBJ_BLOCK_SIDE;
        int y = top + i / MBJ_BLOCK_SIDE;
        if (x < mip->width && y < mip->height) {
            write_texel(mip->format, block->texels[i].rgba, pixels, texel_number(mip, x, y));
        }
    }
}
