/* Which texels of a texture can reach the screen. */
#ifndef TEXTURE_SHOWN_H
#define TEXTURE_SHOWN_H

#include "model/asset.h"

/* For each texel of the texture at this size: whether a triangle or a sprite touches it or a
 * neighbour, which a bilinear filter reads too, under any skin, level of detail or animated UV. */
bool *shown_texels(Arena *arena, const Asset *asset, uint32_t texture, uint32_t width,
                   uint32_t height);

#endif
