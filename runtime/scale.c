/* The matrices of a model that has scale. Their first three columns count in units that are larger
 * by the model's `matrix_shift`. */
#include "mbj_skeleton.h"

static int32_t saturate(int64_t value) {
    if (value > INT32_MAX) {
        return INT32_MAX;
    }
    return value < -INT32_MAX ? -INT32_MAX : (int32_t)value;
}

/* b is rigid, and acts first. `out` may be `a`, but not `b`. */
static void multiply_by_rigid(const mbj_matrix *a, const mbj_matrix *b, int matrix_shift,
                              mbj_matrix *out) {
    for (int row = 0; row < 3; row++) {
        int64_t x = a->m[row][0], y = a->m[row][1], z = a->m[row][2];
        int32_t translation = a->m[row][3];
        for (int column = 0; column < 4; column++) {
            int shift = column < 3 ? MBJ_ROTATION_BITS : MBJ_ROTATION_BITS - matrix_shift;
            uint64_t sum = (uint64_t)(x * b->m[0][column]) + (uint64_t)(y * b->m[1][column]) +
                           (uint64_t)(z * b->m[2][column]) + (1U << (shift - 1));
            out->m[row][column] = (int32_t)(uint32_t)(sum >> shift);
        }
        out->m[row][3] = mbj_add(out->m[row][3], translation);
    }
}

static void set_offset(const int32_t offset[3], int matrix_shift, mbj_matrix *matrix) {
    mbj_matrix_from_offset(offset, matrix);
    for (int axis = 0; axis < 3; axis++) {
        matrix->m[axis][axis] >>= matrix_shift;
    }
}

void mbj_stretch_columns(const int32_t stretch[3], mbj_matrix *matrix) {
    for (int column = 0; column < 3; column++) {
        int64_t factor = (int64_t)MBJ_ONE + stretch[column];
        for (int row = 0; row < 3 && factor != MBJ_ONE; row++) {
            matrix->m[row][column] = saturate(matrix->m[row][column] * factor >> MBJ_FRACTION_BITS);
        }
    }
}

void mbj_chain_shifted(const mbj_model *model, const mbj_transform *joints, int least_role,
                       mbj_matrix *matrices) {
    const int32_t none[3] = {0, 0, 0};
    mbj_matrix identity;
    set_offset(none, model->matrix_shift, &identity);
    for (int j = 0; j < model->joint_count; j++) {
        if (mbj_inside(model)->joints[j].role < least_role) {
            continue;
        }
        int parent = mbj_inside(model)->joints[j].parent;
        mbj_matrix local = matrices[j];
        multiply_by_rigid(parent == MBJ_NONE ? &identity : &matrices[parent], &local,
                          model->matrix_shift, &matrices[j]);
        if (joints) {
            mbj_stretch_columns(joints[j].stretch, &matrices[j]);
        }
    }
}

void mbj_shifted_palette(const mbj_model *model, const mbj_matrix *matrices, int least_role,
                         mbj_matrix *palette) {
    const mbj_loaded *loaded = mbj_inside(model);
    for (int j = 0; j < model->joint_count; j++) {
        if (loaded->joints[j].role >= least_role) {
            multiply_by_rigid(&matrices[j], &loaded->joints[j].inverse_bind, model->matrix_shift,
                              &palette[j]);
        }
    }
    set_offset(loaded->rest.origin, model->matrix_shift, &palette[model->joint_count]);
}
