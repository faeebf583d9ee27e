/* Level 0 is stored, so it must match exactly. The runtime makes the other mip levels, and encodes
 * for a GPU, as it sees fit. */
#include "game.h"

enum { GL_ETC1 = 0x8D64, GL_ETC2_RGB = 0x9274, GL_ETC2_RGB_A1 = 0x9276, GL_ETC2_RGBA = 0x9278 };

static mbj_texture unpack(const mbj_texture *stored, uint32_t formats) {
    size_t bytes = mbj_unpack_texture_bytes(stored, formats);
    mbj_texture texture;
    REQUIRE(mbj_unpack_texture(stored, formats, allocate(bytes), bytes, &texture) == MBJ_OK);
    REQUIRE(formats & MBJ_FORMAT_BIT(texture.format));
    REQUIRE(texture.width == stored->width && texture.height == stored->height);
    return texture;
}

/* Clear texels may hold any colour, so each counts by its alpha. */
static void state_mean_color(const mbj_texture *mip) {
    double mean[4] = {0};
    int count = mip->width * mip->height;
    for (const uint8_t *texel = mip->data; texel < mip->data + mip->size; texel += 4) {
        for (int channel = 0; channel < 3; channel++) {
            mean[channel] += texel[channel] * texel[3] / 255.0 / count;
        }
        mean[3] += (double)texel[3] / count;
    }
    fact_near(" mean of mip 1", mean, 4, 12);
}

static void state_gpu(const mbj_texture *stored, const int32_t *compressed_formats, int count) {
    mbj_texture mip = unpack(stored, mbj_formats_from_gl(compressed_formats, count));
    fact(" with %d compressed formats: format %d gl %04x %04x bytes %u of %u", count,
         (int)mip.format, mip.gl_format, mip.gl_type, mip.size, mip.chain_size);
    uint32_t left = mip.chain_size;
    int level = 0;
    do {
        REQUIRE(mip.level == level++ && mip.chain_size == left);
        left -= mip.size;
    } while (mbj_next_texture_level(&mip));
    REQUIRE(level == stored->level_count && left == 0);
}

void state_unpacked_texture(const mbj_file *file, int index) {
    mbj_texture stored;
    REQUIRE(mbj_get_texture(file, index, 0, &stored) == MBJ_OK);
    fact("texture %s format %d sides %d %d levels %d repeats %d", stored.name, (int)stored.format,
         stored.width, stored.height, stored.level_count, stored.repeats);

    mbj_texture rgba = unpack(&stored, MBJ_FORMAT_BIT(MBJ_PIXELS_RGBA8));
    fact(" texels %08x", crc_of_bytes(rgba.data, rgba.size));
    if (mbj_next_texture_level(&rgba)) {
        state_mean_color(&rgba);
    }
    state_gpu(&stored, NULL, 0);
    state_gpu(&stored, (int32_t[]){GL_ETC1}, 1);
    state_gpu(&stored, (int32_t[]){GL_ETC2_RGB, GL_ETC2_RGB_A1, GL_ETC2_RGBA}, 3);
}
