/* Equal steps along the running sum of the weights; within a triangle, a Fibonacci lattice. */
#include "lod/scatter.h"

#include <math.h>

#define GOLDEN_SHARE 0.6180339887498949

SurfacePoint *scatter(Arena *arena, const float *weights, uint32_t triangle_count, uint32_t count) {
    double total = 0;
    for (uint32_t t = 0; t < triangle_count; t++) {
        total += weights[t];
    }
    SurfacePoint *points = ARENA_NEW(arena, SurfacePoint, count);
    uint32_t triangle = 0;
    double passed = 0;
    for (uint32_t i = 0; i < count; i++) {
        double place = (i + 0.5) / count * total;
        while (triangle + 1 < triangle_count && passed + weights[triangle] < place) {
            passed += weights[triangle++];
        }
        /* The area within a given depth of the first corner grows with the depth's square. */
        double depth = weights[triangle] > 0 ? sqrt((place - passed) / weights[triangle]) : 0;
        double side = fmod(i * GOLDEN_SHARE, 1);
        points[i] = (SurfacePoint){triangle, (float)(depth * (1 - side)), (float)(depth * side)};
    }
    return points;
}
