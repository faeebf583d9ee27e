/* Making, addressing and comparing RGBA images. */
#ifndef IMAGE_PIXELS_H
#define IMAGE_PIXELS_H

#include "base/arena.h"
#include "base/image.h"

#include <stdbool.h>

enum { TEXEL_BYTES = 4, ALPHA = 3, SOLID = 255 };

static inline size_t image_texel_count(const Image *image) {
    return (size_t)image->width * image->height;
}

static inline uint8_t *image_texel(const Image *image, uint32_t x, uint32_t y) {
    return image->rgba + ((size_t)y * image->width + x) * TEXEL_BYTES;
}

/* Transparent black. */
Image image_blank(Arena *arena, uint32_t width, uint32_t height);
Image image_copy(Arena *arena, const Image *image);

/* In dB, at most 99, from the sum of the squared errors of 8-bit samples. */
float psnr_of_squares(double squares, double samples);

/* The same for images of one size. With `has_alpha`, colours are multiplied by it and it
 * is a fourth channel. With `skips_blank`, texels that are black and equal in both do not count. */
float image_psnr(const Image *a, const Image *b, bool has_alpha, bool skips_blank);

#endif
