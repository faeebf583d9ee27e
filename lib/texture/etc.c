/* ETC1 images, block by block. */
#include "texture/codec.h"
#include "texture/etc_block.h"

#include <string.h>

enum { SIDE = 4, RGB_BYTES = 3 };

/* Repeats the edge into a partial block, so that only real colours shape it. */
static void gather_block(const Image *image, uint32_t left, uint32_t top, uint8_t *rgb) {
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        uint32_t x = min_u32(left + i % SIDE, image->width - 1);
        uint32_t y = min_u32(top + i / SIDE, image->height - 1);
        memcpy(rgb + i * RGB_BYTES, image_texel(image, x, y), RGB_BYTES);
    }
}

static uint8_t *encode_mip(const Image *image, uint8_t *bytes) {
    uint8_t rgb[ETC_RGB_BYTES];
    uint8_t previous[ETC_RGB_BYTES];
    for (uint32_t top = 0; top < image->height; top += SIDE) {
        for (uint32_t left = 0; left < image->width; left += SIDE) {
            gather_block(image, left, top, rgb);
            /* An atlas's empty space is one block over and over. */
            if (left > 0 && memcmp(rgb, previous, sizeof rgb) == 0) {
                memcpy(bytes, bytes - ETC_BLOCK_BYTES, ETC_BLOCK_BYTES);
            } else {
                etc_encode_block(rgb, bytes);
                memcpy(previous, rgb, sizeof rgb);
            }
            bytes += ETC_BLOCK_BYTES;
        }
    }
    return bytes;
}

void etc_encode(const Mips *mips, uint8_t *bytes) {
    for (uint32_t mip = 0; mip < mips->count; mip++) {
        bytes = encode_mip(&mips->images[mip], bytes);
    }
}

static void scatter_block(const uint8_t *rgb, uint32_t left, uint32_t top, Image *image) {
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        uint32_t x = left + i % SIDE;
        uint32_t y = top + i / SIDE;
        if (x < image->width && y < image->height) {
            uint8_t *texel = image_texel(image, x, y);
            memcpy(texel, rgb + i * RGB_BYTES, RGB_BYTES);
            texel[ALPHA] = SOLID;
        }
    }
}

void etc_decode(const uint8_t *bytes, Image *image) {
    for (uint32_t top = 0; top < image->height; top += SIDE) {
        for (uint32_t left = 0; left < image->width; left += SIDE) {
            uint8_t rgb[ETC_RGB_BYTES];
            etc_decode_block(bytes, rgb);
            scatter_block(rgb, left, top, image);
            bytes += ETC_BLOCK_BYTES;
        }
    }
}
