/* An oriented bounding box in four poses, turned to lie along what it holds. Around a long,
 * slanting triangle it is thousands of times smaller than a box along the axes. */
#ifndef LOD_ORIENTED_BOX_H
#define LOD_ORIENTED_BOX_H

#include "lod/facet.h"

#define FAR_AWAY 1e15F

typedef struct {
    Lanes3 min, max;
} Bounds;

static inline Bounds bounds_empty(void) {
    Lanes3 far = lanes3_of((Vec3){FAR_AWAY, FAR_AWAY, FAR_AWAY});
    return (Bounds){far, lanes3_scale(far, lanes_of(-1))};
}

static inline Bounds bounds_add(Bounds bounds, Lanes3 point) {
    return (Bounds){lanes3_min(bounds.min, point), lanes3_max(bounds.max, point)};
}

static inline Lanes bounds_squared_distance(const Bounds *bounds, const Lanes3 *point) {
    Lanes3 inside = lanes3_min(lanes3_max(*point, bounds->min), bounds->max);
    return lanes3_squared_distance(inside, *point);
}

/* The way that some triangles lie: sums of their longest edges and of their normals, with each
 * term turned to agree with the rest. */
typedef struct {
    Lanes3 along, normal;
} Orientation;

Orientation orientation_of(const Lanes3 corners[3]);
Orientation orientation_join(const Orientation *a, const Orientation *b);

typedef struct {
    Lanes3 along, across, normal; /* orthonormal */
    Bounds bounds;                /* along those three */
} OrientedBox;

/* It holds nothing yet. */
OrientedBox oriented_box_create(const Orientation *orientation);

void oriented_box_add(OrientedBox *box, const Lanes3 corners[3]);

static inline Lanes3 oriented_box_localize(const OrientedBox *box, const Lanes3 *point) {
    return (Lanes3){lanes3_dot(*point, box->along), lanes3_dot(*point, box->across),
                    lanes3_dot(*point, box->normal)};
}

static inline Lanes oriented_box_squared_distance(const OrientedBox *box, const Lanes3 *point) {
    Lanes3 local = oriented_box_localize(box, point);
    return bounds_squared_distance(&box->bounds, &local);
}

#endif
