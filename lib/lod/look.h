/* What a triangle shows, and the price of showing it in the wrong place. Prices are squared
 * lengths, so that they add to the squared distance between the surfaces. */
#ifndef LOD_LOOK_H
#define LOD_LOOK_H

#include "lod/facet.h"
#include "model/model.h"

typedef struct {
    Uv origin, second, third; /* the first corner's UV, and the others' offsets from it */
    float uv_area;
    uint32_t part;
    uint32_t shell; /* names the connected surface that it belongs to */
    float interest; /* how much its texture matters; 1 is ordinary */
} Look;

/* A triangle of the source. */
typedef struct {
    Look look;
    float area;     /* averaged over the poses; never zero */
    float uv_scale; /* squared length on the surface per squared length in UV */
    float exposure; /* from 0 where other triangles hide it, to 1 */
} Patch;

typedef struct {
    float most_slide; /* squared; beyond it a texture is simply wrong, however far it has slid */
    float barrier;    /* squared; a distance that costs much more to pass */
} Tariff;

typedef struct {
    Lanes u, v;
} LaneUv;

#define SLIDE_WEIGHT 0.05F  /* of a texture that slides, against a surface that moves */
#define SMEAR_WEIGHT 0.4F   /* of a texture drawn out into streaks */
#define HIDDEN_WEIGHT 0.05F /* of a hidden texture: some pose may still reveal it */
#define BARRIER_PRICE 50.0F /* as a multiple; a higher one would widen every search */

static inline Look look_create(Uv a, Uv b, Uv c, uint32_t part, uint32_t shell) {
    Uv second = {b.u - a.u, b.v - a.v};
    Uv third = {c.u - a.u, c.v - a.v};
    float uv_area = fabsf(second.u * third.v - second.v * third.u) / 2;
    return (Look){a, second, third, uv_area, part, shell, 0};
}

/* The UV at these shares of the second and third corners. */
static inline LaneUv look_blend(const Look *look, Lanes second, Lanes third) {
    return (LaneUv){look->origin.u + second * look->second.u + third * look->third.u,
                    look->origin.v + second * look->second.v + third * look->third.v};
}

/* The squared UV distance from `uv` to what a triangle shows beneath a point in its own frame. */
static inline Lanes look_squared_gap(const Look *look, const Facet *facet, Lanes3 local,
                                     LaneUv uv) {
    Lanes third = lanes_saturate(local.y / facet->apex_y);
    Lanes second = lanes_saturate((local.x - third * facet->apex_x) / facet->base);
    LaneUv shown = look_blend(look, lanes_min(second, 1 - third), third);
    return (shown.u - uv.u) * (shown.u - uv.u) + (shown.v - uv.v) * (shown.v - uv.v);
}

static inline Lanes price_distance(const Tariff *tariff, Lanes squared_distance) {
    return lanes_select(squared_distance > tariff->barrier,
                        squared_distance + BARRIER_PRICE * tariff->barrier, squared_distance);
}

/* For showing `look` in a patch's place, at a squared UV distance from the right spot. An eye on a
 * hood is as bad as a hood on an eye, so the greater interest counts. */
static inline Lanes price_slide(const Tariff *tariff, const Patch *patch, const Look *look,
                                Lanes squared_gap) {
    Lanes slide = lanes_of(tariff->most_slide);
    if (look->part == patch->look.part) {
        slide = lanes_min(squared_gap * patch->uv_scale, slide);
    }
    float interest = max_float(patch->look.interest, look->interest);
    return SLIDE_WEIGHT * (HIDDEN_WEIGHT + patch->exposure) * interest * slide;
}

/* For showing less than half of a patch's texel density, as when a mirror line is collapsed. */
static inline Lanes price_smear(const Tariff *tariff, const Patch *patch, const Look *look,
                                const Facet *facet) {
    Lanes density = look->uv_area * patch->area / (patch->look.uv_area * facet_area(facet));
    return SMEAR_WEIGHT * patch->exposure * tariff->most_slide * lanes_saturate(1 - 2 * density);
}

#endif
