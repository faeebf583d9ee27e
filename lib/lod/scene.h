/* What pictures are taken of: the source in many poses, with its materials. */
#ifndef LOD_SCENE_H
#define LOD_SCENE_H

#include "lod/poses.h"
#include "lod/unlit.h"

typedef struct {
    const Source *source;
    Poses poses;
    UnlitSkins unlit;
    uint8_t *importances; /* of each of the source's triangles: the weight of its colours */
    float area;           /* of the source's surface, in units */
} Scene;

/* `neighbourhoods` are as for poses_create(). */
Scene scene_create(Arena *arena, const Asset *asset, const Source *source,
                   const Neighbourhood *neighbourhoods);

#endif
