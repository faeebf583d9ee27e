/* Loads the joints, and works out the inverse bind matrices that the file leaves out. */
#include "mbj_private.h"

/* For a matrix that only rotates and translates. */
static void invert(const mbj_matrix *matrix, mbj_matrix *inverse) {
    mbj_matrix back = {{{0}}};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            inverse->m[row][column] = matrix->m[column][row];
        }
        inverse->m[row][3] = 0;
        back.m[row][row] = MBJ_ROTATION_ONE;
        back.m[row][3] = (int32_t)(0U - (uint32_t)matrix->m[row][3]);
    }
    mbj_multiply(inverse, &back, 0, inverse);
}

/* The matrix to the parent's space. */
static void read_bind(mbj_bits *bits, int translation_shift, mbj_matrix *bind) {
    int32_t angles[3], rotation[4];
    uint32_t width = mbj_read(bits, 1) * MBJ_BIND_ANGLE_BITS;
    for (int axis = 0; axis < 3; axis++) {
        angles[axis] = (int32_t)(mbj_read(bits, width) << (MBJ_ANGLE_BITS - MBJ_BIND_ANGLE_BITS));
        bind->m[axis][3] = mbj_shift_left(mbj_read_signed_number(bits), translation_shift);
    }
    mbj_rotation_from_angles(angles, rotation);
    mbj_matrix_from_rotation(rotation, bind);
}

static void copy_translation(const mbj_matrix *matrix, int32_t translation[3]) {
    for (int axis = 0; axis < 3; axis++) {
        translation[axis] = matrix->m[axis][3];
    }
}

static void move_to_mesh(const mbj_loaded *loaded, mbj_joint *joint) {
    if (joint->parent != MBJ_NONE) {
        mbj_multiply(&loaded->joints[joint->parent].bind, &joint->bind, 0, &joint->bind);
        return;
    }
    for (int axis = 0; axis < 3; axis++) {
        int32_t *place = &joint->bind.m[axis][3];
        *place = (int32_t)((uint32_t)*place - (uint32_t)loaded->rest.origin[axis]);
    }
}

int mbj_load_joints(mbj_loaded *loaded, mbj_bits *bits) {
    int count = loaded->model.joint_count;
    loaded->anchor = mbj_read_number(bits);
    int translation_shift = (int)mbj_read(bits, MBJ_BIND_SHIFT_BITS);
    for (int j = 0; j < count; j++) {
        mbj_joint *joint = &loaded->joints[j];
        joint->name = mbj_string(&loaded->file, mbj_read_number(bits));
        uint32_t back = mbj_read_code(bits, 0);
        if (back > (uint32_t)j) {
            return 0;
        }
        joint->parent = j - 1 - (int)back;
        joint->is_unused = 1;
        read_bind(bits, translation_shift, &joint->bind);
        copy_translation(&joint->bind, joint->translation);
        move_to_mesh(loaded, joint);
        copy_translation(&joint->bind, joint->pivot);
        invert(&joint->bind, &joint->inverse_bind);
    }
    for (int j = 0; j <= count; j++) {
        mbj_joint_box *box = &loaded->joint_boxes[j];
        box->min[0] = box->min[1] = box->min[2] = INT16_MAX;
        box->max[0] = box->max[1] = box->max[2] = INT16_MIN;
    }
    return loaded->anchor <= (uint32_t)count;
}

void mbj_find_unused_joints(mbj_loaded *loaded) {
    mbj_joint *joints = loaded->joints;
    for (int j = loaded->model.joint_count; j-- > 0;) {
        if (!mbj_is_empty(&loaded->joint_boxes[j]) || (uint32_t)j == loaded->anchor) {
            joints[j].is_unused = 0;
        }
        if (!joints[j].is_unused && joints[j].parent != MBJ_NONE) {
            joints[joints[j].parent].is_unused = 0;
        }
    }
}
