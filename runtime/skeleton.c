/* Joints: their names, and blending their transforms. */
#include "mbj_skeleton.h"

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

/* Two poses often agree on a joint: most never translate, and many are not animated at all. */
static inline int differ(const int32_t *a, const int32_t *b, int count) {
    int32_t bits = 0;
    for (int i = 0; i < count; i++) {
        bits |= a[i] ^ b[i];
    }
    return bits != 0;
}

void mbj_mix_joints(const mbj_model *model, mbj_transform *joints, const mbj_transform *other,
                    uint32_t weight, int root) {
    mbj_arc arcs[MBJ_SLERP_BATCH];
    int arc_count = 0;
    weight = weight < MBJ_ONE ? weight : MBJ_ONE;
    for (int j = 0; j < model->joint_count; j++) {
        if (root >= 0 && !hangs_from(mbj_inside(model)->joints, j, root)) {
            continue;
        }
        mbj_transform *joint = &joints[j];
        if (differ(joint->rotation, other[j].rotation, 4)) {
            mbj_arc arc = {joint->rotation, other[j].rotation, joint->rotation,
                           mbj_cosine_between(joint->rotation, other[j].rotation), weight};
            arcs[arc_count++] = arc;
        }
        if (arc_count == MBJ_SLERP_BATCH) {
            mbj_slerp_batch(arcs, arc_count);
            arc_count = 0;
        }
        if (differ(joint->translation, other[j].translation, 3)) {
            mbj_mix_vectors(joint->translation, other[j].translation, weight, joint->translation);
        }
        if (model->has_scale) {
            mbj_mix_vectors(joint->stretch, other[j].stretch, weight, joint->stretch);
        }
    }
    if (arc_count > 0) {
        mbj_slerp_batch(arcs, arc_count);
    }
}
