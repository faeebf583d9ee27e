/* Fits a reduced mesh's offsets and UVs to the source's pictures. */
#ifndef LOD_FIT_H
#define LOD_FIT_H

#include "lod/picture.h"

/* Each step draws a new view set, numbered from `first`. The mesh must have offsets. */
void fit_to_pictures(Arena *scratch, const Scene *scene, const Wedges *wedges, ReducedMesh *reduced,
                     uint32_t first, uint32_t steps);

#endif
