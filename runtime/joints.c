/* Loads the joints, and works out the inverse bind matrices that the file leaves out. */
#include "mbj_private.h"

/* Turns a joint's bind matrix in model space into the matrix from the mesh's space to its own. */
static void invert(mbj_matrix *matrix, const int32_t mesh_origin[3]) {
    mbj_matrix transposed, offset;
    mbj_matrix_from_offset(mesh_origin, &offset);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            transposed.m[row][column] = matrix->m[column][row];
        }
        transposed.m[row][3] = 0;
        offset.m[row][3] = (int32_t)((uint32_t)offset.m[row][3] - (uint32_t)matrix->m[row][3]);
    }
    mbj_multiply(&transposed, &offset, matrix);
}

static void read_bind(mbj_bits *bits, int translation_shift, mbj_joint *joint) {
    mbj_transform bind;
    int32_t angles[3];
    uint32_t width = mbj_read(bits, 1) * MBJ_BIND_ANGLE_BITS;
    for (int axis = 0; axis < 3; axis++) {
        angles[axis] = (int32_t)(mbj_read(bits, width) << (MBJ_ANGLE_BITS - MBJ_BIND_ANGLE_BITS));
        bind.translation[axis] = mbj_shift_left(mbj_read_signed_number(bits), translation_shift);
    }
    mbj_rotation_from_angles(angles, bind.rotation);
    mbj_matrix_from_transform(&bind, &joint->bind);
    mbj_copy(joint->rotation, bind.rotation, sizeof bind.rotation);
    mbj_copy(joint->translation, bind.translation, sizeof bind.translation);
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
        read_bind(bits, translation_shift, joint);
        joint->inverse_bind = joint->bind;
        if (joint->parent != MBJ_NONE) {
            mbj_multiply(&loaded->joints[joint->parent].inverse_bind, &joint->bind,
                         &joint->inverse_bind);
        }
    }
    for (int j = 0; j < count; j++) {
        invert(&loaded->joints[j].inverse_bind, loaded->rest.origin);
    }
    for (int j = 0; j <= count; j++) {
        mbj_joint_box *box = &loaded->joint_boxes[j];
        box->min[0] = box->min[1] = box->min[2] = INT16_MAX;
        box->max[0] = box->max[1] = box->max[2] = INT16_MIN;
    }
    return loaded->anchor <= (uint32_t)count;
}

void mbj_find_joint_roles(mbj_loaded *loaded) {
    mbj_joint *joints = loaded->joints;
    for (int j = loaded->model.joint_count; j-- > 0;) {
        const mbj_joint_box *box = &loaded->joint_boxes[j];
        if (box->min[0] <= box->max[0] || (uint32_t)j == loaded->anchor) {
            joints[j].role = MBJ_MOVES_VERTICES;
        }
        if (joints[j].role != MBJ_MOVES_NOTHING && joints[j].parent != MBJ_NONE) {
            joints[joints[j].parent].role = MBJ_MOVES_JOINTS;
        }
    }
}
