/* Spherical interpolation by the power series of sin(t a) / sin(a) in 1 - cos(a). It needs no
 * division or root, and for the small turns between keys it ends after two or three terms. */
#include "mbj_private.h"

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
    int64_t cosine = 0;
    for (int i = 0; i < 4; i++) {
        cosine += (int64_t)a[i] * b[i] >> MBJ_ROTATION_BITS;
    }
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
