/* Fills one draw call, greedily, up to its limits: 16-bit indices, 16-bit UVs and the joints that
 * the GPU has room for. */
#include "pack/mesh/mesh.h"

#include <string.h>

/* A call looks through all the faces that are left, which takes quadratic time if each call takes
 * few. So a mesh may pass over only so many, and its later calls then look just a little way. */
enum { MISSES_PER_FACE = 256, MISSES_PER_CALL = 64 };

typedef struct {
    int64_t min[2], max[2];
} UvRange;

typedef struct {
    const Encoded *encoded;
    const PartMesh *mesh;
    int uv_exponent;
    uint32_t number;
    uint32_t *last_calls;
    bool *has_joint;
    uint32_t vertex_count, joint_count;
    UvRange uvs;
} Call;

static void widen(UvRange *range, int axis, int64_t value) {
    range->min[axis] = value < range->min[axis] ? value : range->min[axis];
    range->max[axis] = value > range->max[axis] ? value : range->max[axis];
}

static bool uvs_fit(const Call *call, const PackFace *face, UvRange *range) {
    for (int c = 0; c < 3; c++) {
        const PackVertex *vertex = &call->mesh->vertices[face->vertices[c]];
        widen(range, 0, vertex->uv[0]);
        widen(range, 1, vertex->uv[1]);
        const UvCycle *cycles = call->encoded->asset->uv_cycles;
        const UvCycle *cycle = vertex->uv_cycle ? &cycles[vertex->uv_cycle - 1] : NULL;
        for (uint32_t step = 0; cycle && step < cycle->step_count; step++) {
            widen(range, 0, (int64_t)floor(ldexp(cycle->uvs[step].u, -call->uv_exponent)));
            widen(range, 1, (int64_t)floor(ldexp(cycle->uvs[step].v, -call->uv_exponent)));
        }
    }
    /* One step is spare for a cycle's rounding. */
    return range->max[0] - range->min[0] < UINT16_MAX && range->max[1] - range->min[1] < UINT16_MAX;
}

/* Marks the face's joints that the call lacks, and lists them. */
static uint32_t add_joints(Call *call, const PackFace *face, uint16_t added[3 * MAX_INFLUENCES]) {
    uint32_t count = 0;
    for (int c = 0; c < 3; c++) {
        const PackVertex *vertex = &call->mesh->vertices[face->vertices[c]];
        const FixedPoint *point = &call->encoded->points[vertex->point];
        for (uint32_t i = 0; i < point->influence_count; i++) {
            if (!call->has_joint[point->joints[i]]) {
                call->has_joint[point->joints[i]] = true;
                added[count++] = point->joints[i];
            }
        }
    }
    return count;
}

static bool try_to_add(Call *call, const PackFace *face) {
    uint32_t new_vertices = 0;
    for (int c = 0; c < 3; c++) {
        new_vertices += call->last_calls[face->vertices[c]] != call->number;
    }
    UvRange uvs = call->uvs;
    if (call->vertex_count + new_vertices > MBJ_MAX_PART_VERTICES || !uvs_fit(call, face, &uvs)) {
        return false;
    }
    uint16_t joints[3 * MAX_INFLUENCES];
    uint32_t new_joints = add_joints(call, face, joints);
    if (call->joint_count + new_joints > call->encoded->max_joints) {
        while (new_joints > 0) {
            call->has_joint[joints[--new_joints]] = false;
        }
        return false;
    }
    for (int c = 0; c < 3; c++) {
        call->last_calls[face->vertices[c]] = call->number;
    }
    call->vertex_count += new_vertices;
    call->joint_count += new_joints;
    call->uvs = uvs;
    return true;
}

/* Its UVs fit, as fit_uvs() has seen to. */
static void explain_misfit(Call *call, const PackFace *face) {
    const Encoded *encoded = call->encoded;
    const Model *model = encoded->model;
    size_t triangle = (size_t)(face->source - model->lods[face->lod].triangles);
    uint16_t joints[3 * MAX_INFLUENCES];
    job_set_error(encoded->job, ERROR_INPUT, encoded->asset->source,
                  "model \"%s\", triangle %zu: it follows %u joints, and --max-joints is %u; "
                  "raise that, or lower --max-influences",
                  model->name, triangle, add_joints(call, face, joints), encoded->max_joints);
}

Splitter splitter_create(Arena *arena, const PartMesh *mesh) {
    return (Splitter){.last_calls = ARENA_NEW(arena, uint32_t, mesh->vertex_count),
                      .passed_over = ARENA_NEW(arena, PackFace, mesh->face_count),
                      .misses_left = (size_t)mesh->face_count * MISSES_PER_FACE};
}

/* Keeps the order of the faces that it takes, and of those that it leaves. */
static uint32_t take_faces(Call *call, Splitter *splitter, PackFace *faces, uint32_t count) {
    uint32_t taken = 0, missed = 0;
    splitter->misses_left += MISSES_PER_CALL;
    for (uint32_t f = 0; f < count && missed < splitter->misses_left; f++) {
        if (try_to_add(call, &faces[f])) {
            faces[taken++] = faces[f];
        } else {
            splitter->passed_over[missed++] = faces[f];
        }
    }
    memcpy(faces + taken, splitter->passed_over, missed * sizeof *faces);
    splitter->misses_left -= missed;
    return taken;
}

uint32_t split_part(const Encoded *encoded, Splitter *splitter, PartMesh *mesh, EncodedPart *part) {
    Arena *scratch = encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    uint32_t palette_count = encoded->model->joint_count + 1;
    Call call = {.encoded = encoded,
                 .mesh = mesh,
                 .uv_exponent = part->uv_exponent,
                 .number = ++splitter->call_count,
                 .last_calls = splitter->last_calls,
                 .has_joint = ARENA_NEW(scratch, bool, palette_count),
                 .uvs = {{INT64_MAX, INT64_MAX}, {INT64_MIN, INT64_MIN}}};
    uint32_t taken = take_faces(&call, splitter, mesh->faces, mesh->face_count);

    part->joints = ARENA_NEW(encoded->arena, uint16_t, call.joint_count);
    for (uint32_t j = 0; j < palette_count; j++) {
        if (call.has_joint[j]) {
            part->joints[part->joint_count++] = (uint16_t)j;
        }
    }
    part->uv_origin[0] = (int32_t)call.uvs.min[0];
    part->uv_origin[1] = (int32_t)call.uvs.min[1];
    if (taken == 0) {
        explain_misfit(&call, &mesh->faces[0]);
    }
    arena_rewind(scratch, mark);
    return taken;
}
