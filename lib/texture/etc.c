/* ETC1 through Android's library, block by block. */
#include "texture/codec.h"

#include <ETC1/etc1.h>
#include <string.h>

enum { SIDE = 4, RGB_BYTES = 3, ALL_TEXELS = 0xFFFF };

/* Repeats the edge into a partial block: the library's mask would darken its average colour. */
static void gather_block(const Image *image, uint32_t left, uint32_t top, uint8_t *rgb) {
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        uint32_t x = min_u32(left + i % SIDE, image->width - 1);
        uint32_t y = min_u32(top + i / SIDE, image->height - 1);
        memcpy(rgb + i * RGB_BYTES, image_texel(image, x, y), RGB_BYTES);
    }
}

static uint8_t *encode_level(const Image *image, uint8_t *bytes) {
    uint8_t rgb[ETC1_DECODED_BLOCK_SIZE];
    uint8_t previous[ETC1_DECODED_BLOCK_SIZE];
    for (uint32_t top = 0; top < image->height; top += SIDE) {
        for (uint32_t left = 0; left < image->width; left += SIDE) {
            gather_block(image, left, top, rgb);
            /* An atlas's empty space is one block over and over. */
            if (left > 0 && memcmp(rgb, previous, sizeof rgb) == 0) {
                memcpy(bytes, bytes - ETC1_ENCODED_BLOCK_SIZE, ETC1_ENCODED_BLOCK_SIZE);
            } else {
                etc1_encode_block(rgb, ALL_TEXELS, bytes);
                memcpy(previous, rgb, sizeof rgb);
            }
            bytes += ETC1_ENCODED_BLOCK_SIZE;
        }
    }
    return bytes;
}

void etc_encode(const Levels *levels, uint8_t *bytes) {
    for (uint32_t level = 0; level < levels->count; level++) {
        bytes = encode_level(&levels->images[level], bytes);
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
            uint8_t rgb[ETC1_DECODED_BLOCK_SIZE];
            etc1_decode_block(bytes, rgb);
            scatter_block(rgb, left, top, image);
            bytes += ETC1_ENCODED_BLOCK_SIZE;
        }
    }
}
