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
