#include "pack/grid.h"

#include "mbj_format.h"

/* Model units stay below 2^29, so that sums and differences of coordinates fit 32 bits. */
enum { COORDINATE_BITS = 29, LEAST_EXPONENT = -120 };

/* The least k for which 2^k is more than `value`. */
static int exponent_above(double value) {
    int exponent;
    frexp(value, &exponent);
    return value > 0 && exponent > LEAST_EXPONENT ? exponent : LEAST_EXPONENT;
}

Grid grid_create(double reach, double farthest) {
    if (farthest == 0 && reach == 0) {
        reach = 1;
    }
    int step_exponent = exponent_above(reach / INT16_MAX);
    int exponent = exponent_above(farthest + reach) - COORDINATE_BITS;
    if (exponent < step_exponent - MBJ_MAX_SHIFT) {
        exponent = step_exponent - MBJ_MAX_SHIFT;
    }
    if (step_exponent < exponent) {
        step_exponent = exponent;
    }
    return (Grid){.exponent = exponent,
                  .shift = step_exponent - exponent,
                  .unit = ldexp(1, exponent),
                  .step = ldexp(1, step_exponent)};
}

void grid_set_origin(Grid *grid, Vec3 origin) {
    for (int axis = 0; axis < 3; axis++) {
        double steps = round(vec3_axis(origin, axis) / grid->step);
        grid->origin[axis] = (int32_t)ldexp(steps, grid->shift);
    }
}

double grid_steps(const Grid *grid, Vec3 point, int axis) {
    return (vec3_axis(point, axis) - grid->origin[axis] * grid->unit) / grid->step;
}

Vec3 grid_point(const Grid *grid, const int16_t steps[3]) {
    float point[3];
    for (int axis = 0; axis < 3; axis++) {
        point[axis] = (float)(grid->origin[axis] * grid->unit + steps[axis] * grid->step);
    }
    return (Vec3){point[0], point[1], point[2]};
}
