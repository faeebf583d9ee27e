#include "pack/encoded.h"

#include "mbj_private.h"

uint8_t nearest_table_normal(Vec3 normal) {
    int best = 0;
    float best_distance = INFINITY;
    Vec3 wanted = vec3_scale(vec3_normalize(normal), INT8_MAX);
    for (int i = 0; i < MBJ_NORMAL_COUNT; i++) {
        const int8_t *entry = mbj_normal_table[i];
        Vec3 away = vec3_sub(wanted, (Vec3){entry[0], entry[1], entry[2]});
        if (vec3_dot(away, away) < best_distance) {
            best_distance = vec3_dot(away, away);
            best = i;
        }
    }
    return (uint8_t)best;
}
