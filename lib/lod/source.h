/* The model as the reduction sees it. Points that coincide in every pose are twins, and together
 * make one vertex; so whatever moves one moves all, and seams cannot open. */
#ifndef LOD_SOURCE_H
#define LOD_SOURCE_H

#include "lod/tree.h"
#include "model/pose.h"

enum { MOST_POSE_GROUPS = 4 };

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
    float unit; /* the longest side of any pose: posed vertices are in multiples of it */
} Source;

static inline float uv_squared_distance(Uv a, Uv b) {
    return (a.u - b.u) * (a.u - b.u) + (a.v - b.v) * (a.v - b.v);
}

/* The model has at least one triangle. */
Source source_create(Arena *arena, const Model *model);

Triple *source_triples(Arena *arena, const Source *source, const Lod *lod);

/* Poses every vertex at four moments, each pose centred on the origin. */
void source_pose(const Source *source, Poser *poser, const Moment moments[LANE_COUNT],
                 Lanes3 *positions);

/* A few poses that stand for the whole animation, in groups of four. */
typedef struct {
    uint32_t group_count;                /* at least 1 */
    Lanes3 *positions[MOST_POSE_GROUPS]; /* of each vertex */
} Poses;

/* The group whose turn it is, for dealing things out among them. */
static inline uint32_t poses_group(const Poses *poses, uint32_t turn) {
    return poses->group_count > 1 ? turn % poses->group_count : 0;
}

Poses source_typical_poses(Arena *arena, const Source *source, uint32_t most_groups);

#endif
