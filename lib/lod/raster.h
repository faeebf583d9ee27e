/* Turns one triangle into fragments, in all of an album's views. */
#ifndef LOD_RASTER_H
#define LOD_RASTER_H

#include "lod/picture.h"

#include <string.h>

/* A triangle, ready to be drawn. */
typedef struct {
    const Projected *corners[3];
    Uv uvs[3];
    const Paint *paint;
    Vec3 tint;
    uint8_t emphasis;
} Patch;

Patch patch_of_face(const Album *album, const Projected *projected, const Wedges *wedges,
                    const Uv *uvs, const LodFace *face);

/* One of the source's. */
Patch patch_of_triangle(const Album *album, const Projected *projected, uint32_t index);

/* The pixels that a patch covers in all of an album's views. Start with an arena and zeros. */
typedef struct {
    Arena *arena;
    uint32_t count, room;
    uint32_t *pixels;
    Dot *dots;
    uint32_t *texels; /* work space, as is the next */
    float *depths;
} Fragments;

/* A copy of `count` items with room for more. */
static inline void *enlarge(Arena *arena, const void *items, uint32_t count, uint32_t room,
                            size_t size) {
    void *larger = arena_alloc(arena, room, size);
    return count > 0 ? memcpy(larger, items, count * size) : larger;
}

void album_scan(const Album *album, const Patch *patch, Fragments *fragments);

#endif
