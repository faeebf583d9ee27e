/* States where the joints are, when played, mixed and taken from another file. */
#include "game.h"

static mbj_transform *sample(const mbj_model *model, int clip, uint32_t frame) {
    mbj_transform *joints = allocate(model->joint_count * sizeof *joints);
    mbj_sample_joints(model, clip, frame, joints);
    return joints;
}

/* The last joint's matrix depends on a whole chain of them. */
void state_last_joint(const mbj_model *model, const mbj_transform *joints) {
    mbj_matrix *matrices = allocate(model->joint_count * sizeof *matrices);
    mbj_joint_matrices(model, joints, matrices);
    const mbj_matrix *matrix = &matrices[model->joint_count - 1];
    double turn[9], place[3];
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            turn[3 * row + column] = (double)matrix->m[row][column] / MBJ_ROTATION_ONE;
        }
        place[row] = matrix->m[row][3];
    }
    fact_near("  turned", turn, 9, 0.001);
    fact_near("  placed", place, 3, slack(model));
}

static void state_transform(const mbj_model *model, const mbj_transform *joint) {
    /* A quaternion and its negative are one rotation. */
    double one = joint->rotation[3] < 0 ? -MBJ_ROTATION_ONE : MBJ_ROTATION_ONE;
    double rotation[4];
    for (int i = 0; i < 4; i++) {
        rotation[i] = joint->rotation[i] / one;
    }
    fact_near("  rotation", rotation, 4, 0.001);
    fact_near("  translation", (double[]){THREE(joint->translation)}, 3, slack(model));
}

/* A joint with no weight may have any number, so it is left out. */
static void state_vertex_joints(const mbj_model *model) {
    size_t count = 4 * (size_t)model->vertex_count;
    uint8_t *joints = allocate(count);
    mbj_get_vertex_joints(model, joints);
    for (size_t i = 0; i < count; i++) {
        int has_weight = model->weights ? model->weights[i] != 0 : i % 4 == 0;
        joints[i] = has_weight ? joints[i] : 0;
    }
    fact(" vertex joints %08x", crc_of_bytes(joints, count));
}

void state_skeleton(const mbj_model *model) {
    for (int i = 0; i < model->joint_count; i++) {
        fact(" joint %s parent %d", mbj_joint_name(model, i), mbj_joint_parent(model, i));
        REQUIRE(mbj_find_joint(model, mbj_joint_name(model, i)) == i);
    }
    state_vertex_joints(model);
    fact(" bind pose");
    state_last_joint(model, NULL);

    fact(" last clip at 2.5");
    mbj_transform *joints = sample(model, model->clip_count - 1, 5 * MBJ_ONE / 2);
    state_transform(model, &joints[0]);
    state_last_joint(model, joints);

    fact(" mixed by half with clip 0 at 1");
    mbj_mix_joints(model, joints, sample(model, 0, MBJ_ONE), MBJ_ONE / 2, MBJ_NONE);
    state_last_joint(model, joints);
}

void state_retargeting(const mbj_model *source, const mbj_model *target) {
    int16_t *map = allocate(source->joint_count * sizeof *map);
    fact(" borrowed clip 1 at 2 lacks %d joints", mbj_match_joints(source, target, map));
    mbj_transform *joints = allocate(target->joint_count * sizeof *joints);
    mbj_retarget_joints(source, sample(source, 1, 2 * MBJ_ONE), map, target, joints);
    state_last_joint(target, joints);
}
