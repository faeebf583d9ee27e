/* Chooses a filter for each axis, and leaves the work to stb. */
#include "image/resize.h"

#ifdef HAS_STB_RESIZE_1
#include <stb_image_resize.h>
#else
#include <stb_image_resize2.h>
#endif

/* Catmull-Rom is sharpest, but dividing by an alpha that rings gives wild colours. The triangle
 * filter may only enlarge: stb aborts on it at some ratios below one. */
static stbir_filter axis_filter(Filter filter, uint32_t from, uint32_t to) {
    if (filter.kernel == KERNEL_BOX) {
        return STBIR_FILTER_BOX;
    }
    if (filter.kernel == KERNEL_SMOOTH) {
        return to > from ? STBIR_FILTER_CATMULLROM : STBIR_FILTER_MITCHELL;
    }
    if (filter.weighs_alpha) {
        return to > from ? STBIR_FILTER_TRIANGLE : STBIR_FILTER_BOX;
    }
    return STBIR_FILTER_CATMULLROM;
}

static stbir_edge axis_edge(bool wraps) {
    return wraps ? STBIR_EDGE_WRAP : STBIR_EDGE_CLAMP;
}

#ifdef HAS_STB_RESIZE_1

static bool resample(const Image *from, const Image *to, Filter filter) {
    int flags = filter.weighs_alpha ? 0 : STBIR_FLAG_ALPHA_PREMULTIPLIED;
    return stbir_resize(from->rgba, (int)from->width, (int)from->height, 0, to->rgba,
                        (int)to->width, (int)to->height, 0, STBIR_TYPE_UINT8, TEXEL_BYTES, ALPHA,
                        flags, axis_edge(filter.wraps_u), axis_edge(filter.wraps_v),
                        axis_filter(filter, from->width, to->width),
                        axis_filter(filter, from->height, to->height), STBIR_COLORSPACE_SRGB, NULL);
}

#else

static bool resample(const Image *from, const Image *to, Filter filter) {
    STBIR_RESIZE resize;
    stbir_resize_init(&resize, from->rgba, (int)from->width, (int)from->height, 0, to->rgba,
                      (int)to->width, (int)to->height, 0,
                      filter.weighs_alpha ? STBIR_RGBA : STBIR_RGBA_PM, STBIR_TYPE_UINT8_SRGB);
    stbir_filter across = axis_filter(filter, from->width, to->width);
    stbir_set_filters(&resize, across, axis_filter(filter, from->height, to->height));
    /* A box reads nothing past the edge, and stb aborts at some ratios if one wraps across. */
    stbir_set_edgemodes(&resize, axis_edge(filter.wraps_u && across != STBIR_FILTER_BOX),
                        axis_edge(filter.wraps_v));
    return stbir_resize_extended(&resize);
}

#endif

Image image_resize(Arena *arena, const Image *image, uint32_t width, uint32_t height,
                   Filter filter) {
    if (width == image->width && height == image->height) {
        return image_copy(arena, image);
    }
    Image resized = image_blank(arena, width, height);
    if (!resample(image, &resized, filter)) {
        arena_exhausted(arena);
    }
    return resized;
}

static bool has_hard_alpha(const Image *image) {
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint8_t alpha = image->rgba[i * TEXEL_BYTES + ALPHA];
        if (alpha != 0 && alpha != SOLID) {
            return false;
        }
    }
    return true;
}

/* A threshold on the mean would thicken or lose thin lines. */
static void copy_nearest_alpha(const Image *from, const Image *to) {
    for (uint32_t y = 0; y < to->height; y++) {
        uint32_t from_y = (2 * y + 1) * from->height / (2 * to->height);
        for (uint32_t x = 0; x < to->width; x++) {
            uint32_t from_x = (2 * x + 1) * from->width / (2 * to->width);
            image_texel(to, x, y)[ALPHA] = image_texel(from, from_x, from_y)[ALPHA];
        }
    }
}

Image image_shrink_to_fit(Arena *arena, const Image *image, uint32_t side) {
    uint32_t longest = image->width > image->height ? image->width : image->height;
    Image shrunk = image_resize(arena, image, (image->width * side + longest - 1) / longest,
                                (image->height * side + longest - 1) / longest,
                                (Filter){.weighs_alpha = true, .kernel = KERNEL_BOX});
    if (has_hard_alpha(image)) {
        copy_nearest_alpha(image, &shrunk);
    }
    return shrunk;
}
