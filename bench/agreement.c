/* The two sides number their vertices differently. So a match is a vertex with the same UV that
 * stays within the tolerance in every pose tried; of several, the one with the nearest normals. */
#include "agreement.h"

#include "timing.h"

enum { POSE_COUNT = 12 };

#define UV_TOLERANCE 0.002F
#define ROUNDING_SHARE 1e-5F /* of the size: what the baseline's own floats may be off by */

typedef struct {
    Uv uv;
    Vec3 positions[POSE_COUNT], normals[POSE_COUNT];
} Path;

typedef struct {
    Path *ours, *theirs;
    uint32_t our_count, their_count;
} Paths;

static void record_uvs(const mbj_model *model, const Drawn *drawn, const Paths *paths) {
    for (const mbj_part *part = model->parts; part < model->parts + model->part_count; part++) {
        for (uint32_t i = 0; i < part->vertices.count; i++) {
            uint32_t v = part->vertices.first + i;
            paths->ours[v].uv = unpack_uv(model, part, v);
        }
    }
    for (uint32_t v = 0; v < drawn->count; v++) {
        paths->theirs[v].uv = drawn->corners[v].uv;
    }
}

static void record_pose(const mbj_pose *pose, const FloatPlayer *baseline, int index,
                        const Paths *paths) {
    for (uint32_t v = 0; v < paths->our_count; v++) {
        paths->ours[v].positions[index] = unpack_position(pose, v);
        paths->ours[v].normals[index] = unpack_normal(pose, v);
    }
    for (uint32_t v = 0; v < paths->their_count; v++) {
        const FloatVertex *vertex = &baseline->drawn->posed[v];
        paths->theirs[v].positions[index] = float_player_vector(baseline, vertex->position);
        paths->theirs[v].normals[index] = float_player_vector(baseline, vertex->normal);
    }
}

static bool is_within(const Path *a, const Path *b, float tolerance, float *distance) {
    if (fabsf(a->uv.u - b->uv.u) > UV_TOLERANCE || fabsf(a->uv.v - b->uv.v) > UV_TOLERANCE) {
        return false;
    }
    *distance = 0;
    for (int i = 0; i < POSE_COUNT && *distance <= tolerance; i++) {
        *distance = max_float(*distance, vec3_distance(a->positions[i], b->positions[i]));
    }
    return *distance <= tolerance;
}

static double mean_degrees(const Path *a, const Path *b) {
    double sum = 0;
    for (int i = 0; i < POSE_COUNT; i++) {
        sum += atan2f(vec3_length(vec3_cross(a->normals[i], b->normals[i])),
                      vec3_dot(a->normals[i], b->normals[i]));
    }
    return sum / POSE_COUNT * 180 / PI;
}

static bool match(Job *job, const Subject *subject, const Paths *paths, Agreement *agreement) {
    const PackedModel *packed = &subject->packed.models[0];
    float tolerance = packed->tolerance + ROUNDING_SHARE * packed->size;
    *agreement = (Agreement){0};
    for (uint32_t t = 0; t < paths->their_count; t++) {
        Agreement best = {INFINITY, INFINITY};
        for (uint32_t v = 0; v < paths->our_count; v++) {
            float distance;
            if (is_within(&paths->theirs[t], &paths->ours[v], tolerance, &distance)) {
                best.distance = fmin(best.distance, distance);
                best.degrees = fmin(best.degrees, mean_degrees(&paths->theirs[t], &paths->ours[v]));
            }
        }
        if (isinf(best.distance)) {
            return job_fail(job, subject->name,
                            "the baseline's vertex %u: the runtime gives none within the tolerance",
                            t);
        }
        agreement->distance = fmax(agreement->distance, 100 * best.distance / packed->size);
        agreement->degrees += best.degrees / paths->their_count;
    }
    return true;
}

bool check_agreement(Job *job, const Subject *subject, const FloatPlayer *baseline,
                     PoseBoth *pose_both, void *context, Agreement *agreement) {
    const Model *model = subject_model(subject);
    if (subject->loaded.model->has_scale) { /* the baselines have none, and so have less to do */
        pose_both(context, 0, 0);
        *agreement = (Agreement){NAN, NAN};
        return true;
    }
    Paths paths = {NULL, NULL, subject->loaded.model->vertex_count, baseline->drawn->count};
    paths.ours = ARENA_NEW(job->scratch, Path, paths.our_count);
    paths.theirs = ARENA_NEW(job->scratch, Path, paths.their_count);
    record_uvs(subject->loaded.model, baseline->drawn, &paths);
    uint64_t seed = 0;
    for (int i = 0; i < POSE_COUNT; i++) {
        uint32_t clip = random_below(&seed, model->clip_count);
        uint32_t halves = random_below(&seed, 2 * model->clips[clip].frame_count - 1);
        pose_both(context, (int)clip, (float)halves / 2);
        record_pose(subject->loaded.pose, baseline, i, &paths);
    }
    return match(job, subject, &paths, agreement);
}
