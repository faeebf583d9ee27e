/* Arithmetic on four poses or points at once, in a vector type of gcc and clang. Every operation is
 * exactly rounded, so the results are the same with or without vector instructions. */
#ifndef MODEL_LANES_H
#define MODEL_LANES_H

#include "model/vecmath.h"

#include <stdint.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { LANE_COUNT = 4, ALL_LANES = (1 << LANE_COUNT) - 1 };

typedef float Lanes __attribute__((vector_size(LANE_COUNT * sizeof(float))));
typedef int32_t LaneInts __attribute__((vector_size(LANE_COUNT * sizeof(int32_t))));
/* What comparing Lanes gives: all ones in a lane for true. */
typedef LaneInts LaneTruth;

typedef struct {
    Lanes x, y, z;
} Lanes3;

static inline Lanes lanes_of(float value) {
    return (Lanes){value, value, value, value};
}

static inline float lanes_sum(Lanes a) {
    return (a[0] + a[2]) + (a[1] + a[3]);
}

static inline float lanes_largest(Lanes a) {
    return max_float(max_float(a[0], a[2]), max_float(a[1], a[3]));
}

static inline Lanes lanes_select(LaneTruth condition, Lanes if_true, Lanes if_false) {
    return (Lanes)((condition & (LaneTruth)if_true) | (~condition & (LaneTruth)if_false));
}

#ifdef __SSE__

static inline Lanes lanes_min(Lanes a, Lanes b) {
    return _mm_min_ps(a, b);
}

static inline Lanes lanes_max(Lanes a, Lanes b) {
    return _mm_max_ps(a, b);
}

static inline Lanes lanes_sqrt(Lanes a) {
    return _mm_sqrt_ps(a);
}

/* Bit i is set if lane i is true. */
static inline int lanes_bits(LaneTruth truth) {
    return _mm_movemask_ps((Lanes)truth);
}

#else

static inline Lanes lanes_min(Lanes a, Lanes b) {
    return lanes_select(a < b, a, b);
}

static inline Lanes lanes_max(Lanes a, Lanes b) {
    return lanes_select(a > b, a, b);
}

static inline Lanes lanes_sqrt(Lanes a) {
    return (Lanes){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}

static inline int lanes_bits(LaneTruth truth) {
    return (truth[0] & 1) | (truth[1] & 2) | (truth[2] & 4) | (truth[3] & 8);
}

#endif

static inline int lanes_count(LaneTruth truth) {
    return -(truth[0] + truth[1] + truth[2] + truth[3]);
}

/* NaN becomes 0. */
static inline Lanes lanes_saturate(Lanes a) {
    return lanes_min(lanes_max(a, lanes_of(0)), lanes_of(1));
}

static inline Lanes3 lanes3_of(Vec3 a) {
    return (Lanes3){lanes_of(a.x), lanes_of(a.y), lanes_of(a.z)};
}

static inline Vec3 lanes3_get(Lanes3 a, int lane) {
    return (Vec3){a.x[lane], a.y[lane], a.z[lane]};
}

static inline void lanes3_set(Lanes3 *a, int lane, Vec3 value) {
    a->x[lane] = value.x;
    a->y[lane] = value.y;
    a->z[lane] = value.z;
}

static inline Lanes3 lanes3_add(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Lanes3 lanes3_sub(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Lanes3 lanes3_scale(Lanes3 a, Lanes factor) {
    return (Lanes3){a.x * factor, a.y * factor, a.z * factor};
}

static inline Lanes3 lanes3_min(Lanes3 a, Lanes3 b) {
    return (Lanes3){lanes_min(a.x, b.x), lanes_min(a.y, b.y), lanes_min(a.z, b.z)};
}

static inline Lanes3 lanes3_max(Lanes3 a, Lanes3 b) {
    return (Lanes3){lanes_max(a.x, b.x), lanes_max(a.y, b.y), lanes_max(a.z, b.z)};
}

static inline Lanes lanes3_dot(Lanes3 a, Lanes3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Lanes3 lanes3_cross(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline Lanes lanes3_squared_distance(Lanes3 a, Lanes3 b) {
    Lanes3 gap = lanes3_sub(a, b);
    return lanes3_dot(gap, gap);
}

/* Along the triangle's normal, and twice as long as its area. */
static inline Lanes3 lanes3_doubled_area(const Lanes3 corners[3]) {
    return lanes3_cross(lanes3_sub(corners[1], corners[0]), lanes3_sub(corners[2], corners[0]));
}

/* The point with these shares of the triangle's second and third corners. */
static inline Lanes3 lanes3_blend(const Lanes3 corners[3], Lanes second, Lanes third) {
    Lanes3 along = lanes3_scale(lanes3_sub(corners[1], corners[0]), second);
    Lanes3 across = lanes3_scale(lanes3_sub(corners[2], corners[0]), third);
    return lanes3_add(corners[0], lanes3_add(along, across));
}

#endif
