/* The fixed-point scale of one model. */
#ifndef PACK_GRID_H
#define PACK_GRID_H

#include "model/vecmath.h"

#include <stdint.h>

typedef struct {
    int exponent;      /* a model unit is 2^exponent source units */
    int shift;         /* a step of the 16-bit positions is 2^shift model units */
    double unit;       /* source units */
    double step;       /* source units */
    int32_t origin[3]; /* model units, on whole steps */
} Grid;

/* The finest grid on which 16-bit positions reach `reach` from their origin, and 32-bit
 * coordinates reach `farthest` from zero. */
Grid grid_create(double reach, double farthest);

void grid_set_origin(Grid *grid, Vec3 origin);

/* A coordinate in steps from the origin, not yet rounded. */
double grid_steps(const Grid *grid, Vec3 point, int axis);

/* The point at whole steps from the origin. */
Vec3 grid_point(const Grid *grid, const int16_t steps[3]);

#endif
