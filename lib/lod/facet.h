/* A triangle in four poses, prepared for distance queries: in a frame of its own it has the corners
 * (0, 0), (base, 0) and (apex_x, apex_y), so the search for the nearest point is flat and needs no
 * branch. Coordinates are expected to be of the order of one. */
#ifndef LOD_FACET_H
#define LOD_FACET_H

#include "model/lanes.h"

typedef struct {
    Lanes3 origin;
    Lanes3 along, across, normal; /* orthonormal, even where the triangle has no area */
    Lanes base, apex_x, apex_y;
    Lanes right_scale, left_scale; /* one over the squared lengths of the edges to the apex */
} Facet;

Facet facet_create(const Lanes3 corners[3]);

static inline Lanes facet_area(const Facet *facet) {
    return facet->base * facet->apex_y * 0.5F;
}

/* The point in the facet's own frame. */
static inline Lanes3 facet_localize(const Facet *facet, const Lanes3 *point) {
    Lanes3 offset = lanes3_sub(*point, facet->origin);
    return (Lanes3){lanes3_dot(offset, facet->along), lanes3_dot(offset, facet->across),
                    lanes3_dot(offset, facet->normal)};
}

/* From (x, y) to the segment from the origin to (end_x, end_y). */
static inline Lanes segment_squared_distance(Lanes x, Lanes y, Lanes end_x, Lanes end_y,
                                             Lanes scale) {
    Lanes share = lanes_saturate((x * end_x + y * end_y) * scale);
    Lanes gap_x = x - share * end_x;
    Lanes gap_y = y - share * end_y;
    return gap_x * gap_x + gap_y * gap_y;
}

static inline LaneTruth facet_contains(const Facet *facet, Lanes x, Lanes y) {
    return (y > 0) & (facet->apex_y * x > facet->apex_x * y) &
           ((facet->apex_x - facet->base) * y > facet->apex_y * (x - facet->base));
}

static inline Lanes facet_local_squared_distance(const Facet *facet, Lanes3 local) {
    Lanes x = local.x;
    Lanes y = local.y;
    Lanes past_base = x - facet->base;
    Lanes right_x = facet->apex_x - facet->base;
    Lanes beside = lanes_max(lanes_max(-x, past_base), lanes_of(0));

    Lanes to_base = beside * beside + y * y;
    Lanes to_left = segment_squared_distance(x, y, facet->apex_x, facet->apex_y, facet->left_scale);
    Lanes to_right =
        segment_squared_distance(past_base, y, right_x, facet->apex_y, facet->right_scale);
    Lanes to_rim = lanes_min(to_base, lanes_min(to_left, to_right));
    return lanes_select(facet_contains(facet, x, y), lanes_of(0), to_rim) + local.z * local.z;
}

static inline Lanes facet_squared_distance(const Facet *facet, const Lanes3 *point) {
    return facet_local_squared_distance(facet, facet_localize(facet, point));
}

#endif
