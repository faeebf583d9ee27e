/* Finds a texture's mip level in the file, and says how to upload it. */
#include "mbj_private.h"

enum {
    GL_RGB_FORMAT = 0x1907,
    GL_RGBA_FORMAT = 0x1908,
    GL_ETC1 = 0x8D64,
    GL_ASTC_4X4 = 0x93B0,
    GL_ASTC_6X6 = 0x93B4,
    GL_ASTC_8X8 = 0x93B7,
    GL_BYTES = 0x1401,
    GL_SHORT_4444 = 0x8033,
    GL_SHORT_5551 = 0x8034,
    GL_SHORT_565 = 0x8363
};

typedef struct pixel_layout {
    uint16_t gl_format, gl_type;
    uint8_t block_side, block_bytes;
} pixel_layout;

static const pixel_layout layouts[MBJ_PIXELS_PNG + 1] = {{GL_RGBA_FORMAT, GL_BYTES, 1, 4},
                                                         {GL_RGB_FORMAT, GL_SHORT_565, 1, 2},
                                                         {GL_RGBA_FORMAT, GL_SHORT_5551, 1, 2},
                                                         {GL_RGBA_FORMAT, GL_SHORT_4444, 1, 2},
                                                         {0, 0, 1, 1},
                                                         {GL_ETC1, 0, 4, 8},
                                                         {GL_ASTC_4X4, 0, 4, 16},
                                                         {GL_ASTC_6X6, 0, 6, 16},
                                                         {GL_ASTC_8X8, 0, 8, 16},
                                                         {0, 0, 1, 0}};

static int halve(int side) {
    return side > 1 ? side >> 1 : 1;
}

static uint32_t mip_bytes(const mbj_texture *texture) {
    const pixel_layout *layout = &layouts[texture->format];
    uint32_t columns = (uint32_t)(texture->width - 1) / layout->block_side + 1;
    uint32_t rows = (uint32_t)(texture->height - 1) / layout->block_side + 1;
    return columns * rows * layout->block_bytes;
}

/* Steps from the whole texture to one mip. Returns 0 if it leaves the texture's bytes. */
static int find_mip(mbj_texture *texture, int mip) {
    uint32_t start = texture->palette ? MBJ_PALETTE_BYTES : 0;
    for (; mip > 0; mip--) {
        start += mip_bytes(texture);
        texture->width = halve(texture->width);
        texture->height = halve(texture->height);
    }
    uint32_t size = mip_bytes(texture);
    if (start + size > texture->size) {
        return 0;
    }
    texture->data += start;
    texture->size = size;
    return 1;
}

mbj_result mbj_get_texture(const mbj_file *file, int index, int level, mbj_texture *texture) {
    const uint8_t *record = mbj_record(file, MBJ_CHUNK_TEXTURES, MBJ_TEXTURE_BYTES, index);
    if (!record || !mbj_is_index(level, record[MBJ_TEXTURE_MIP_COUNT_AT])) {
        return MBJ_ERROR_NOT_FOUND;
    }
    if (record[MBJ_TEXTURE_FORMAT_AT] > MBJ_PIXELS_PNG) {
        return MBJ_ERROR_NEWER;
    }
    mbj_span pixels = mbj_chunk(file, MBJ_CHUNK_PIXELS);
    uint32_t offset = mbj_u32(record + MBJ_TEXTURE_OFFSET_AT);
    texture->name = mbj_string(file, mbj_u32(record + MBJ_TEXTURE_NAME_AT));
    texture->format = (mbj_pixel_format)record[MBJ_TEXTURE_FORMAT_AT];
    texture->width = (int)mbj_u16(record + MBJ_TEXTURE_WIDTH_AT);
    texture->height = (int)mbj_u16(record + MBJ_TEXTURE_HEIGHT_AT);
    texture->level_count = record[MBJ_TEXTURE_MIP_COUNT_AT];
    texture->repeats = record[MBJ_TEXTURE_FLAGS_AT] & MBJ_TEXTURE_REPEATS;
    texture->gl_format = layouts[texture->format].gl_format;
    texture->gl_type = layouts[texture->format].gl_type;
    texture->size = mbj_u32(record + MBJ_TEXTURE_SIZE_AT);
    uint32_t sides = (uint32_t)((texture->width - 1) | (texture->height - 1));
    if (offset > pixels.size || texture->size > pixels.size - offset ||
        sides >= MBJ_MAX_TEXTURE_SIDE || texture->level_count > MBJ_MAX_MIPS) {
        return MBJ_ERROR_DAMAGED;
    }
    texture->data = pixels.data + offset;
    texture->palette = texture->format == MBJ_PIXELS_PALETTE8 ? texture->data : NULL;
    return texture->format == MBJ_PIXELS_PNG || find_mip(texture, level) ? MBJ_OK
                                                                         : MBJ_ERROR_DAMAGED;
}
