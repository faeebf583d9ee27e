/* A box in four poses that is turned to lie along what it holds. Around a long, slanting triangle
 * it is thousands of times smaller than a box along the axes. */
#ifndef LOD_SLANT_H
#define LOD_SLANT_H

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

/* The poses in which the box around two points overlaps this one. */
static inline LaneTruth bounds_meet_span(const Bounds *bounds, Lanes3 from, Lanes3 to) {
    Lanes3 overlap = lanes3_sub(lanes3_min(lanes3_max(from, to), bounds->max),
                                lanes3_max(lanes3_min(from, to), bounds->min));
    return (overlap.x >= 0) & (overlap.y >= 0) & (overlap.z >= 0);
}

/* The way that some triangles lie: sums of their longest edges and of their normals, with each
 * term turned to agree with the rest. */
typedef struct {
    Lanes3 along, normal;
} Grain;

Grain grain_of(const Lanes3 corners[3]);
Grain grain_join(const Grain *a, const Grain *b);

typedef struct {
    Lanes3 along, across, normal; /* orthonormal */
    Bounds bounds;                /* along those three */
} Slant;

/* It holds nothing yet. */
Slant slant_create(const Grain *grain);

void slant_add(Slant *slant, const Lanes3 corners[3]);

static inline Lanes3 slant_localize(const Slant *slant, const Lanes3 *point) {
    return (Lanes3){lanes3_dot(*point, slant->along), lanes3_dot(*point, slant->across),
                    lanes3_dot(*point, slant->normal)};
}

static inline Lanes slant_squared_distance(const Slant *slant, const Lanes3 *point) {
    Lanes3 local = slant_localize(slant, point);
    return bounds_squared_distance(&slant->bounds, &local);
}

/* The poses in which a segment may pass through the box. */
static inline LaneTruth slant_meets_span(const Slant *slant, const Lanes3 *from, const Lanes3 *to) {
    return bounds_meet_span(&slant->bounds, slant_localize(slant, from), slant_localize(slant, to));
}

#endif
