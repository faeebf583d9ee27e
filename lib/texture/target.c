/* The rules that pick formats and sizes. */
#include "texture/target.h"

bool texture_check_image(Job *job, const char *path, const Texture *texture) {
    const Image *image = &texture->image;
    if (!image->rgba || min_u32(image->width, image->height) == 0 ||
        max_u32(image->width, image->height) > LIMIT_IMAGE_SIDE) {
        return job_fail(job, path, "texture \"%s\": it needs an image of 1 to %d texels a side",
                        texture->name, LIMIT_IMAGE_SIDE);
    }
    return true;
}

bool target_is_compact(const TextureOptions *options) {
    return options->is_compact && options->format == TEXTURE_FORMAT_AUTO;
}

PixelFormat target_format(const TextureOptions *options, AlphaKind alpha) {
    static const PixelFormat named[] = {
        [TEXTURE_FORMAT_ETC1] = PIXELS_ETC1,         [TEXTURE_FORMAT_RGBA5551] = PIXELS_RGBA5551,
        [TEXTURE_FORMAT_RGBA4444] = PIXELS_RGBA4444, [TEXTURE_FORMAT_RGB565] = PIXELS_RGB565,
        [TEXTURE_FORMAT_RGBA8] = PIXELS_RGBA8,       [TEXTURE_FORMAT_PALETTE] = PIXELS_PALETTE8,
        [TEXTURE_FORMAT_PNG] = PIXELS_PNG,           [TEXTURE_FORMAT_ASTC_4X4] = PIXELS_ASTC_4X4,
        [TEXTURE_FORMAT_ASTC_6X6] = PIXELS_ASTC_6X6, [TEXTURE_FORMAT_ASTC_8X8] = PIXELS_ASTC_8X8,
    };
    static const PixelFormat for_gles2[] = {
        [ALPHA_NONE] = PIXELS_ETC1,
        [ALPHA_BINARY] = PIXELS_RGBA5551,
        [ALPHA_GRADED] = PIXELS_RGBA4444,
    };
    if (options->format != TEXTURE_FORMAT_AUTO) {
        return named[options->format];
    }
    if (options->target == TARGET_GLES2 || options->is_compact) {
        return for_gles2[alpha];
    }
    return options->target == TARGET_ASTC ? PIXELS_ASTC_6X6 : PIXELS_PALETTE8;
}

bool target_needs_powers_of_two(const TextureOptions *options) {
    return options->target == TARGET_GLES2;
}

uint32_t target_max_side(const TextureOptions *options) {
    uint32_t side =
        options->max_side ? min_u32(options->max_side, LIMIT_IMAGE_SIDE) : DEFAULT_MAX_TEXTURE_SIDE;
    return target_needs_powers_of_two(options) ? floor_power_of_two(side) : side;
}

/* Rounds down only where that loses at most a quarter of the side. */
static uint32_t nearby_power_of_two(uint32_t side) {
    uint32_t below = floor_power_of_two(side);
    return 4 * below >= 3 * side ? below : 2 * below;
}

static uint32_t halve(uint32_t side) {
    return max_u32(side / 2, 1);
}

static Extent shrink_by_halves(Extent extent, uint32_t max_side, uint32_t max_texels) {
    while (max_u32(extent.width, extent.height) > max_side) {
        extent = (Extent){halve(extent.width), halve(extent.height)};
    }
    while (extent.width * extent.height > max_texels) {
        if (extent.width > extent.height) {
            extent.width = halve(extent.width);
        } else {
            extent.height = halve(extent.height);
        }
    }
    return extent;
}

static Extent shrink_smoothly(Extent source, uint32_t max_side, uint32_t max_texels) {
    uint32_t longest = max_u32(source.width, source.height);
    for (uint32_t side = min_u32(longest, max_side);; side--) {
        Extent extent = {max_u32((source.width * side + longest / 2) / longest, 1),
                         max_u32((source.height * side + longest / 2) / longest, 1)};
        if (extent.width * extent.height <= max_texels) {
            return extent;
        }
    }
}

Extent target_extent(const TextureOptions *options, const Texture *texture) {
    Extent extent = {texture->image.width, texture->image.height};
    uint32_t max_texels = options->max_texels ? options->max_texels : UINT32_MAX;
    if (target_needs_powers_of_two(options)) {
        extent = (Extent){nearby_power_of_two(extent.width), nearby_power_of_two(extent.height)};
    } else if (!texture->is_sheet) { /* halving keeps an atlas's cells apart */
        return shrink_smoothly(extent, target_max_side(options), max_texels);
    }
    return shrink_by_halves(extent, target_max_side(options), max_texels);
}
