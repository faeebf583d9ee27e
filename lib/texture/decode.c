/* Checks a stored image's description against its bytes, then hands one mip to its codec. */
#include "image/file.h"
#include "texture/codec.h"

static const char *description_fault(const StoredImage *stored, uint32_t mip) {
    if ((uint32_t)stored->format > PIXELS_PNG) {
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
    if (!is_png &&
        stored->bytes.size < stored_size(stored->format, stored->width, stored->height, mip + 1)) {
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

bool texture_decode(Job *job, Arena *arena, const char *path, const StoredImage *stored,
                    uint32_t mip, Image *image) {
    const char *fault = description_fault(stored, mip);
    if (fault) {
        return job_fail(job, path, "texture of %u x %u, mip %u: %s", stored->width, stored->height,
                        mip, fault);
    }
    PixelFormat format = stored->format;
    *image = image_blank(arena, mip_side(stored->width, mip), mip_side(stored->height, mip));
    if (format == PIXELS_PNG) {
        return png_decode(job, path, stored->bytes, image);
    }
    const uint8_t *bytes =
        stored->bytes.data + stored_size(format, stored->width, stored->height, mip);
    if (format_is_astc(format)) {
        return astc_decode(job, path, format, bytes, image);
    }
    if (format == PIXELS_ETC1) {
        etc_decode(bytes, image);
    } else if (format == PIXELS_PALETTE8) {
        palette_decode(stored->bytes.data, bytes, image);
    } else {
        direct_decode(format, bytes, image);
    }
    return true;
}
