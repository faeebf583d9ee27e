/* Vectors, rotations and rigid transforms. Matrices act on column vectors. */
#ifndef MODEL_VECMATH_H
#define MODEL_VECMATH_H

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

typedef struct {
    float u, v;
} Uv;

typedef struct {
    float x, y, z;
} Vec3;

typedef struct {
    float x, y, z, w;
} Quat;

/* Rotates, then translates. */
typedef struct {
    Quat rotation;
    Vec3 translation;
} Rigid;

/* Scales, then rotates, then translates. */
typedef struct {
    Rigid rigid;
    Vec3 scale;
} ScaledRigid;

/* A matrix, then a translation. */
typedef struct {
    Vec3 rows[3];
    Vec3 translation;
} Affine;

/* Empty while min > max. */
typedef struct {
    Vec3 min, max;
} Box;

#define QUAT_IDENTITY ((Quat){0, 0, 0, 1})
#define RIGID_IDENTITY ((Rigid){{0, 0, 0, 1}, {0, 0, 0}})
#define UNIT_SCALE ((Vec3){1, 1, 1})
#define SCALED_RIGID_IDENTITY ((ScaledRigid){RIGID_IDENTITY, UNIT_SCALE})
#define BOX_EMPTY ((Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

/* Unlike fminf and fmaxf, these compile to one instruction. */
static inline float min_float(float a, float b) {
    return a < b ? a : b;
}

static inline float max_float(float a, float b) {
    return a > b ? a : b;
}

/* NaN becomes `low`. */
static inline float clamp_float(float value, float low, float high) {
    return min_float(max_float(value, low), high);
}

static inline float clamp_unit(float value) {
    return clamp_float(value, 0, 1);
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(Vec3 a, float factor) {
    return (Vec3){a.x * factor, a.y * factor, a.z * factor};
}

/* Axis by axis. */
static inline Vec3 vec3_mul(Vec3 a, Vec3 b) {
    return (Vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

static inline Vec3 vec3_lerp(Vec3 a, Vec3 b, float share) {
    return vec3_add(a, vec3_scale(vec3_sub(b, a), share));
}

static inline float vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline float vec3_length(Vec3 a) {
    return (float)sqrt((double)a.x * a.x + (double)a.y * a.y + (double)a.z * a.z);
}

static inline float vec3_distance(Vec3 a, Vec3 b) {
    return vec3_length(vec3_sub(a, b));
}

/* The zero vector stays zero. */
static inline Vec3 vec3_normalize(Vec3 a) {
    float length = vec3_length(a);
    return length > 0 ? (Vec3){a.x / length, a.y / length, a.z / length} : a;
}

static inline float vec3_axis(Vec3 a, int axis) {
    const float components[3] = {a.x, a.y, a.z};
    return components[axis];
}

static inline float largest_axis(Vec3 v) {
    return max_float(fabsf(v.x), max_float(fabsf(v.y), fabsf(v.z)));
}

static inline bool vec3_is_finite(Vec3 a) {
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

/* Unit length and counter-clockwise, or zero for a triangle with no area. */
static inline Vec3 triangle_normal(Vec3 a, Vec3 b, Vec3 c) {
    return vec3_normalize(vec3_cross(vec3_sub(b, a), vec3_sub(c, a)));
}

static inline Box box_add(Box box, Vec3 p) {
    Vec3 min = {min_float(box.min.x, p.x), min_float(box.min.y, p.y), min_float(box.min.z, p.z)};
    Vec3 max = {max_float(box.max.x, p.x), max_float(box.max.y, p.y), max_float(box.max.z, p.z)};
    return (Box){min, max};
}

/* Zero for an empty box. */
static inline float box_longest_side(Box box) {
    Vec3 sides = vec3_sub(box.max, box.min);
    return max_float(max_float(sides.x, sides.y), max_float(sides.z, 0));
}

/* b acts first. */
static inline Quat quat_mul(Quat a, Quat b) {
    return (Quat){a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
                  a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
                  a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
                  a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
}

static inline float quat_dot(Quat a, Quat b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

static inline Quat quat_inverse(Quat q) {
    return (Quat){-q.x, -q.y, -q.z, q.w};
}

static inline Vec3 quat_rotate(Quat q, Vec3 p) {
    Vec3 axis = {q.x, q.y, q.z};
    Vec3 twice = vec3_scale(vec3_cross(axis, p), 2);
    return vec3_add(vec3_add(p, vec3_scale(twice, q.w)), vec3_cross(axis, twice));
}

static inline Vec3 affine_rotate(const Affine *m, Vec3 p) {
    return (Vec3){vec3_dot(m->rows[0], p), vec3_dot(m->rows[1], p), vec3_dot(m->rows[2], p)};
}

static inline Vec3 affine_apply(const Affine *m, Vec3 p) {
    return vec3_add(affine_rotate(m, p), m->translation);
}

static inline Vec3 rigid_apply(Rigid transform, Vec3 p) {
    return vec3_add(quat_rotate(transform.rotation, p), transform.translation);
}

/* `axis` is 0, 1 or 2 for X, Y or Z. */
Quat quat_about_axis(int axis, double radians);
Quat quat_normalize(Quat q);
/* Along the shorter arc. */
Quat quat_slerp(Quat a, Quat b, float share);

/* b acts first. */
Rigid rigid_mul(Rigid a, Rigid b);
Rigid rigid_inverse(Rigid transform);
Affine affine_from_rigid(Rigid transform);
/* The scale acts first. */
Affine affine_from_scaled(Rigid transform, Vec3 scale);
/* b acts first. */
Affine affine_mul(const Affine *a, const Affine *b);
/* No vector grows by more than this factor. It is exact where the columns are at right angles. */
float affine_gain(const Affine *m);
/* By the inverse transpose, times a positive factor, so that a flattening matrix will do too. */
Vec3 affine_turn_normal(const Affine *m, Vec3 normal);

#endif
