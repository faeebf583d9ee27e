#include "image/pixels.h"

#include <math.h>

static const double BEST_PSNR = 99;

Image image_blank(Arena *arena, uint32_t width, uint32_t height) {
    return (Image){width, height, arena_alloc(arena, (size_t)width * height, TEXEL_BYTES)};
}

Image image_copy(Arena *arena, const Image *image) {
    uint8_t *rgba = arena_copy(arena, image->rgba, image_texel_count(image), TEXEL_BYTES);
    return (Image){image->width, image->height, rgba};
}

float psnr_of_squares(double squares, double samples) {
    return (float)(squares > 0 ? fmin(10 * log10(samples * SOLID * SOLID / squares), BEST_PSNR)
                               : BEST_PSNR);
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
    return psnr_of_squares((double)squares, (double)samples);
}
