/* Checks a stored image's description against its bytes, then hands one mip to its codec. */
#include "image/file.h"
#include "texture/codec.h"

#include <assert.h>

static const char *description_fault(const StoredImage *stored, uint32_t mip) {
    if ((uint32_t)stored->format > PIXELS_COMPACT) {
        return "its pixel format is unknown";
    }
    if (min_u32(stored->width, stored->height) == 0 ||
        max_u32(stored->width, stored->height) > LIMIT_IMAGE_SIDE) {
        return "its size is zero or beyond the limit";
    }
    bool is_png = stored->format == PIXELS_PNG;
    if (mip >= stored->mip_count || mip >= (is_png ? 1 : MOST_MIPS)) {
        return "it has no such mip";
    }
    if (stored->bytes.size < stored_size(stored->format, stored->width, stored->height, mip + 1)) {
        return "its texels end early";
    }
    return NULL;
}

static bool png_decode(Job *job, const char *path, Bytes bytes, Image *image) {
    if (!image_is_png_of_size(bytes, image->width, image->height)) {
        return job_fail(job, path, "a texture is not a PNG image of its stated size");
    }
    ArenaMark mark = arena_mark(job->arena);
    Image decoded;
    if (!image_decode(job, path, bytes, &decoded)) {
        job_clear_error(job);
        return job_fail(job, path, "a texture's PNG image is damaged");
    }
    memcpy(image->rgba, decoded.rgba, image_texel_count(image) * TEXEL_BYTES);
    arena_rewind(job->arena, mark);
    return true;
}

/* One mip of any format but ASTC and PNG. The image's description must have been checked. */
static mbj_result unpack_with_runtime(Arena *arena, const StoredImage *stored, uint32_t mip,
                                      Image *image) {
    size_t palette_bytes = stored->format == PIXELS_PALETTE8 ? PALETTE_BYTES : 0;
    mbj_texture texture = {.format = (mbj_pixel_format)stored->format,
                           .width = (int)stored->width,
                           .height = (int)stored->height,
                           .level_count = (int)mip + 1,
                           .data = stored->bytes.data + palette_bytes,
                           .palette = palette_bytes ? stored->bytes.data : NULL,
                           .chain_size = (uint32_t)(stored->bytes.size - palette_bytes)};
    texture.size = stored->format == PIXELS_COMPACT ? texture.chain_size : mbj_mip_bytes(&texture);

    const uint32_t formats = MBJ_FORMAT_BIT(MBJ_PIXELS_RGBA8);
    size_t bytes = mbj_unpack_texture_bytes(&texture, formats);
    uint8_t *memory = arena_alloc(arena, bytes, 1);
    mbj_texture unpacked;
    mbj_result result = mbj_unpack_texture(&texture, formats, memory, bytes, &unpacked);
    if (result != MBJ_OK) {
        return result;
    }
    for (uint32_t earlier = 0; earlier < mip; earlier++) {
        mbj_next_texture_level(&unpacked);
    }
    uint8_t *rgba = bytes ? memory + (unpacked.data - memory)
                          : ARENA_COPY(arena, uint8_t, unpacked.data, unpacked.size);
    *image = (Image){(uint32_t)unpacked.width, (uint32_t)unpacked.height, rgba};
    return MBJ_OK;
}

Image unpack_own(Arena *arena, PixelFormat format, const Image *source, Bytes bytes) {
    StoredImage stored = {format, source->width, source->height, .mip_count = 1, .bytes = bytes};
    Image unpacked = {0};
    bool is_unpacked = unpack_with_runtime(arena, &stored, 0, &unpacked) == MBJ_OK;
    assert(is_unpacked);
    (void)is_unpacked;
    return unpacked;
}

bool texture_decode(Job *job, Arena *arena, const char *path, const StoredImage *stored,
                    uint32_t mip, Image *image) {
    const char *fault = description_fault(stored, mip);
    if (fault) {
        return job_fail(job, path, "texture of %u x %u, mip %u: %s", stored->width, stored->height,
                        mip, fault);
    }
    PixelFormat format = stored->format;
    if (format != PIXELS_PNG && !format_is_astc(format)) {
        mbj_result result = unpack_with_runtime(arena, stored, mip, image);
        return result == MBJ_OK || job_fail(job, path, "texture of %u x %u: %s", stored->width,
                                            stored->height, mbj_result_text(result));
    }
    *image = image_blank(arena, mip_side(stored->width, mip), mip_side(stored->height, mip));
    size_t start = stored_size(format, stored->width, stored->height, mip);
    return format == PIXELS_PNG ? png_decode(job, path, stored->bytes, image)
                                : astc_decode(job, path, format, stored->bytes.data + start, image);
}
