/* Keeping cut-outs in shape, and their edges in colour. */
#ifndef TEXTURE_ALPHA_H
#define TEXTURE_ALPHA_H

#include "image/resize.h"

typedef enum {
    ALPHA_NONE,   /* every texel is solid */
    ALPHA_BINARY, /* every texel is solid or clear */
    ALPHA_GRADED,
} AlphaKind;

AlphaKind alpha_kind(const Image *image);
void alpha_make_solid(Image *image);

/* The share of the texels whose alpha is above `cutoff`. */
double alpha_coverage(const Image *image, uint8_t cutoff);

/* Rescales alpha so that `coverage` of the texels lie above `cutoff`, which must be below 255. With
 * `is_hard` they become solid and the rest clear. Texels that are solid or clear stay so. */
void alpha_restore_coverage(Image *image, double coverage, uint8_t cutoff, bool is_hard);

/* Gives clear texels within `reach` of a visible one the colour of their neighbours, which is what
 * a bilinear filter will mix into the edge. */
void alpha_bleed(Arena *scratch, Image *image, uint32_t reach, Filter edges);

#endif
