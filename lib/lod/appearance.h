/* What a triangle shows, and the cost of showing it in the wrong place. Costs are squared
 * lengths, so that they add to the squared distance between the surfaces. */
#ifndef LOD_APPEARANCE_H
#define LOD_APPEARANCE_H

#include "lod/facet.h"
#include "model/model.h"

typedef struct {
    Uv origin, second, third; /* the first corner's UV, and the others' offsets from it */
    uint32_t part;
} Appearance;

/* A triangle of the source. */
typedef struct {
    Appearance appearance;
    float area;     /* averaged over the poses; never zero */
    float uv_scale; /* squared length on the surface per squared length in UV */
} SourceFace;

typedef struct {
    float most_slide; /* squared; beyond it a texture is simply wrong, however far it has slid */
    float barrier;    /* squared; a distance that costs much more to pass */
} CostLimits;

typedef struct {
    Lanes u, v;
} LaneUv;

#define SLIDE_WEIGHT 0.05F /* of a texture that slides, against a surface that moves */
#define BARRIER_COST 50.0F /* as a multiple; a higher one would widen every search */

static inline Appearance appearance_create(Uv a, Uv b, Uv c, uint32_t part) {
    return (Appearance){a, {b.u - a.u, b.v - a.v}, {c.u - a.u, c.v - a.v}, part};
}

/* The UV at these shares of the second and third corners. */
static inline LaneUv appearance_blend(const Appearance *appearance, Lanes second, Lanes third) {
    return (LaneUv){
        appearance->origin.u + second * appearance->second.u + third * appearance->third.u,
        appearance->origin.v + second * appearance->second.v + third * appearance->third.v};
}

/* The squared UV distance from `uv` to what a triangle shows beneath a point in its own frame. */
static inline Lanes appearance_squared_gap(const Appearance *appearance, const Facet *facet,
                                           Lanes3 local, LaneUv uv) {
    Lanes third = lanes_saturate(local.y / facet->apex_y);
    Lanes second = lanes_saturate((local.x - third * facet->apex_x) / facet->base);
    LaneUv shown = appearance_blend(appearance, lanes_min(second, 1 - third), third);
    return (shown.u - uv.u) * (shown.u - uv.u) + (shown.v - uv.v) * (shown.v - uv.v);
}

static inline Lanes cost_with_barrier(const CostLimits *limits, Lanes squared_distance) {
    return lanes_select(squared_distance > limits->barrier,
                        squared_distance + BARRIER_COST * limits->barrier, squared_distance);
}

/* For showing `appearance` in a source face's place, at a squared UV distance from the right spot.
 */
static inline Lanes slide_cost(const CostLimits *limits, const SourceFace *source,
                               const Appearance *appearance, Lanes squared_gap) {
    Lanes slide = lanes_of(limits->most_slide);
    if (appearance->part == source->appearance.part) {
        slide = lanes_min(squared_gap * source->uv_scale, slide);
    }
    return SLIDE_WEIGHT * slide;
}

#endif
