/* Finds a texture's mip level in the file, and says how to upload it. */
#include "mbj_pixels.h"
#include "mbj_private.h"

enum {
    GL_RGB_FORMAT = 0x1907,
    GL_RGBA_FORMAT = 0x1908,
    GL_ETC1 = 0x8D64,
    GL_ETC2_RGB = 0x9274,
    GL_ETC2_RGB_A1 = 0x9276,
    GL_ETC2_RGBA = 0x9278,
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

/* PNG and compact textures have no bytes that a level could be found in. */
static const pixel_layout layouts[MBJ_PIXEL_FORMATS] = {
    {GL_RGBA_FORMAT, GL_BYTES, 1, 4},
    {GL_RGB_FORMAT, GL_SHORT_565, 1, 2},
    {GL_RGBA_FORMAT, GL_SHORT_5551, 1, 2},
    {GL_RGBA_FORMAT, GL_SHORT_4444, 1, 2},
    {0, 0, 1, 1},
    {GL_ETC1, 0, 4, 8},
    {GL_ASTC_4X4, 0, 4, 16},
    {GL_ASTC_6X6, 0, 6, 16},
    {GL_ASTC_8X8, 0, 8, 16},
    {0, 0, 1, 0},
    {0, 0, 1, 0},
    {GL_ETC2_RGB, 0, 4, 8},
    {GL_ETC2_RGBA, 0, 4, 16},
    {GL_ETC2_RGB_A1, 0, 4, 8},
};

void mbj_halve_sides(int *width, int *height) {
    *width >>= *width > 1;
    *height >>= *height > 1;
}

uint32_t mbj_mip_bytes(const mbj_texture *texture) {
    const pixel_layout *layout = &layouts[texture->format];
    uint32_t columns = (uint32_t)(texture->width - 1) / layout->block_side + 1;
    uint32_t rows = (uint32_t)(texture->height - 1) / layout->block_side + 1;
    return columns * rows * layout->block_bytes;
}

void mbj_set_pixel_format(mbj_texture *texture, mbj_pixel_format format) {
    texture->format = format;
    texture->gl_format = layouts[format].gl_format;
    texture->gl_type = layouts[format].gl_type;
}

uint32_t mbj_formats_from_gl(const int32_t *compressed_formats, int count) {
    uint32_t formats = 0;
    for (int format = 0; format < MBJ_PIXEL_FORMATS; format++) {
        int is_taken = layouts[format].gl_type != 0;
        for (int i = 0; i < count && layouts[format].gl_format; i++) {
            is_taken |= compressed_formats[i] == layouts[format].gl_format;
        }
        formats |= is_taken ? MBJ_FORMAT_BIT(format) : 0;
    }
    return formats;
}

int mbj_next_texture_level(mbj_texture *texture) {
    texture->data += texture->size;
    texture->chain_size -= texture->size;
    mbj_halve_sides(&texture->width, &texture->height);
    texture->size = mbj_mip_bytes(texture);
    return ++texture->level < texture->level_count && texture->size > 0 &&
           texture->size <= texture->chain_size;
}

/* Steps from the whole texture to one mip. */
static mbj_result find_mip(mbj_texture *texture, int mip) {
    uint32_t start = texture->palette ? MBJ_PALETTE_BYTES : 0;
    uint32_t size = mbj_mip_bytes(texture);
    if (size == 0) {
        return mip == 0 ? MBJ_OK : MBJ_ERROR_NOT_FOUND;
    }
    if (start + size > texture->size) {
        return MBJ_ERROR_DAMAGED;
    }
    texture->data += start;
    texture->chain_size -= start;
    texture->size = size;
    while (texture->level < mip) {
        if (!mbj_next_texture_level(texture)) {
            return MBJ_ERROR_DAMAGED;
        }
    }
    return MBJ_OK;
}

mbj_result mbj_get_texture(const mbj_file *file, int index, int level, mbj_texture *texture) {
    const uint8_t *record = mbj_record(file, MBJ_CHUNK_TEXTURES, MBJ_TEXTURE_BYTES, index);
    if (!record || !mbj_is_index(level, record[MBJ_TEXTURE_MIP_COUNT_AT])) {
        return MBJ_ERROR_NOT_FOUND;
    }
    if (record[MBJ_TEXTURE_FORMAT_AT] > MBJ_PIXELS_COMPACT) {
        return MBJ_ERROR_NEWER;
    }
    mbj_span pixels = mbj_chunk(file, MBJ_CHUNK_PIXELS);
    uint32_t offset = mbj_u32(record + MBJ_TEXTURE_OFFSET_AT);
    texture->name = mbj_string(file, mbj_u32(record + MBJ_TEXTURE_NAME_AT));
    mbj_set_pixel_format(texture, (mbj_pixel_format)record[MBJ_TEXTURE_FORMAT_AT]);
    texture->width = (int)mbj_u16(record + MBJ_TEXTURE_WIDTH_AT);
    texture->height = (int)mbj_u16(record + MBJ_TEXTURE_HEIGHT_AT);
    texture->level_count = record[MBJ_TEXTURE_MIP_COUNT_AT];
    texture->repeats = record[MBJ_TEXTURE_FLAGS_AT] & MBJ_TEXTURE_REPEATS;
    texture->level = 0;
    texture->size = texture->chain_size = mbj_u32(record + MBJ_TEXTURE_SIZE_AT);
    uint32_t sides = (uint32_t)((texture->width - 1) | (texture->height - 1));
    if (offset > pixels.size || texture->size > pixels.size - offset ||
        sides >= MBJ_MAX_TEXTURE_SIDE || texture->level_count > MBJ_MAX_MIPS) {
        return MBJ_ERROR_DAMAGED;
    }
    texture->data = pixels.data + offset;
    texture->palette = texture->format == MBJ_PIXELS_PALETTE8 ? texture->data : NULL;
    return find_mip(texture, level);
}
