/* A few poses that stand for the whole animation, and how a vertex that has left the source's
 * surface follows them: by a fixed offset along axes that turn with the surface around it. */
#ifndef LOD_POSES_H
#define LOD_POSES_H

#include "lod/source.h"

enum { MOST_POSE_GROUPS = 16, NEIGHBOUR_COUNT = 16 };

/* In groups of four. */
typedef struct {
    uint32_t group_count; /* at least 1 */
    uint32_t vertex_count;
    Lanes3 *positions[MOST_POSE_GROUPS]; /* of each vertex */
    Lanes3 (*axes[MOST_POSE_GROUPS])[3]; /* where its offset's x, y and z point; NULL for the
                                            model's own axes */
} Poses;

/* For vertex animation: the vertices around one, which tell how it has turned. */
typedef struct {
    uint32_t vertices[NEIGHBOUR_COUNT];
} Neighbourhood;

/* Takes quadratic time. The result is never NULL, but is of use for vertex animation only. */
Neighbourhood *neighbourhoods_find(Arena *arena, const Source *source);

/* Without neighbourhoods, the poses have no axes. */
Poses poses_create(Arena *arena, const Source *source, uint32_t most_groups,
                   const Neighbourhood *neighbourhoods);

/* The group whose turn it is, for dealing things out among them. */
static inline uint32_t poses_group(const Poses *poses, uint32_t turn) {
    return poses->group_count > 1 ? turn % poses->group_count : 0;
}

static inline Lanes3 axes_apply(const Lanes3 axes[3], Vec3 offset) {
    return lanes3_add(lanes3_add(lanes3_scale(axes[0], lanes_of(offset.x)),
                                 lanes3_scale(axes[1], lanes_of(offset.y))),
                      lanes3_scale(axes[2], lanes_of(offset.z)));
}

/* `offsets` has one for each vertex, in units, or is NULL. */
static inline Lanes3 poses_place(const Poses *poses, uint32_t group, uint32_t vertex,
                                 const Vec3 *offsets) {
    Lanes3 place = poses->positions[group][vertex];
    if (!offsets) {
        return place;
    }
    return lanes3_add(place, poses->axes[group]
                                 ? axes_apply(poses->axes[group][vertex], offsets[vertex])
                                 : lanes3_of(offsets[vertex]));
}

/* The same poses with the offsets applied, and no axes. */
Poses poses_move(Arena *arena, const Poses *poses, const Vec3 *offsets);

/* Applies the offsets to `model`, a copy of the source's, which gets new arrays in `arena`. */
void poses_move_points(Arena *arena, Arena *scratch, const Source *source,
                       const Neighbourhood *neighbourhoods, const Vec3 *offsets, Model *model);

#endif
