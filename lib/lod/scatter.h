/* Spreads points evenly over triangles, with no random numbers. */
#ifndef LOD_SCATTER_H
#define LOD_SCATTER_H

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    uint32_t triangle;
    float second, third; /* shares of the triangle's corners */
} SurfacePoint;

/* `count` points, in the triangles' order. Each triangle gets its weight's share, to within one. */
SurfacePoint *scatter(Arena *arena, const float *weights, uint32_t triangle_count, uint32_t count);

#endif
