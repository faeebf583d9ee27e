#include "model/vecmath.h"

Quat quat_about_axis(int axis, double radians) {
    float parts[3] = {0, 0, 0};
    parts[axis] = (float)sin(radians / 2);
    return (Quat){parts[0], parts[1], parts[2], (float)cos(radians / 2)};
}

Quat quat_normalize(Quat q) {
    float length = sqrtf(quat_dot(q, q));
    if (!(length > 0)) {
        return QUAT_IDENTITY;
    }
    return (Quat){q.x / length, q.y / length, q.z / length, q.w / length};
}

Quat quat_slerp(Quat a, Quat b, float share) {
    const float nearly_parallel = 0.9999F;
    float cosine = quat_dot(a, b);
    float weight_a = 1 - share;
    float weight_b = share;
    if (fabsf(cosine) < nearly_parallel) {
        float angle = acosf(fabsf(cosine));
        weight_a = sinf(weight_a * angle);
        weight_b = sinf(weight_b * angle);
    }
    if (cosine < 0) {
        weight_b = -weight_b;
    }
    return quat_normalize((Quat){weight_a * a.x + weight_b * b.x, weight_a * a.y + weight_b * b.y,
                                 weight_a * a.z + weight_b * b.z, weight_a * a.w + weight_b * b.w});
}

Rigid rigid_mul(Rigid a, Rigid b) {
    return (Rigid){quat_normalize(quat_mul(a.rotation, b.rotation)), rigid_apply(a, b.translation)};
}

Rigid rigid_inverse(Rigid transform) {
    Quat back = quat_inverse(transform.rotation);
    return (Rigid){back, vec3_scale(quat_rotate(back, transform.translation), -1)};
}

Affine affine_from_rigid(Rigid transform) {
    Quat q = transform.rotation;
    Affine m = {.translation = transform.translation};
    m.rows[0].x = 1 - 2 * (q.y * q.y + q.z * q.z);
    m.rows[0].y = 2 * (q.x * q.y - q.z * q.w);
    m.rows[0].z = 2 * (q.x * q.z + q.y * q.w);
    m.rows[1].x = 2 * (q.x * q.y + q.z * q.w);
    m.rows[1].y = 1 - 2 * (q.x * q.x + q.z * q.z);
    m.rows[1].z = 2 * (q.y * q.z - q.x * q.w);
    m.rows[2].x = 2 * (q.x * q.z - q.y * q.w);
    m.rows[2].y = 2 * (q.y * q.z + q.x * q.w);
    m.rows[2].z = 1 - 2 * (q.x * q.x + q.y * q.y);
    return m;
}

Affine affine_from_scaled(Rigid transform, Vec3 scale) {
    Affine m = affine_from_rigid(transform);
    for (int row = 0; row < 3; row++) {
        m.rows[row] = vec3_mul(m.rows[row], scale);
    }
    return m;
}

Affine affine_mul(const Affine *a, const Affine *b) {
    Affine product = {.translation = affine_apply(a, b->translation)};
    for (int row = 0; row < 3; row++) {
        Vec3 weights = a->rows[row];
        Vec3 sum = vec3_add(vec3_scale(b->rows[0], weights.x), vec3_scale(b->rows[1], weights.y));
        product.rows[row] = vec3_add(sum, vec3_scale(b->rows[2], weights.z));
    }
    return product;
}

/* Gershgorin's bound on the eigenvalues of the transpose times the matrix. */
float affine_gain(const Affine *m) {
    float largest = 0;
    for (int axis = 0; axis < 3; axis++) {
        Vec3 products = {0, 0, 0};
        for (int row = 0; row < 3; row++) {
            products = vec3_add(products, vec3_scale(m->rows[row], vec3_axis(m->rows[row], axis)));
        }
        largest = max_float(largest, fabsf(products.x) + fabsf(products.y) + fabsf(products.z));
    }
    return sqrtf(largest);
}

Vec3 affine_turn_normal(const Affine *m, Vec3 normal) {
    const Vec3 *rows = m->rows;
    Affine cofactors = {.rows = {vec3_cross(rows[1], rows[2]), vec3_cross(rows[2], rows[0]),
                                 vec3_cross(rows[0], rows[1])}};
    bool mirrors = vec3_dot(rows[0], cofactors.rows[0]) < 0;
    return vec3_scale(affine_rotate(&cofactors, normal), mirrors ? -1 : 1);
}
