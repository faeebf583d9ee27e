/* What pictures are taken of: the source in many poses, with its paints. */
#ifndef LOD_SCENE_H
#define LOD_SCENE_H

#include "lod/paint.h"
#include "lod/poses.h"

typedef struct {
    const Source *source;
    Poses poses;
    Paints paints;
    uint8_t *emphases; /* of each of the source's triangles: the weight of its colours */
    float area;        /* of the source's surface, in units */
} Scene;

/* `guides` are as for poses_create(). */
Scene scene_create(Arena *arena, const Asset *asset, const Source *source, const Guides *guides);

#endif
