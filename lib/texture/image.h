/* Making, resizing and comparing RGBA images. */
#ifndef TEXTURE_IMAGE_H
#define TEXTURE_IMAGE_H

#include "model/asset.h"

enum { TEXEL_BYTES = 4, ALPHA = 3, SOLID = 255 };

static inline uint32_t min_u32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static inline size_t image_texel_count(const Image *image) {
    return (size_t)image->width * image->height;
}

static inline uint8_t *image_texel(const Image *image, uint32_t x, uint32_t y) {
    return image->rgba + ((size_t)y * image->width + x) * TEXEL_BYTES;
}

/* Transparent black. */
Image image_blank(Arena *arena, uint32_t width, uint32_t height);
Image image_copy(Arena *arena, const Image *image);

/* Refuses a texture that has no image, or one beyond the limits. */
bool texture_check_image(Job *job, const char *path, const Texture *texture);

typedef struct {
    bool wraps_u, wraps_v; /* the filter reads on from the opposite edge */
    bool weighs_alpha;     /* a texel's colour counts as much as it shows */
    bool is_box;           /* reads nothing beyond the area that a new texel covers */
} Filter;

/* Filters in linear light. */
Image image_resize(Arena *arena, const Image *image, uint32_t width, uint32_t height,
                   Filter filter);

/* In dB, at most 99, for images of one size. With `has_alpha`, colours are multiplied by it and it
 * is a fourth channel. With `skips_blank`, texels that are black and equal in both do not count. */
float image_psnr(const Image *a, const Image *b, bool has_alpha, bool skips_blank);

/* The largest power of two that is at most `value`, which must not be zero. */
uint32_t floor_power_of_two(uint32_t value);

#endif
