/* Spherical interpolation by the power series of sin(t a) / sin(a) in 1 - cos(a). It needs no
 * division or root, and for the small turns between keys it ends after two or three terms. */
#include "mbj_quads.h"
#include "mbj_skeleton.h"

enum { TERM_COUNT = 22, SQUARE_BITS = 22, NEGLIGIBLE = 256 };

#define FACTOR(i) (MBJ_ROTATION_ONE / ((i) * (2 * (i) + 1)))

/* For terms 1 to TERM_COUNT. */
static const uint32_t term_factors[TERM_COUNT] = {
    FACTOR(1),  FACTOR(2),  FACTOR(3),  FACTOR(4),  FACTOR(5),  FACTOR(6),  FACTOR(7),  FACTOR(8),
    FACTOR(9),  FACTOR(10), FACTOR(11), FACTOR(12), FACTOR(13), FACTOR(14), FACTOR(15), FACTOR(16),
    FACTOR(17), FACTOR(18), FACTOR(19), FACTOR(20), FACTOR(21), FACTOR(22)};

static uint32_t scale(uint32_t a, uint32_t b, int fraction_bits) {
    return (uint32_t)((uint64_t)a * b >> fraction_bits);
}

static int32_t sine_ratio(uint32_t weight, uint32_t one_minus_cosine) {
    uint32_t squared = scale(weight, weight, 2 * MBJ_FRACTION_BITS - SQUARE_BITS);
    uint32_t term = weight << (MBJ_ROTATION_BITS - MBJ_FRACTION_BITS);
    uint32_t sum = term;
    for (uint32_t i = 1; i <= TERM_COUNT && term > NEGLIGIBLE; i++) {
        uint32_t ratio = scale((i * i << SQUARE_BITS) - squared, term_factors[i - 1], SQUARE_BITS);
        term = scale(term, scale(ratio, one_minus_cosine, MBJ_ROTATION_BITS), MBJ_ROTATION_BITS);
        sum += term;
    }
    return (int32_t)sum;
}

void mbj_slerp(const int32_t a[4], const int32_t b[4], uint32_t weight, int32_t out[4]) {
    int64_t cosine = mbj_cosine_between(a, b);
    int64_t distance = MBJ_ROTATION_ONE - (cosine < 0 ? -cosine : cosine);
    uint32_t one_minus_cosine = distance > 0 ? (uint32_t)distance : 0;
    int32_t weight_a = sine_ratio(MBJ_ONE - weight, one_minus_cosine);
    int32_t weight_b = sine_ratio(weight, one_minus_cosine);
    if (cosine < 0) {
        weight_b = -weight_b;
    }
    for (int i = 0; i < 4; i++) {
        out[i] =
            (int32_t)(((int64_t)weight_a * a[i] + (int64_t)weight_b * b[i]) >> MBJ_ROTATION_BITS);
    }
}

#if MBJ_HAS_QUADS

/* sine_ratio()'s variables, with a lane for each arc. */
typedef struct sine_series {
    mbj_quad squared, term, sum;
} sine_series;

MBJ_ALWAYS_INLINE sine_series start_series(mbj_quad weight) {
    mbj_quad term = mbj_quad_shift_left(weight, MBJ_ROTATION_BITS - MBJ_FRACTION_BITS);
    sine_series series = {mbj_quad_scale(weight, weight, 2 * MBJ_FRACTION_BITS - SQUARE_BITS), term,
                          term};
    return series;
}

/* Returns all ones in the lanes that go on. */
MBJ_ALWAYS_INLINE mbj_quad add_term(sine_series *series, int i, mbj_quad one_minus_cosine) {
    mbj_quad goes_on = mbj_quad_is_above(series->term, mbj_quad_repeat(NEGLIGIBLE));
    mbj_quad ratio = mbj_quad_subtract(mbj_quad_repeat(i * i << SQUARE_BITS), series->squared);
    ratio = mbj_quad_scale(ratio, mbj_quad_repeat((int32_t)term_factors[i - 1]), SQUARE_BITS);
    ratio = mbj_quad_scale(ratio, one_minus_cosine, MBJ_ROTATION_BITS);
    series->term = mbj_quad_scale(mbj_quad_and(series->term, goes_on), ratio, MBJ_ROTATION_BITS);
    series->sum = mbj_quad_add(series->sum, series->term);
    return mbj_quad_is_above(series->term, mbj_quad_repeat(NEGLIGIBLE));
}

/* Negates the lanes where `mask` is all ones. */
MBJ_ALWAYS_INLINE mbj_quad negate_where(mbj_quad mask, mbj_quad value) {
    return mbj_quad_subtract(mbj_quad_xor(value, mask), mask);
}

#define BLEND_LANE(arc, weights_a, weights_b, lane)                                                \
    mbj_wide_add_lane(                                                                             \
        mbj_wide_add_lane(mbj_wide_repeat(0), weights_a, lane, mbj_quad_load((arc)->from)),        \
        weights_b, lane, mbj_quad_load((arc)->to))

void mbj_slerp_batch(const mbj_arc *arcs, int count) {
    /* Spare lanes repeat the first arc. */
    const mbj_arc *lanes[4] = {arcs, arcs + (count > 1), count > 2 ? arcs + 2 : arcs,
                               count > 3 ? arcs + 3 : arcs};
    mbj_quad zero = mbj_quad_repeat(0), one = mbj_quad_repeat(MBJ_ROTATION_ONE);
    mbj_quad weight = mbj_quad_of((int32_t)lanes[0]->weight, (int32_t)lanes[1]->weight,
                                  (int32_t)lanes[2]->weight, (int32_t)lanes[3]->weight);
    mbj_quad cosine =
        mbj_quad_of(lanes[0]->cosine, lanes[1]->cosine, lanes[2]->cosine, lanes[3]->cosine);
    mbj_quad is_opposed = mbj_quad_is_above(zero, cosine);
    mbj_quad distance = mbj_quad_subtract(one, negate_where(is_opposed, cosine));
    distance = mbj_quad_and(distance, mbj_quad_is_above(distance, zero));

    sine_series a = start_series(mbj_quad_subtract(mbj_quad_repeat(MBJ_ONE), weight));
    sine_series b = start_series(weight);
    for (int i = 1; i <= TERM_COUNT; i++) {
        mbj_quad goes_on = mbj_quad_or(add_term(&a, i, distance), add_term(&b, i, distance));
        if (mbj_quad_is_zero(goes_on)) {
            break;
        }
    }
    b.sum = negate_where(is_opposed, b.sum);
    const mbj_wide_quad blends[4] = {
        BLEND_LANE(lanes[0], a.sum, b.sum, 0), BLEND_LANE(lanes[1], a.sum, b.sum, 1),
        BLEND_LANE(lanes[2], a.sum, b.sum, 2), BLEND_LANE(lanes[3], a.sum, b.sum, 3)};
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
