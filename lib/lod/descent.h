/* Fits a figure's offsets and UVs to the source's pictures. */
#ifndef LOD_DESCENT_H
#define LOD_DESCENT_H

#include "lod/picture.h"

/* Each step looks at an album of its own, numbered from `first`. The figure has offsets. */
void descent_run(Arena *scratch, const Scene *scene, const Wedges *wedges, Figure *figure,
                 uint32_t first, uint32_t steps);

#endif
