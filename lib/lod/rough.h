/* The quick reduction: meshoptimizer's quadrics, on the rest pose. */
#ifndef LOD_ROUGH_H
#define LOD_ROUGH_H

#include "lod/source.h"

/* Seams and tangles can stop it short of the goal. The result, in `arena`, is never empty. */
Lod rough_reduce(Arena *arena, Arena *scratch, const Source *source, const Lod *finer,
                 uint32_t goal);

#endif
