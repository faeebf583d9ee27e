/* Joints: their names, blending, and the matrices that follow from them. */
#include "mbj_private.h"

static const mbj_joint *joint_at(const mbj_model *model, int joint) {
    return joint >= 0 && joint < model->joint_count ? &mbj_inside(model)->joints[joint] : NULL;
}

const char *mbj_joint_name(const mbj_model *model, int joint) {
    return joint_at(model, joint) ? joint_at(model, joint)->name : "";
}

int mbj_joint_parent(const mbj_model *model, int joint) {
    return joint_at(model, joint) ? joint_at(model, joint)->parent : MBJ_NONE;
}

int mbj_find_joint(const mbj_model *model, const char *name) {
    for (int j = 0; j < model->joint_count; j++) {
        if (mbj_same_text(mbj_inside(model)->joints[j].name, name)) {
            return j;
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
        if (joint->parent == MBJ_NONE) {
            matrices[j] = joint->bind;
        } else {
            mbj_multiply(&matrices[joint->parent], &joint->bind, &matrices[j]);
        }
        if (joints) {
            mbj_matrix motion;
            mbj_matrix_from_transform(&joints[j], &motion);
            mbj_multiply(&matrices[j], &motion, &matrices[j]);
        }
    }
}

void mbj_palette(const mbj_model *model, const mbj_matrix *matrices, mbj_matrix *palette) {
    const mbj_loaded *loaded = mbj_inside(model);
    for (int j = 0; j < model->joint_count; j++) {
        mbj_multiply(&matrices[j], &loaded->joints[j].inverse_bind, &palette[j]);
    }
    mbj_matrix_from_offset(loaded->rest.origin, &palette[model->joint_count]);
}
