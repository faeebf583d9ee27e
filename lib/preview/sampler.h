/* Reading a texture as a GPU does. */
#ifndef PREVIEW_SAMPLER_H
#define PREVIEW_SAMPLER_H

#include "model/asset.h"

/* Bilinear, from 0 to 1. Any coordinates will do, even NaN. */
void sample_texture(const Image *texture, bool repeats, float u, float v, float rgba[4]);

#endif
