/* How an asset draws each of its textures. */
#ifndef TEXTURE_USAGE_H
#define TEXTURE_USAGE_H

#include "model/asset.h"

typedef struct {
    bool is_drawn_opaque; /* so the colours of clear texels show */
    bool is_cut_out;
    bool is_blended; /* or cut out at several cutoffs: every alpha value matters */
    uint8_t cutoff;  /* below 255 */
    bool wraps_u, wraps_v;
} TextureUsage;

/* One for each texture. */
TextureUsage *textures_usage(Arena *arena, const Asset *asset);

#endif
