#include "pack/normals.h"

#include "base/intern.h"
#include "mbj_private.h"

/* Which of the runtime's sums each point adds its faces to. Vertex animation has a sum for each
 * point. Other kinds share one among the points that round to the same position. */
static uint32_t *number_sums(const Encoded *encoded, Arena *arena) {
    const Model *model = encoded->model;
    uint32_t *sums = ARENA_NEW(arena, uint32_t, model->point_count);
    Interner positions = {.arena = arena};
    for (uint32_t p = 0; p < model->point_count; p++) {
        const FixedPoint *point = &encoded->points[p];
        sums[p] = model->kind == MODEL_VERTEX
                      ? p
                      : intern(&positions, point->position, sizeof point->position, NULL);
    }
    return sums;
}

/* Vertex animation derives normals from the level that is drawn, and other kinds from level 0. */
static bool could_overflow_a_sum(const Encoded *encoded) {
    const Model *model = encoded->model;
    Arena *scratch = encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    const uint32_t *sums = number_sums(encoded, scratch);
    uint32_t lod_count = model->kind == MODEL_VERTEX ? model->lod_count : 1;
    bool is_crowded = false;
    for (const Lod *lod = model->lods; lod < model->lods + lod_count; lod++) {
        uint32_t *face_counts = ARENA_NEW(scratch, uint32_t, model->point_count);
        for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
            uint32_t sum = sums[lod->triangles[i / 3].corners[i % 3].point];
            is_crowded |= ++face_counts[sum] > MBJ_MAX_POINT_FACES;
        }
    }
    arena_rewind(scratch, mark);
    return is_crowded;
}

uint32_t choose_normal_mode(const Encoded *encoded, NormalMode asked) {
    const Model *model = encoded->model;
    if (asked == NORMALS_NONE || (!model->has_normals && asked != NORMALS_DERIVE)) {
        return MBJ_NORMALS_NONE;
    }
    bool derives = asked == NORMALS_DEFAULT ? model->kind == MODEL_VERTEX : asked == NORMALS_DERIVE;
    if (derives && could_overflow_a_sum(encoded)) {
        job_warn(encoded->job, encoded->asset->source,
                 "model \"%s\": more than %d triangles meet at one vertex, so its normals are "
                 "stored instead of derived",
                 model->name, MBJ_MAX_POINT_FACES);
        derives = false;
    }
    return derives ? MBJ_NORMALS_DERIVE : MBJ_NORMALS_TABLE;
}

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
