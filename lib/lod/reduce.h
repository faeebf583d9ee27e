/* One LOD from a finer one: a quadric pass where that is called for, then the search. */
#ifndef LOD_REDUCE_H
#define LOD_REDUCE_H

#include "lod/search.h"

typedef struct {
    const Source *source;
    Lod finer;
    bool fast;
    float barrier; /* a distance that the search tries not to pass, or infinity */

    /* Set by reduction_prepare(). */
    Wedges wedges;
    Journal journal;
} Reduction;

/* Optional: runs the search to its end, so that most cuts only have to replay it. */
void reduction_prepare(Arena *arena, Arena *scratch, Reduction *reduction);

/* The LOD with at most `goal` triangles, or else the smallest there is, which has at least one.
 * It is `finer` itself, or lies in `scratch` with its error still to be measured. */
Lod reduction_cut(Arena *scratch, const Reduction *reduction, uint32_t goal);

#endif
