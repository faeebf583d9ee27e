/* Plays one model's clips on another whose joints have the same names. */
#include "mbj_private.h"

int mbj_match_joints(const mbj_model *source, const mbj_model *target, int16_t *map) {
    int missing = 0;
    for (int j = 0; j < source->joint_count; j++) {
        const char *name = mbj_joint_name(source, j);
        /* Trying the same index first pairs up joints that share a name. */
        int is_in_place = j < target->joint_count && mbj_same_text(mbj_joint_name(target, j), name);
        int match = is_in_place ? j : mbj_find_joint(target, name);
        map[j] = (int16_t)match;
        missing += match < 0;
    }
    return missing;
}

void mbj_retarget_joints(const mbj_model *source, const mbj_transform *source_joints,
                         const int16_t *map, const mbj_model *target,
                         mbj_transform *target_joints) {
    int up = mbj_limit(source->exponent - target->exponent, 31);
    int down = mbj_limit(target->exponent - source->exponent, 31);
    mbj_rest_joints(target, target_joints);
    for (int j = 0; j < source->joint_count; j++) {
        if (mbj_is_index(map[j], target->joint_count)) {
            mbj_transform *joint = &target_joints[map[j]];
            *joint = source_joints[j];
            for (int axis = 0; axis < 3; axis++) {
                joint->translation[axis] =
                    mbj_shift_left(source_joints[j].translation[axis] >> down, up);
            }
        }
    }
}
