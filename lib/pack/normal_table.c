#include "pack/encoded.h"

#include "mbj_private.h"

uint8_t nearest_table_normal(Vec3 normal) {
    uint32_t best = 0;
    float best_distance = INFINITY;
    Vec3 folded = vec3_normalize((Vec3){fabsf(normal.x), fabsf(normal.y), fabsf(normal.z)});
    for (uint32_t i = 0; i < MBJ_OCTANT_NORMALS; i++) {
        const int8_t *entry = mbj_octant_normals[i];
        Vec3 away = vec3_sub(vec3_scale(folded, INT8_MAX), (Vec3){entry[0], entry[1], entry[2]});
        if (vec3_dot(away, away) < best_distance) {
            best_distance = vec3_dot(away, away);
            best = i;
        }
    }
    uint32_t code = best;
    for (int axis = 0; axis < 3; axis++) {
        /* A zero takes no sign, so that equal normals have equal codes and weld. */
        if (vec3_axis(normal, axis) < 0 && mbj_octant_normals[best][axis] != 0) {
            code |= (uint32_t)MBJ_OCTANT_NORMALS << axis;
        }
    }
    return (uint8_t)code;
}
