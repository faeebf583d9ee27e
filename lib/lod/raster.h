/* Turns one triangle into fragments, in every view of a set. */
#ifndef LOD_RASTER_H
#define LOD_RASTER_H

#include "lod/picture.h"

#include <string.h>

/* A triangle, ready to be drawn. */
typedef struct {
    const Projected *corners[3];
    Uv uvs[3];
    const UnlitMaterial *material;
    Vec3 tint;
    uint8_t importance;
} Primitive;

Primitive primitive_of_face(const ViewSet *views, const Projected *projected, const Wedges *wedges,
                            const Uv *uvs, const LodFace *face);

/* One of the source's. */
Primitive primitive_of_triangle(const ViewSet *views, const Projected *projected, uint32_t index);

/* The pixels that a primitive covers in every view of a set. Start with an arena and zeros. */
typedef struct {
    Arena *arena;
    uint32_t count, room;
    uint32_t *indices; /* of the pixels, in the set's array */
    Pixel *pixels;
    uint32_t *texels; /* work space, as is the next */
    float *depths;
} Fragments;

/* A copy of `count` items with room for more. */
static inline void *enlarge(Arena *arena, const void *items, uint32_t count, uint32_t room,
                            size_t size) {
    void *larger = arena_alloc(arena, room, size);
    return count > 0 ? memcpy(larger, items, count * size) : larger;
}

void rasterize(const ViewSet *views, const Primitive *primitive, Fragments *fragments);

#endif
