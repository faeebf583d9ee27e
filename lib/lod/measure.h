/* Distances between a LOD and the source, both ways, in source units. The LOD has at least one
 * triangle, and draws only points that the source draws. */
#ifndef LOD_MEASURE_H
#define LOD_MEASURE_H

#include "lod/source.h"

/* The largest distance at any of the source's moments, with a margin. `model` has the points that
 * the LOD draws: it is the source's, or a copy in which they have moved. The measurement ends early
 * once it is known to exceed `give_up`. */
float measure_largest(Arena *scratch, const Source *source, const Model *model, const Lod *lod,
                      float give_up);

#endif
