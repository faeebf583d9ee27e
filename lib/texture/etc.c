/* Plain ETC1 images, block by block. */
#include "texture/codec.h"

#include <string.h>

/* Repeats the edge into a partial block, so that only real colours shape it. Returns whether the
 * texels are those that were there before. */
static bool gather_block(const Image *image, uint32_t left, uint32_t top, EtcTexel *texels) {
    bool is_same = true;
    for (uint32_t i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        uint32_t x = min_u32(left + i % MBJ_BLOCK_SIDE, image->width - 1);
        uint32_t y = min_u32(top + i / MBJ_BLOCK_SIDE, image->height - 1);
        for (int c = 0; c < MBJ_RGB; c++) {
            float value = image_texel(image, x, y)[c];
            is_same &= texels[i].rgb[c] == value;
            texels[i].rgb[c] = value;
        }
        texels[i].weight = 1;
    }
    return is_same;
}

static uint8_t *encode_mip(const Image *image, EtcEffort effort, uint8_t *bytes) {
    EtcTexel texels[MBJ_BLOCK_TEXELS] = {0};
    mbj_etc_block block;
    for (uint32_t top = 0; top < image->height; top += MBJ_BLOCK_SIDE) {
        for (uint32_t left = 0; left < image->width; left += MBJ_BLOCK_SIDE) {
            /* An atlas's empty space is one block over and over. */
            if (!gather_block(image, left, top, texels) || left == 0) {
                block = etc_fit(texels, effort);
            }
            mbj_store_etc(&block, bytes);
            bytes += MBJ_ETC_BYTES;
        }
    }
    return bytes;
}

void etc_encode(const Mips *mips, uint8_t *bytes) {
    for (uint32_t mip = 0; mip < mips->count; mip++) {
        bytes = encode_mip(&mips->images[mip], ETC_THOROUGH, bytes);
    }
}

Image etc_fit_quickly(Arena *arena, const Image *image) {
    size_t size = mip_size(PIXELS_ETC1, image->width, image->height);
    uint8_t *blocks = ARENA_NEW(arena, uint8_t, size);
    encode_mip(image, ETC_QUICK, blocks);
    return unpack_own(arena, PIXELS_ETC1, image, (Bytes){blocks, size});
}
