/* Resizing through stb_image_resize, and PSNR. */
#include "texture/image.h"

#include <stb_image_resize.h>

static const double BEST_PSNR = 99;

Image image_blank(Arena *arena, uint32_t width, uint32_t height) {
    return (Image){width, height, arena_alloc(arena, (size_t)width * height, TEXEL_BYTES)};
}

Image image_copy(Arena *arena, const Image *image) {
    uint8_t *rgba = arena_copy(arena, image->rgba, image_texel_count(image), TEXEL_BYTES);
    return (Image){image->width, image->height, rgba};
}

bool texture_check_image(Job *job, const char *path, const Texture *texture) {
    const Image *image = &texture->image;
    if (!image->rgba || min_u32(image->width, image->height) == 0 ||
        max_u32(image->width, image->height) > LIMIT_IMAGE_SIDE) {
        return job_fail(job, path, "texture \"%s\": it needs an image of 1 to %d texels a side",
                        texture->name, LIMIT_IMAGE_SIDE);
    }
    return true;
}

/* Catmull-Rom is sharpest, but dividing by an alpha that rings gives wild colours. The triangle
 * filter may only enlarge: stb aborts on it at some ratios below one. */
static stbir_filter axis_filter(Filter filter, uint32_t from, uint32_t to) {
    if (!filter.is_box && !filter.weighs_alpha) {
        return STBIR_FILTER_CATMULLROM;
    }
    return to > from && !filter.is_box ? STBIR_FILTER_TRIANGLE : STBIR_FILTER_BOX;
}

static stbir_edge axis_edge(bool wraps) {
    return wraps ? STBIR_EDGE_WRAP : STBIR_EDGE_CLAMP;
}

Image image_resize(Arena *arena, const Image *image, uint32_t width, uint32_t height,
                   Filter filter) {
    if (width == image->width && height == image->height) {
        return image_copy(arena, image);
    }
    Image resized = image_blank(arena, width, height);
    int flags = filter.weighs_alpha ? 0 : STBIR_FLAG_ALPHA_PREMULTIPLIED;
    if (!stbir_resize(image->rgba, (int)image->width, (int)image->height, 0, resized.rgba,
                      (int)width, (int)height, 0, STBIR_TYPE_UINT8, TEXEL_BYTES, ALPHA, flags,
                      axis_edge(filter.wraps_u), axis_edge(filter.wraps_v),
                      axis_filter(filter, image->width, width),
                      axis_filter(filter, image->height, height), STBIR_COLORSPACE_SRGB, NULL)) {
        arena_exhausted(arena);
    }
    return resized;
}

float image_psnr(const Image *a, const Image *b, bool has_alpha, bool skips_blank) {
    uint64_t squares = 0;
    uint64_t samples = 0;
    for (size_t i = 0; i < image_texel_count(a); i++) {
        const uint8_t *p = a->rgba + i * TEXEL_BYTES;
        const uint8_t *q = b->rgba + i * TEXEL_BYTES;
        int p_alpha = has_alpha ? p[ALPHA] : SOLID;
        int q_alpha = has_alpha ? q[ALPHA] : SOLID;
        int square = (p_alpha - q_alpha) * (p_alpha - q_alpha);
        int light = 0;
        for (int c = 0; c < ALPHA; c++) {
            int difference = p[c] * p_alpha / SOLID - q[c] * q_alpha / SOLID;
            square += difference * difference;
            light += p[c] * p_alpha;
        }
        if (square > 0 || light > 0 || !skips_blank) {
            squares += (uint64_t)square;
            samples += has_alpha ? TEXEL_BYTES : ALPHA;
        }
    }
    if (squares == 0) {
        return (float)BEST_PSNR;
    }
    return (float)fmin(10 * log10((double)samples * SOLID * SOLID / (double)squares), BEST_PSNR);
}

uint32_t floor_power_of_two(uint32_t value) {
    uint32_t power = 1;
    while (power <= value / 2) {
        power *= 2;
    }
    return power;
}
