/* Skins a model that has scale. Runs whose joints are all rigid in this pose take the usual kernel.
 * The others work in 64 bits, and turn normals by each joint's inverse transpose, which keeps them
 * upright on a surface that is stretched along one axis. */
#include "mbj_normals.h"
#include "mbj_skeleton.h"

enum {
    WORD_BITS = 32,
    FINE_BITS = 4, /* of fraction, in a position that is still to be blended */
    /* The squared length of a rigid matrix's row is one to this many bits. The kernel's normals
     * have room for no more. */
    RIGID_BITS = 9
};

static int is_rigid(const mbj_matrix *matrix, int matrix_shift) {
    const int64_t one = (int64_t)MBJ_ROTATION_ONE >> matrix_shift;
    const uint64_t slack = (uint64_t)(one * one) >> RIGID_BITS;
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k <= i; k++) {
            const int32_t *a = matrix->m[i], *b = matrix->m[k];
            uint64_t product = (uint64_t)((int64_t)a[0] * b[0]) + (uint64_t)((int64_t)a[1] * b[1]) +
                               (uint64_t)((int64_t)a[2] * b[2]);
            if (product - (uint64_t)(i == k ? one * one : 0) + slack > 2 * slack) {
                return 0;
            }
        }
    }
    return 1;
}

int mbj_find_rigid(const mbj_matrix *matrix, int matrix_shift, mbj_matrix *rigid) {
    if (!is_rigid(matrix, matrix_shift)) {
        return 0;
    }
    *rigid = *matrix;
    for (int row = 0; row < 3 && matrix_shift > 0; row++) {
        for (int column = 0; column < 3; column++) {
            rigid->m[row][column] = mbj_shift_left(rigid->m[row][column], matrix_shift);
        }
    }
    return 1;
}

/* Scales values by a power of two, so that the largest takes `bits` bits with its sign. */
static void fit_bits(int32_t *values, int count, int bits) {
    uint32_t magnitudes = 0;
    for (int i = 0; i < count; i++) {
        magnitudes |= (uint32_t)(values[i] ^ values[i] >> 31);
    }
    int spare = mbj_spare_bits(magnitudes);
    for (int i = 0; i < count; i++) {
        values[i] = mbj_shift_left(values[i], spare) >> (WORD_BITS - bits);
    }
}

/* The inverse transpose, row by row, scaled so that its largest entry is near 2^14. Made of
 * cofactors, it serves even a matrix that flattens one axis. */
static void find_normal_matrix(const mbj_matrix *matrix, int32_t cofactors[9]) {
    int32_t m[9];
    for (int row = 0; row < 3; row++) {
        mbj_copy(m + 3 * row, matrix->m[row], 3 * sizeof *m);
    }
    fit_bits(m, 9, 15);
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i, i++) {
        const int32_t *a = m + 3 * j, *b = m + 3 * k;
        cofactors[3 * i] = a[1] * b[2] - a[2] * b[1];
        cofactors[3 * i + 1] = a[2] * b[0] - a[0] * b[2];
        cofactors[3 * i + 2] = a[0] * b[1] - a[1] * b[0];
    }
    int64_t determinant =
        (int64_t)m[0] * cofactors[0] + (int64_t)m[1] * cofactors[1] + (int64_t)m[2] * cofactors[2];
    fit_bits(cofactors, 9, 16);
    int32_t largest = 1;
    for (int i = 0; i < 9; i++) {
        int32_t size = mbj_abs(cofactors[i]);
        largest = size > largest ? size : largest;
    }
    int32_t factor = (determinant < 0 ? -(1 << 29) : 1 << 29) / largest;
    for (int i = 0; i < 9; i++) {
        cofactors[i] = cofactors[i] * factor >> 15;
    }
}

/* What one joint of a run does to its vertices. */
typedef struct scaled_joint {
    const mbj_matrix *matrix;
    int32_t normal_matrix[9];
} scaled_joint;

static void blend_normal(const scaled_joint *joints, int count, const int16_t *weights,
                         const int8_t *rest, int8_t *out) {
    int32_t sum[3] = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        for (int axis = 0; axis < 3; axis++) {
            const int32_t *row = joints[i].normal_matrix + 3 * axis;
            int32_t turned = row[0] * rest[0] + row[1] * rest[1] + row[2] * rest[2];
            sum[axis] += (int32_t)((int64_t)turned * weights[i] >> MBJ_WEIGHT_BITS);
        }
    }
    fit_bits(sum, 3, 15);
    int16_t normal[MBJ_LANES] = {(int16_t)sum[0], (int16_t)sum[1], (int16_t)sum[2], 0};
    mbj_sum_to_normal(normal);
    mbj_copy(out, normal, MBJ_LANES);
}

static void blend_position(const scaled_joint *joints, int count, const int16_t *weights,
                           const mbj_pose *pose, const int16_t *rest, int16_t *out) {
    int narrowing = MBJ_ROTATION_BITS - pose->model->matrix_shift - pose->shift - FINE_BITS;
    int shift = pose->shift + FINE_BITS + MBJ_WEIGHT_BITS;
    for (int axis = 0; axis < 3; axis++) {
        int64_t sum = (int64_t)1 << (shift - 1);
        for (int i = 0; i < count; i++) {
            const int32_t *row = joints[i].matrix->m[axis];
            int64_t turned =
                (int64_t)row[0] * rest[0] + (int64_t)row[1] * rest[1] + (int64_t)row[2] * rest[2];
            int64_t offset = ((int64_t)row[3] - pose->origin[axis]) * (1 << FINE_BITS);
            sum += ((turned >> narrowing) + offset) * weights[i];
        }
        sum >>= shift;
        sum = sum < INT16_MAX ? sum : INT16_MAX;
        out[axis] = (int16_t)(sum > INT16_MIN ? sum : INT16_MIN);
    }
}

void mbj_deform_scaled_run(const mbj_matrix *palette, const mbj_run *run, const mbj_pose *pose) {
    static const int16_t whole_weight = MBJ_WEIGHT_ONE;
    const mbj_model *model = pose->model;
    int count = run->influence_count;
    scaled_joint joints[MBJ_MAX_INFLUENCES];
    for (int i = 0; i < count; i++) {
        joints[i].matrix = &palette[run->joints[i]];
        find_normal_matrix(joints[i].matrix, joints[i].normal_matrix);
    }
    size_t end = MBJ_LANES * (size_t)(run->first + run->count);
    for (size_t at = MBJ_LANES * (size_t)run->first; at < end; at += MBJ_LANES) {
        const int16_t *weights = count > 1 ? model->weights + at : &whole_weight;
        blend_position(joints, count, weights, pose, model->rest->positions + at,
                       pose->positions + at);
        if (pose->normals) {
            blend_normal(joints, count, weights, model->rest->normals + at, pose->normals + at);
        }
    }
}
