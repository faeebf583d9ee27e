/* Skinning. Vertices come in runs that share their joints, so the loops hold the matrices in
 * registers and never branch on a vertex. */
#include "mbj_kernels.h"
#include "mbj_skeleton.h"

/* A joint may have many runs, so this is done for all of them at once. */
static void narrow_palette(const mbj_model *model, const mbj_matrix *palette, mbj_pose *pose) {
    mbj_narrowing narrowing = {MBJ_SKINNING_BITS - pose->shift, {0}};
    for (int axis = 0; axis < 3; axis++) {
        narrowing.offsets[axis] =
            MBJ_SKINNING_HALF - ((uint32_t)pose->origin[axis] << narrowing.shift);
    }
    const mbj_joint_box *boxes = mbj_inside(model)->joint_boxes;
    mbj_narrow_matrix *narrow = pose->private_palette;
    for (int j = 0, count = model->palette_count, has_scale = model->has_scale; j < count; j++) {
        if (mbj_is_empty(&boxes[j])) {
            continue;
        }
        mbj_matrix rigid;
        if (!has_scale) {
            mbj_narrow(&palette[j], &narrowing, &narrow[j]);
        } else if (mbj_find_rigid(&palette[j], model->matrix_shift, &rigid)) {
            mbj_narrow(&rigid, &narrowing, &narrow[j]);
            narrow[j].is_scaled = 0;
        } else {
            narrow[j].is_scaled = 1; /* its runs take the palette's own matrix */
        }
    }
}

static int is_scaled(const mbj_narrow_matrix *palette, const mbj_run *run) {
    for (int i = 0; i < run->influence_count; i++) {
        if (palette[run->joints[i]].is_scaled) {
            return 1;
        }
    }
    return 0;
}

void mbj_skin_vertices(const mbj_model *model, const mbj_matrix *palette, int lod, mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(model);
    if (model->kind != MBJ_SKINNED) {
        return;
    }
    for (int axis = 0; axis < 3; axis++) {
        pose->origin[axis] = palette[loaded->anchor].m[axis][3];
    }
    pose->lod = lod = mbj_clamp_lod(model, lod);
    pose->is_hidden = 0;
    narrow_palette(model, palette, pose);

    const mbj_skinning skinning = {pose->private_palette, model->weights,  loaded->rest.positions,
                                   loaded->rest.normals,  pose->positions, pose->normals};
    int has_scale = model->has_scale;
    for (uint32_t r = 0, count = loaded->run_count; r < count; r++) {
        const mbj_run *run = &loaded->runs[r];
        if (run->coarsest_lod < lod) {
            continue;
        }
        if (has_scale && is_scaled(skinning.palette, run)) {
            mbj_deform_scaled_run(palette, run, pose);
        } else {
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
