/* The model as the reduction sees it. Points that coincide in every pose are duplicates, and
 * together make one vertex. So whatever moves one moves all, and seams cannot open. */
#ifndef LOD_SOURCE_H
#define LOD_SOURCE_H

#include "lod/tree.h"
#include "model/pose.h"

typedef struct {
    const Model *model;
    float size;
    Moment *moments; /* those at which errors are measured: all, or an even spread */
    uint32_t moment_count;

    uint32_t vertex_count;
    uint32_t *vertex_of; /* each point's vertex */
    uint32_t *point_of;  /* one of each vertex's points */
    Triple *triples;     /* the vertices of lods[0] */
    uint32_t triangle_count;
    /* The longest side of any pose. Posed vertices, and lengths "in units", are multiples of it. */
    float unit;
} Source;

static inline float uv_squared_distance(Uv a, Uv b) {
    return (a.u - b.u) * (a.u - b.u) + (a.v - b.v) * (a.v - b.v);
}

/* The model has at least one triangle. */
Source source_create(Arena *arena, const Model *model);

Triple *source_triples(Arena *arena, const Source *source, const Lod *lod);

/* Poses every vertex at four moments. The poser's model is the source's, or a copy with moved
 * points. Each pose is centred on the origin; or, given `centres`, has those moved there. Returns
 * the centres. */
Lanes3 source_pose(const Source *source, Poser *poser, const Moment moments[LANE_COUNT],
                   Lanes3 *positions, const Lanes3 *centres);

#endif
