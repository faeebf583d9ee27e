/* Tests a line segment against a pose. The segment is first cut down to the cube that 16-bit
 * positions span, after which the Moller-Trumbore test is exact in 64 bits. */
#include "mbj_private.h"

enum { CUBE = 1 << 15, FARTHEST = 1 << 18, WIDEST_SHIFT = 29, BISECTIONS = 62 };

typedef struct ray_end {
    int64_t at[3]; /* model units from the pose's origin */
    int32_t fraction;
} ray_end;

/* The cut segment, in positions. */
typedef struct segment {
    int32_t from[3], along[3];
    int32_t first, length; /* fractions of the whole ray */
} segment;

static int64_t magnitude(int64_t value) {
    return value < 0 ? -value : value;
}

/* Moves an end that lies beyond `limit` on an axis toward the other, until it just does. */
static void pull_in(ray_end *end, ray_end inner, int axis, int64_t limit) {
    int64_t side = end->at[axis] > inner.at[axis] ? 1 : -1;
    for (int i = 0; i < BISECTIONS && end->at[axis] * side > 2 * limit; i++) {
        ray_end middle;
        for (int k = 0; k < 3; k++) {
            middle.at[k] = (end->at[k] + inner.at[k]) >> 1;
        }
        middle.fraction = (int32_t)(((uint32_t)end->fraction + (uint32_t)inner.fraction) >> 1);
        *(middle.at[axis] * side > limit ? end : &inner) = middle;
    }
}

/* Returns 0 if the ray passes nowhere near. */
static int cut_ray(const mbj_pose *pose, const mbj_ray *ray, segment *cut) {
    int64_t shift = (int64_t)ray->exponent - pose->model->exponent;
    if (shift > WIDEST_SHIFT) {
        return 0;
    }
    int64_t up = shift > 0 ? 1 << shift : 1;
    int down = shift < -31 ? 31 : (int)(shift < 0 ? -shift : 0);
    ray_end ends[2];
    int longest = 0;
    for (int axis = 0; axis < 3; axis++) {
        ends[0].at[axis] = (ray->from[axis] >> down) * up - pose->origin[axis];
        ends[1].at[axis] = (ray->to[axis] >> down) * up - pose->origin[axis];
        if (magnitude(ends[1].at[axis] - ends[0].at[axis]) >
            magnitude(ends[1].at[longest] - ends[0].at[longest])) {
            longest = axis;
        }
    }
    ends[0].fraction = 0;
    ends[1].fraction = MBJ_RAY_END;
    for (int i = 0; i < 2; i++) {
        pull_in(&ends[i], ends[1 - i], longest, CUBE << pose->shift);
    }
    int32_t farthest = FARTHEST << pose->shift;
    for (int axis = 0; axis < 3; axis++) {
        if (magnitude(ends[0].at[axis]) > farthest || magnitude(ends[1].at[axis]) > farthest) {
            return 0;
        }
        cut->from[axis] = (int32_t)ends[0].at[axis] >> pose->shift;
        cut->along[axis] = ((int32_t)ends[1].at[axis] >> pose->shift) - cut->from[axis];
    }
    cut->first = ends[0].fraction;
    cut->length = ends[1].fraction - ends[0].fraction;
    return 1;
}

static int64_t determinant(const int32_t *a, const int32_t *b, const int32_t *c) {
    int64_t sum = 0;
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i, i++) {
        sum += a[i] * ((int64_t)b[j] * c[k] - (int64_t)b[k] * c[j]);
    }
    return sum;
}

/* The fraction of the ray at which it meets a triangle, or UINT32_MAX. */
static uint32_t meet(const segment *cut, const int16_t *positions, const uint16_t *corners) {
    int32_t first[3], second[3], offset[3];
    for (int axis = 0; axis < 3; axis++) {
        int32_t corner = positions[MBJ_LANES * corners[0] + axis];
        first[axis] = positions[MBJ_LANES * corners[1] + axis] - corner;
        second[axis] = positions[MBJ_LANES * corners[2] + axis] - corner;
        offset[axis] = cut->from[axis] - corner;
    }
    int64_t whole = determinant(first, cut->along, second);
    int64_t sign = whole < 0 ? -1 : 1;
    int64_t u = sign * determinant(offset, cut->along, second);
    whole *= sign;
    if (whole == 0 || u < 0 || u > whole) {
        return UINT32_MAX;
    }
    int64_t v = sign * determinant(cut->along, offset, first);
    int64_t t = sign * determinant(second, offset, first);
    if (v < 0 || u + v > whole || t < 0 || t > whole) {
        return UINT32_MAX;
    }
    for (; whole > INT32_MAX; whole >>= 1) {
        t >>= 1;
    }
    return (uint32_t)(cut->first + mbj_divide(t * cut->length, whole));
}

int mbj_raycast(const mbj_pose *pose, int part, const mbj_ray *ray, mbj_hit *hit) {
    const mbj_model *model = pose->model;
    segment cut;
    if (pose->is_hidden || !cut_ray(pose, ray, &cut)) {
        return 0;
    }
    int is_nearer = 0;
    for (int p = 0; p < model->part_count; p++) {
        const mbj_range *range = &model->parts[p].indices[pose->lod];
        const int16_t *positions = pose->positions + MBJ_LANES * model->parts[p].vertices.first;
        uint32_t end = part == MBJ_NONE || part == p ? range->first + range->count : 0;
        for (uint32_t i = range->first; i < end; i += 3) {
            uint32_t fraction = meet(&cut, positions, model->indices + i);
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
