/* Which texels of a texture can reach the screen. */
#ifndef TEXTURE_SHOWN_H
#define TEXTURE_SHOWN_H

#include "texture/target.h"

typedef enum {
    SHOWN_EXACTLY,   /* a bilinear filter reads it */
    SHOWN_OR_NEARLY, /* or the next texel: UVs are rounded, and multisampling reads past an edge */
} ShownReach;

/* For each texel of the texture at this size: whether a triangle or a sprite shows it, under any
 * skin, level of detail or animated UV. */
bool *shown_texels(Arena *arena, const Asset *asset, uint32_t texture, Extent size,
                   ShownReach reach);

#endif
