#include "formats/gltf/read/transform.h"

#include <stddef.h>

Affine affine_from_columns(const float *numbers) {
    Affine m = {.translation = {numbers[12], numbers[13], numbers[14]}};
    for (int row = 0; row < 3; row++) {
        m.rows[row] = (Vec3){numbers[row], numbers[4 + row], numbers[8 + row]};
    }
    return m;
}

static Vec3 column(const Affine *m, int axis) {
    return (Vec3){vec3_axis(m->rows[0], axis), vec3_axis(m->rows[1], axis),
                  vec3_axis(m->rows[2], axis)};
}

/* Shepperd's method: each candidate is the quaternion times one of its own parts, and the longest
 * is the most exact. */
static Quat quat_from_axes(Vec3 x, Vec3 y, Vec3 z) {
    const Quat candidates[] = {{y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z},
                               {1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y},
                               {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                               {z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x}};
    Quat best = candidates[0];
    for (size_t i = 1; i < 4; i++) {
        best = quat_dot(candidates[i], candidates[i]) > quat_dot(best, best) ? candidates[i] : best;
    }
    return quat_normalize(best);
}

ScaledRigid transform_from_affine(const Affine *m) {
    float sign = affine_mirrors(m) ? -1 : 1;
    Vec3 x = vec3_scale(column(m, 0), sign);
    Vec3 y = column(m, 1);
    Vec3 z = column(m, 2);
    Quat rotation = quat_from_axes(vec3_normalize(x), vec3_normalize(y), vec3_normalize(z));
    return (ScaledRigid){{rotation, m->translation},
                         {sign * vec3_length(x), vec3_length(y), vec3_length(z)}};
}

/* Quantized meshes have scales of a millionth, whose cubes single precision soon loses. So these
 * work on rows of about unit length. Returns the factor that was taken out. */
static float unit_cofactors(const Affine *m, Affine *cofactors, float *determinant) {
    float length = 0;
    for (int row = 0; row < 3; row++) {
        length = max_float(length, vec3_length(m->rows[row]));
    }
    Vec3 rows[3];
    for (int row = 0; row < 3; row++) {
        rows[row] = vec3_scale(m->rows[row], length > 0 ? 1 / length : 0);
    }
    *cofactors = (Affine){0};
    for (int row = 0; row < 3; row++) {
        cofactors->rows[row] = vec3_cross(rows[(row + 1) % 3], rows[(row + 2) % 3]);
    }
    *determinant = vec3_dot(rows[0], cofactors->rows[0]);
    return length;
}

bool affine_mirrors(const Affine *m) {
    Affine cofactors;
    float determinant;
    unit_cofactors(m, &cofactors, &determinant);
    return determinant < 0;
}

bool affine_invert(const Affine *m, Affine *inverse) {
    const float flat = 1e-9F;
    Affine cofactors;
    float determinant;
    float length = unit_cofactors(m, &cofactors, &determinant);
    if (!(fabsf(determinant) > flat)) {
        return false;
    }
    for (int row = 0; row < 3; row++) {
        inverse->rows[row] = vec3_scale(column(&cofactors, row), 1 / (determinant * length));
    }
    inverse->translation = vec3_scale(affine_rotate(inverse, m->translation), -1);
    return true;
}
