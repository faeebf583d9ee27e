/* Joints: their names, blending, and the matrices that follow from them. */
#include "mbj_private.h"

const char *mbj_joint_name(const mbj_model *model, int joint) {
    return mbj_is_index(joint, model->joint_count) ? mbj_inside(model)->joints[joint].name : "";
}

int mbj_joint_parent(const mbj_model *model, int joint) {
    return mbj_is_index(joint, model->joint_count) ? mbj_inside(model)->joints[joint].parent
                                                   : MBJ_NONE;
}

int mbj_find_joint(const mbj_model *model, const char *name) {
    for (int joint = 0; joint < model->joint_count; joint++) {
        if (mbj_same_text(mbj_inside(model)->joints[joint].name, name)) {
            return joint;
        }
    }
    return MBJ_NONE;
}

void mbj_rest_joints(const mbj_model *model, mbj_transform *joints) {
    for (int j = 0; j < model->joint_count; j++) {
        mbj_clear(&joints[j], sizeof joints[j]);
        joints[j].rotation[3] = MBJ_ROTATION_ONE;
    }
}

static int hangs_from(const mbj_joint *joints, int joint, int root) {
    while (joint > root) {
        joint = joints[joint].parent;
    }
    return joint == root;
}

void mbj_mix_joints(const mbj_model *model, mbj_transform *joints, const mbj_transform *other,
                    uint32_t weight, int root) {
    weight = weight < MBJ_ONE ? weight : MBJ_ONE;
    for (int j = 0; j < model->joint_count; j++) {
        if (root >= 0 && !hangs_from(mbj_inside(model)->joints, j, root)) {
            continue;
        }
        mbj_slerp(joints[j].rotation, other[j].rotation, weight, joints[j].rotation);
        mbj_mix_vectors(joints[j].translation, other[j].translation, weight, joints[j].translation);
    }
}

void mbj_joint_matrices(const mbj_model *model, const mbj_transform *joints, mbj_matrix *matrices) {
    for (int j = 0; j < model->joint_count; j++) {
        const mbj_joint *joint = &mbj_inside(model)->joints[j];
        mbj_matrix *matrix = &matrices[j];
        mbj_attach(joint->parent == MBJ_NONE ? NULL : &matrices[joint->parent], &joint->bind,
                   matrix);
        if (joints) {
            mbj_matrix motion;
            mbj_matrix_from_transform(&joints[j], &motion);
            mbj_multiply(matrix, &motion, matrix);
        }
    }
}

void mbj_joint_palette(const mbj_model *model, const mbj_matrix *matrices, mbj_matrix *palette) {
    const mbj_loaded *loaded = mbj_inside(model);
    for (int j = 0; j < model->joint_count; j++) {
        mbj_multiply(&matrices[j], &loaded->joints[j].inverse_bind, &palette[j]);
    }
    mbj_matrix_from_offset(loaded->rest.origin, &palette[model->joint_count]);
}
