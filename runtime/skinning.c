/* Skinning. Vertices come in runs that share their joints, so the loops hold the matrices in
 * registers and never branch on a vertex. */
#include "mbj_kernels.h"
#include "mbj_skeleton.h"

void mbj_skin_vertices(const mbj_model *model, const mbj_matrix *palette, int lod, mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(model);
    if (model->kind != MBJ_SKINNED) {
        return;
    }
    mbj_skinning skinning;
    skinning.palette = palette;
    skinning.arrays.weights = model->weights;
    skinning.arrays.rest_positions = loaded->rest.positions;
    skinning.arrays.rest_normals = loaded->rest.normals;
    skinning.arrays.positions = pose->positions;
    skinning.arrays.normals = pose->normals;
    skinning.shift = MBJ_SKINNING_BITS - pose->shift;
    for (int axis = 0; axis < 3; axis++) {
        pose->origin[axis] = palette[loaded->anchor].m[axis][3];
        skinning.offsets[axis] =
            MBJ_SKINNING_HALF - ((uint32_t)pose->origin[axis] << skinning.shift);
    }
    skinning.offsets[3] = 0;
    pose->lod = lod = mbj_clamp_lod(model, lod);
    pose->is_hidden = 0;
    if (model->has_scale) {
        mbj_skin_scaled(model, &skinning, pose);
        return;
    }
    for (uint32_t r = 0; r < loaded->run_count; r++) {
        const mbj_run *run = &loaded->runs[r];
        if (run->coarsest_lod >= lod) {
            mbj_deform_run(&skinning, run);
        }
    }
}

void mbj_get_vertex_joints(const mbj_model *model, uint8_t *joints) {
    const mbj_loaded *loaded = mbj_inside(model);
    for (uint32_t r = 0; r < loaded->run_count; r++) {
        const mbj_run *run = &loaded->runs[r];
        uint32_t end = run->first + run->count;
        for (uint32_t v = run->first; v < end; v++) {
            mbj_copy(joints + MBJ_LANES * v, run->slots, MBJ_MAX_INFLUENCES);
        }
    }
}
