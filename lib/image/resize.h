/* Resizing in linear light. */
#ifndef IMAGE_RESIZE_H
#define IMAGE_RESIZE_H

#include "image/pixels.h"

typedef enum {
    KERNEL_SHARP,
    KERNEL_SMOOTH, /* blurs a little as it shrinks, and so rings less */
    KERNEL_BOX,    /* reads nothing beyond the area that a new texel covers */
} FilterKernel;

typedef struct {
    bool wraps_u, wraps_v; /* the filter reads on from the opposite edge */
    bool weighs_alpha;     /* a texel's colour counts as much as it shows */
    FilterKernel kernel;
} Filter;

Image image_resize(Arena *arena, const Image *image, uint32_t width, uint32_t height,
                   Filter filter);

/* To a longer side of `side`, in the same proportions. Alpha that is only ever clear or solid stays
 * so, which keeps a cut-out from becoming a blend. */
Image image_shrink_to_fit(Arena *arena, const Image *image, uint32_t side);

#endif
