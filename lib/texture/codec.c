/* The sizes of stored images. */
#include "texture/codec.h"

Block format_block(PixelFormat format) {
    static const Block blocks[] = {
        [PIXELS_RGBA8] = {1, 4},     [PIXELS_RGB565] = {1, 2},    [PIXELS_RGBA5551] = {1, 2},
        [PIXELS_RGBA4444] = {1, 2},  [PIXELS_PALETTE8] = {1, 1},  [PIXELS_ETC1] = {4, 8},
        [PIXELS_ASTC_4X4] = {4, 16}, [PIXELS_ASTC_6X6] = {6, 16}, [PIXELS_ASTC_8X8] = {8, 16},
        [PIXELS_PNG] = {1, 0},       [PIXELS_COMPACT] = {1, 0},
    };
    return blocks[format];
}

bool format_is_astc(PixelFormat format) {
    return format >= PIXELS_ASTC_4X4 && format <= PIXELS_ASTC_8X8;
}

size_t mip_size(PixelFormat format, uint32_t width, uint32_t height) {
    Block block = format_block(format);
    size_t columns = (width + block.side - 1) / block.side;
    size_t rows = (height + block.side - 1) / block.side;
    return columns * rows * block.bytes;
}

uint32_t mip_side(uint32_t side, uint32_t mip) {
    return max_u32(side >> mip, 1);
}

size_t stored_size(PixelFormat format, uint32_t width, uint32_t height, uint32_t mip) {
    size_t size = format == PIXELS_PALETTE8 ? PALETTE_BYTES : 0;
    for (uint32_t earlier = 0; earlier < mip; earlier++) {
        size += mip_size(format, mip_side(width, earlier), mip_side(height, earlier));
    }
    return size;
}
