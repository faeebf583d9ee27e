/* Tests a line segment against a pose, by Moller and Trumbore's method in 64-bit integers. */
#include "mbj_private.h"

enum {
    /* A ray whose ends lie further than this many bits of positions away is made coarser. */
    END_BITS = 26,
    /* |from x along| is the ray's length times its distance from the pose. Past this it misses. */
    MOMENT_BITS = 44,
    WIDEST_SHIFT = 30,
    COARSEST_SHIFT = 15
};

typedef struct local_ray {
    int32_t from[3], along[3];
    int shift; /* from positions to its own units */
} local_ray;

static int fits(int64_t value, int bits) {
    return (uint64_t)(value + ((int64_t)1 << bits)) >> (bits + 1) == 0;
}

static int64_t cross(const int32_t *a, const int32_t *b, int axis) {
    int j = axis == 2 ? 0 : axis + 1;
    int k = 3 - axis - j;
    return (int64_t)a[j] * b[k] - (int64_t)a[k] * b[j];
}

static int64_t determinant(const int32_t *a, const int32_t *b, const int32_t *c) {
    int64_t sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        sum += a[axis] * cross(b, c, axis);
    }
    return sum;
}

/* Brings one end of a ray into the pose's space, `shift` bits coarser than its positions. Its unit
 * is 2 to the power of `exponent` model units. Returns whether it fits END_BITS. */
static int place_end(const mbj_pose *pose, const int32_t *end, int exponent, int shift,
                     int32_t *out) {
    int up = exponent > 0 ? exponent : 0;
    int down = up - exponent;
    for (int axis = 0; axis < 3; axis++) {
        int64_t value = (int64_t)(end[axis] >> down) * (1 << up) - pose->origin[axis];
        value >>= pose->shift + shift;
        if (!fits(value, END_BITS)) {
            return 0;
        }
        out[axis] = (int32_t)value;
    }
    return 1;
}

/* Returns 0 if the ray passes nowhere near. */
static int to_local_ray(const mbj_pose *pose, const mbj_ray *ray, local_ray *out) {
    int exponent = mbj_add(ray->exponent, -pose->model->exponent); /* from the model's unit */
    if (exponent > WIDEST_SHIFT || exponent < -WIDEST_SHIFT) {
        return 0;
    }
    int32_t to[3];
    out->shift = 0;
    while (!place_end(pose, ray->from, exponent, out->shift, out->from) ||
           !place_end(pose, ray->to, exponent, out->shift, to)) {
        if (++out->shift > COARSEST_SHIFT) {
            return 0;
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        if (!fits(cross(out->from, to, axis), MOMENT_BITS)) {
            return 0;
        }
        out->along[axis] = to[axis] - out->from[axis];
    }
    return 1;
}

/* The fraction of the ray at which it meets a triangle, or UINT32_MAX. */
static uint32_t meet(const local_ray *ray, const int16_t *positions, const uint16_t *corners) {
    int32_t first[3], second[3], offset[3];
    for (int axis = 0; axis < 3; axis++) {
        int32_t corner = positions[MBJ_LANES * corners[0] + axis] >> ray->shift;
        first[axis] = (positions[MBJ_LANES * corners[1] + axis] >> ray->shift) - corner;
        second[axis] = (positions[MBJ_LANES * corners[2] + axis] >> ray->shift) - corner;
        offset[axis] = ray->from[axis] - corner;
    }
    /* Seen from behind, a triangle is the same with its edges swapped. */
    int is_behind = determinant(ray->along, second, first) < 0;
    const int32_t *a = is_behind ? second : first;
    const int32_t *b = is_behind ? first : second;
    /* As unsigned numbers, negative values fail the comparisons too. */
    uint64_t whole = (uint64_t)determinant(ray->along, b, a);
    uint64_t u = (uint64_t)determinant(b, offset, ray->along);
    if (u > whole || (uint64_t)determinant(a, ray->along, offset) > whole - u) {
        return UINT32_MAX;
    }
    uint64_t t = (uint64_t)determinant(offset, a, b);
    if (t > whole || whole == 0) {
        return UINT32_MAX;
    }
    for (; whole > INT32_MAX; whole >>= 1) {
        t >>= 1;
    }
    return (uint32_t)mbj_divide(t * MBJ_RAY_END, (uint32_t)whole);
}

int mbj_raycast(const mbj_pose *pose, int part, const mbj_ray *ray, mbj_hit *hit) {
    const mbj_model *model = pose->model;
    local_ray line;
    if (pose->is_hidden || !to_local_ray(pose, ray, &line)) {
        return 0;
    }
    int is_nearer = 0;
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *tested = &model->parts[p];
        const mbj_range *range = &tested->index_ranges[pose->lod];
        const int16_t *positions = pose->positions + MBJ_LANES * tested->vertices.first;
        uint32_t end = part == MBJ_NONE || part == p ? range->first + range->count : 0;
        for (uint32_t i = range->first; i < end; i += 3) {
            uint32_t fraction = meet(&line, positions, model->indices + i);
            if (fraction < (hit->model ? hit->fraction : UINT32_MAX)) {
                hit->model = model;
                hit->part = p;
                hit->triangle = i / 3;
                hit->fraction = fraction;
                is_nearer = 1;
            }
        }
    }
    return is_nearer;
}
