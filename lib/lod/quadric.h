/* The quick reduction: meshoptimizer's quadrics, on the rest pose. */
#ifndef LOD_QUADRIC_H
#define LOD_QUADRIC_H

#include "lod/source.h"

/* Seams, tangles and its own error can stop it short of the goal. The result is `finer` or lies in
 * `arena`, and is never empty. The caller rewinds `scratch`, which may be `arena`. */
Lod quadric_reduce(Arena *arena, Arena *scratch, const Source *source, const Lod *finer,
                   uint32_t goal);

#endif
