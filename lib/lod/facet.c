/* Builds the frame from the first edge and the normal, with no branch for a degenerate triangle. */
#include "lod/facet.h"

/* Two directions, too short to move any real edge, that stand in for an edge or a normal of no
 * length. */
#define SPARE_EDGE ((Vec3){0.31e-12F, 0.83e-12F, 0.47e-12F})
#define SPARE_NORMAL ((Vec3){0.79e-12F, -0.53e-12F, 0.29e-12F})
#define LEAST_SQUARE 1e-32F

static Lanes3 normalize(Lanes3 a) {
    return lanes3_scale(a, 1 / lanes_sqrt(lanes3_dot(a, a) + LEAST_SQUARE));
}

Facet facet_create(const Lanes3 corners[3]) {
    Lanes3 base = lanes3_sub(corners[1], corners[0]);
    Lanes3 apex = lanes3_sub(corners[2], corners[0]);

    Facet facet;
    facet.origin = corners[0];
    facet.along = normalize(lanes3_add(base, lanes3_of(SPARE_EDGE)));
    Lanes3 upward = lanes3_add(lanes3_cross(facet.along, apex), lanes3_of(SPARE_NORMAL));
    facet.across = normalize(lanes3_cross(upward, facet.along));
    facet.normal = lanes3_cross(facet.along, facet.across);

    facet.base = lanes_max(lanes3_dot(base, facet.along), lanes_of(0));
    facet.apex_x = lanes3_dot(apex, facet.along);
    facet.apex_y = lanes_max(lanes3_dot(apex, facet.across), lanes_of(0));

    Lanes right_x = facet.apex_x - facet.base;
    Lanes height = facet.apex_y * facet.apex_y + LEAST_SQUARE;
    facet.left_scale = 1 / (facet.apex_x * facet.apex_x + height);
    facet.right_scale = 1 / (right_x * right_x + height);
    return facet;
}
