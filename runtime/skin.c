/* Skinning. Vertices come in runs that share their joints, so the loops hold the matrices in
 * registers and never branch on a vertex. */
#include "mbj_kernels.h"

enum { NARROWING = MBJ_ROTATION_BITS - MBJ_SKIN_BITS };

/* From a palette entry to the matrix that takes rest positions straight to the pose's. */
static inline void narrow(const mbj_matrix *matrix, const mbj_pose *pose, mbj_skin_matrix *out) {
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            int32_t rounded = mbj_add(matrix->m[row][column], 1 << (NARROWING - 1));
            out->rows[row][column] = (int16_t)(rounded >> NARROWING);
        }
        out->rows[row][3] = MBJ_SKIN_HALF;
        uint32_t offset = (uint32_t)matrix->m[row][3] - (uint32_t)pose->origin[row];
        out->translation[row] =
            (int32_t)((offset << (MBJ_SKIN_BITS - pose->shift)) + MBJ_SKIN_HALF);
    }
    out->translation[3] = 0;
}

void mbj_skin(const mbj_model *model, const mbj_matrix *palette, int lod, mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(model);
    const mbj_pose *rest = &loaded->rest;
    if (model->kind != MBJ_SKINNED) {
        return;
    }
    pose->lod = mbj_clamp_lod(model, lod);
    pose->is_hidden = 0;
    for (int axis = 0; axis < 3; axis++) {
        pose->origin[axis] = palette[loaded->anchor].m[axis][3];
    }
    for (uint32_t i = 0; i < loaded->run_count; i++) {
        const mbj_run *run = &loaded->runs[i];
        if (run->coarsest_lod < pose->lod) {
            continue;
        }
        mbj_skin_matrix matrices[MBJ_MAX_INFLUENCES];
        int influence = 0;
        do {
            narrow(&palette[run->joints[influence]], pose, &matrices[influence]);
        } while (++influence < run->influence_count);

        uint32_t at = MBJ_LANES * run->first;
        mbj_skin_job job;
        job.matrices = matrices;
        job.influence_count = influence;
        job.weights = influence > 1 ? loaded->weights + at : NULL;
        job.count = run->count;
        mbj_skin_positions(&job, rest->positions + at, pose->positions + at);
        if (pose->normals) {
            mbj_skin_normals(&job, rest->normals + at, pose->normals + at);
        }
    }
}

void mbj_get_vertex_joints(const mbj_model *model, uint8_t *joints) {
    const mbj_loaded *loaded = mbj_inside(model);
    for (uint32_t i = 0; i < loaded->run_count; i++) {
        const mbj_run *run = &loaded->runs[i];
        for (uint32_t v = run->first; v < run->first + run->count; v++) {
            mbj_copy(joints + MBJ_LANES * v, run->slots, MBJ_MAX_INFLUENCES);
        }
    }
}
