/* A convex part of a triangle in four poses, which can be cut along another triangle's edges. */
#ifndef LOD_SHARD_H
#define LOD_SHARD_H

#include "lod/facet.h"

enum { MOST_SHARD_CORNERS = 10 };

typedef struct {
    Lanes3 corners[MOST_SHARD_CORNERS];
    int count;
} Shard;

Lanes3 shard_centre(const Shard *shard);

/* Cuts along the edge of `facet` that the shard overhangs most in the pose `lane`, and at the same
 * place on the triangle in the other poses. The shard keeps the facet's side, and `beyond` gets the
 * rest. False if no edge has more than `least` of the shard on each side, or the shard is full. */
bool shard_cut(Shard *shard, const Facet *facet, int lane, float least, Shard *beyond);

#endif
