/* Spherical interpolation, with no division, root or branch.
 *
 * For an angle A between the quaternions, the weights are sin(t A) / sin(A), at t and at 1 - t.
 * With u = 2 t - 1 and H = A / 2, their sum is cos(u H) / cos(H) and their difference sin(u H) /
 * sin(H). Each is a short series in 1 - u^2, whose terms all follow from A / sin(A). The constants
 * are fitted for the least largest error, which is 1.4e-6 in a quaternion, at a half turn.
 *
 * A fraction here has 31 bits, and is at least 0 and below 1. */
#include "mbj_quads.h"
#include "mbj_skeleton.h"

/* (A / sin(A) - 1) / (1 - cos(A)), as a polynomial in -cos(A), highest power first. */
static const int32_t ratio_terms[] = {131830281, 398787259, 617040603,
                                      758774858, 921344411, 1225770469};

enum {
    RATIO_TERM_COUNT = sizeof ratio_terms / sizeof *ratio_terms,
    SQUARED_TERM = 211871151, /* near a tenth */
    WEIGHT_TO_ROTATION = MBJ_ROTATION_BITS - MBJ_FRACTION_BITS
};

static int32_t times_fraction(int32_t a, int32_t b) {
    return (int32_t)((int64_t)a * b >> 31);
}

/* `magnitude` is the cosine's, and not negative. */
static void find_weights(int32_t magnitude, int32_t weight, int32_t weights[2]) {
    int32_t cosine = magnitude < MBJ_ROTATION_ONE ? 2 * magnitude : INT32_MAX;
    int32_t versine = INT32_MAX - cosine;
    int32_t ratio = ratio_terms[0];
    for (int i = 1; i < RATIO_TERM_COUNT; i++) {
        ratio = ratio_terms[i] - times_fraction(ratio, cosine);
    }
    int32_t excess = times_fraction(ratio, versine); /* of A / sin(A) over 1 */
    int32_t even_slope = (versine >> 1) + (times_fraction(excess, versine) >> 1);

    int32_t share = weight << WEIGHT_TO_ROTATION, rest = MBJ_ROTATION_ONE - share;
    int32_t bulge = times_fraction(share, rest) << 3; /* (1 - u^2) / 2 */
    int32_t even = times_fraction(even_slope, bulge);
    int32_t odd = times_fraction(even_slope - excess, bulge);
    int32_t squared = times_fraction(times_fraction(odd, odd), SQUARED_TERM);
    even += times_fraction(even, (odd >> 1) + squared);
    odd += 3 * squared;

    int32_t skew = times_fraction(odd, share) - (odd >> 2);
    weights[0] = rest + (even >> 2) - skew;
    weights[1] = share + (even >> 2) + skew;
}

void mbj_slerp(const int32_t a[4], const int32_t b[4], uint32_t weight, int32_t out[4]) {
    int32_t cosine = mbj_cosine_between(a, b), weights[2];
    find_weights(cosine < 0 ? ~cosine : cosine, (int32_t)weight, weights);
    int64_t from_weight = weights[0], to_weight = cosine < 0 ? -weights[1] : weights[1];
    for (int i = 0; i < 4; i++) {
        out[i] = (int32_t)((from_weight * a[i] + to_weight * b[i]) >> MBJ_ROTATION_BITS);
    }
}

#if MBJ_HAS_QUADS

/* find_weights(), with a lane for each arc. */
MBJ_ALWAYS_INLINE void find_four_weights(mbj_quad magnitude, mbj_quad weight, mbj_quad weights[2]) {
    mbj_quad most = mbj_quad_repeat(INT32_MAX);
    mbj_quad doubled = mbj_quad_add(magnitude, magnitude);
    mbj_quad cosine = mbj_quad_and(mbj_quad_or(doubled, mbj_quad_shift_right(doubled, 31)), most);
    mbj_quad versine = mbj_quad_subtract(most, cosine);
    mbj_quad ratio = mbj_quad_repeat(ratio_terms[0]);
    for (int i = 1; i < RATIO_TERM_COUNT; i++) {
        ratio =
            mbj_quad_subtract(mbj_quad_repeat(ratio_terms[i]), mbj_quad_fraction(ratio, cosine));
    }
    mbj_quad excess = mbj_quad_fraction(ratio, versine);
    mbj_quad even_slope = mbj_quad_add(mbj_quad_shift_right(versine, 1),
                                       mbj_quad_shift_right(mbj_quad_fraction(excess, versine), 1));

    mbj_quad share = mbj_quad_shift_left(weight, WEIGHT_TO_ROTATION);
    mbj_quad rest = mbj_quad_subtract(mbj_quad_repeat(MBJ_ROTATION_ONE), share);
    mbj_quad bulge = mbj_quad_shift_left(mbj_quad_fraction(rest, share), 3);
    mbj_quad even = mbj_quad_fraction(even_slope, bulge);
    mbj_quad odd = mbj_quad_fraction(mbj_quad_subtract(even_slope, excess), bulge);
    mbj_quad squared =
        mbj_quad_fraction(mbj_quad_fraction(odd, odd), mbj_quad_repeat(SQUARED_TERM));
    mbj_quad growth = mbj_quad_add(mbj_quad_shift_right(odd, 1), squared);
    even = mbj_quad_shift_right(mbj_quad_add(even, mbj_quad_fraction(growth, even)), 2);
    odd = mbj_quad_add(mbj_quad_add(odd, squared), mbj_quad_add(squared, squared));

    mbj_quad skew = mbj_quad_subtract(mbj_quad_fraction(odd, share), mbj_quad_shift_right(odd, 2));
    weights[0] = mbj_quad_subtract(mbj_quad_add(rest, even), skew);
    weights[1] = mbj_quad_add(mbj_quad_add(share, even), skew);
}

#define BLEND_LANE(arc, weights, lane)                                                             \
    mbj_wide_add_lane(                                                                             \
        mbj_wide_add_lane(mbj_wide_repeat(0), (weights)[0], lane, mbj_quad_load((arc)->from)),     \
        (weights)[1], lane, mbj_quad_load((arc)->to))

void mbj_slerp_batch(const mbj_arc *arcs, int count) {
    /* Spare lanes repeat the first arc. */
    const mbj_arc *lanes[4] = {arcs, arcs + (count > 1), count > 2 ? arcs + 2 : arcs,
                               count > 3 ? arcs + 3 : arcs};
    mbj_quad weight = mbj_quad_of((int32_t)lanes[0]->weight, (int32_t)lanes[1]->weight,
                                  (int32_t)lanes[2]->weight, (int32_t)lanes[3]->weight);
    mbj_quad cosine =
        mbj_quad_of(lanes[0]->cosine, lanes[1]->cosine, lanes[2]->cosine, lanes[3]->cosine);
    mbj_quad is_opposed = mbj_quad_shift_right(cosine, 31), weights[2];
    find_four_weights(mbj_quad_xor(cosine, is_opposed), weight, weights);
    weights[1] = mbj_quad_subtract(mbj_quad_xor(weights[1], is_opposed), is_opposed);
    const mbj_wide_quad blends[4] = {
        BLEND_LANE(lanes[0], weights, 0), BLEND_LANE(lanes[1], weights, 1),
        BLEND_LANE(lanes[2], weights, 2), BLEND_LANE(lanes[3], weights, 3)};
    for (int i = 0; i < 4; i++) {
        mbj_quad_store(lanes[i]->out, mbj_wide_narrow(blends[i], MBJ_ROTATION_BITS));
    }
}

#else

void mbj_slerp_batch(const mbj_arc *arcs, int count) {
    for (const mbj_arc *arc = arcs; arc < arcs + count; arc++) {
        mbj_slerp(arc->from, arc->to, arc->weight, arc->out);
    }
}

#endif
