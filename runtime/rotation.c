/* Quaternions and matrices with 30 fractional bits. */
#include "mbj_skeleton.h"

int32_t mbj_sine(uint32_t angle) {
    /* A least-squares odd polynomial in quarter turns, highest power first; good to 1e-8. */
    static const int32_t terms[] = {161936, -5016754, 85564845, -693597874, 1686629671};
    int32_t x =
        (int32_t)(angle + MBJ_QUARTER_TURN > 2 * MBJ_QUARTER_TURN ? 2 * MBJ_QUARTER_TURN - angle
                                                                  : angle);
    int32_t squared = mbj_times(x, x);
    int32_t sum = terms[0];
    for (int i = 1; i < 5; i++) {
        sum = mbj_times(sum, squared) + terms[i];
    }
    return mbj_times(sum, x);
}

static void turn_pair(int32_t pair[2], int32_t sine, int32_t cosine) {
    int32_t a = pair[0], b = pair[1];
    pair[0] = mbj_times(a, cosine) + mbj_times(b, sine);
    pair[1] = mbj_times(b, cosine) - mbj_times(a, sine);
}

void mbj_rotation_from_angles(const int32_t angles[3], int32_t rotation[4]) {
    int32_t sine[3], cosine[3];
    for (int axis = 0; axis < 3; axis++) {
        uint32_t half = (uint32_t)angles[axis] << (31 - MBJ_ANGLE_BITS);
        sine[axis] = mbj_sine(half);
        cosine[axis] = mbj_sine(half + MBJ_QUARTER_TURN);
    }
    /* The turn about Y after the one about X. */
    rotation[0] = mbj_times(cosine[1], sine[0]);
    rotation[1] = mbj_times(sine[1], cosine[0]);
    rotation[2] = -mbj_times(sine[1], sine[0]);
    rotation[3] = mbj_times(cosine[1], cosine[0]);
    /* The one about Z mixes x with y, and z with w. */
    turn_pair(rotation, sine[2], cosine[2]);
    turn_pair(rotation + 2, sine[2], cosine[2]);
}

static int32_t twice(int32_t a, int32_t b) {
    return (int32_t)((int64_t)a * b >> (MBJ_ROTATION_BITS - 1));
}

void mbj_matrix_from_rotation(const int32_t q[4], mbj_matrix *matrix) {
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i, i++) {
        uint32_t shrink = (uint32_t)twice(q[j], q[j]) + (uint32_t)twice(q[k], q[k]);
        uint32_t shared = (uint32_t)twice(q[i], q[j]);
        uint32_t turn = (uint32_t)twice(q[k], q[3]);
        matrix->m[i][i] = (int32_t)(MBJ_ROTATION_ONE - shrink);
        matrix->m[i][j] = (int32_t)(shared - turn);
        matrix->m[j][i] = (int32_t)(shared + turn);
    }
}

static int32_t row_times_column(const int32_t row[3], const mbj_matrix *b, int column, int shift) {
    uint64_t sum = 1U << (shift - 1);
    for (int i = 0; i < 3; i++) {
        sum += (uint64_t)((int64_t)row[i] * b->m[i][column]);
    }
    return (int32_t)(uint32_t)(sum >> shift);
}

void mbj_multiply(const mbj_matrix *a, const mbj_matrix *b, int matrix_shift, mbj_matrix *out) {
    mbj_matrix product;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            product.m[row][column] = row_times_column(a->m[row], b, column, MBJ_ROTATION_BITS);
        }
        int32_t moved = row_times_column(a->m[row], b, 3, MBJ_ROTATION_BITS - matrix_shift);
        product.m[row][3] = mbj_add(a->m[row][3], moved);
    }
    *out = product;
}
