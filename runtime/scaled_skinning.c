/* Skins a model that has scale. Runs whose joints are all rigid in this pose take the usual kernel.
 * The others blend their matrices for each vertex, in 64 bits, and turn its normal by the inverse
 * transpose, which keeps it upright on a surface that is stretched along one axis. */
#include "mbj_kernels.h"
#include "mbj_skeleton.h"

enum {
    WORD_BITS = 32,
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

/* The kernel takes matrices in the usual units. */
static void deform_rigid_run(const mbj_skinning *skinning, const mbj_run *run, int matrix_shift) {
    mbj_matrix matrices[MBJ_MAX_INFLUENCES];
    mbj_skinning local = *skinning;
    mbj_run renumbered = *run;
    for (uint16_t i = 0; i < run->influence_count && matrix_shift > 0; i++) {
        matrices[i] = skinning->palette[run->joints[i]];
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                int32_t *entry = &matrices[i].m[row][column];
                *entry = mbj_shift_left(*entry, matrix_shift);
            }
        }
        renumbered.joints[i] = i;
        local.palette = matrices;
    }
    mbj_deform_run(&local, &renumbered);
}

static void blend_matrices(const mbj_skinning *skinning, const mbj_run *run, size_t at,
                           mbj_matrix *blend) {
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            int64_t sum = 0;
            for (size_t i = 0; i < run->influence_count; i++) {
                sum += (int64_t)skinning->palette[run->joints[i]].m[row][column] *
                       skinning->arrays.weights[at + i];
            }
            blend->m[row][column] = (int32_t)(sum >> MBJ_WEIGHT_BITS);
        }
    }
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

/* The inverse transpose, row by row, times some positive factor. Made of cofactors, it serves even
 * a matrix that flattens one axis. */
static void find_normal_matrix(const mbj_matrix *matrix, int32_t cofactors[9]) {
    int32_t m[9];
    for (int i = 0; i < 9; i++) {
        m[i] = matrix->m[i / 3][i % 3];
    }
    fit_bits(m, 9, 15);
    for (int row = 0; row < 3; row++) {
        const int32_t *a = m + 3 * ((row + 1) % 3), *b = m + 3 * ((row + 2) % 3);
        cofactors[3 * row] = a[1] * b[2] - a[2] * b[1];
        cofactors[3 * row + 1] = a[2] * b[0] - a[0] * b[2];
        cofactors[3 * row + 2] = a[0] * b[1] - a[1] * b[0];
    }
    int64_t determinant =
        (int64_t)m[0] * cofactors[0] + (int64_t)m[1] * cofactors[1] + (int64_t)m[2] * cofactors[2];
    for (int i = 0; i < 9 && determinant < 0; i++) {
        cofactors[i] = -cofactors[i];
    }
    fit_bits(cofactors, 9, 22);
}

static void turn_normal(const int32_t normal_matrix[9], const int8_t *rest, int8_t *out) {
    int32_t turned[3];
    for (int axis = 0; axis < 3; axis++) {
        const int32_t *row = normal_matrix + 3 * axis;
        turned[axis] = row[0] * rest[0] + row[1] * rest[1] + row[2] * rest[2];
    }
    fit_bits(turned, 3, 15);
    int16_t sum[MBJ_LANES] = {(int16_t)turned[0], (int16_t)turned[1], (int16_t)turned[2], 0};
    mbj_sum_to_normal(sum);
    mbj_copy(out, sum, MBJ_LANES);
}

static void move_position(const mbj_matrix *matrix, const mbj_pose *pose, const int16_t *rest,
                          int16_t *out) {
    int shift = MBJ_ROTATION_BITS - pose->model->matrix_shift;
    for (int axis = 0; axis < 3; axis++) {
        const int32_t *row = matrix->m[axis];
        int64_t offset = ((int64_t)row[3] - pose->origin[axis]) * (1 << (shift - pose->shift));
        int64_t sum = (int64_t)row[0] * rest[0] + (int64_t)row[1] * rest[1] +
                      (int64_t)row[2] * rest[2] + offset + (1 << (shift - 1));
        sum >>= shift;
        sum = sum < INT16_MAX ? sum : INT16_MAX;
        out[axis] = (int16_t)(sum > INT16_MIN ? sum : INT16_MIN);
    }
}

static void deform_scaled_run(const mbj_skinning *skinning, const mbj_run *run,
                              const mbj_pose *pose) {
    const mbj_skinning_arrays *arrays = &skinning->arrays;
    mbj_matrix matrix = skinning->palette[run->joints[0]];
    int32_t normal_matrix[9];
    for (uint32_t v = 0; v < run->count; v++) {
        size_t at = MBJ_LANES * (size_t)(run->first + v);
        if (run->influence_count > 1) {
            blend_matrices(skinning, run, at, &matrix);
        }
        move_position(&matrix, pose, arrays->rest_positions + at, arrays->positions + at);
        if (arrays->normals) {
            if (run->influence_count > 1 || v == 0) {
                find_normal_matrix(&matrix, normal_matrix);
            }
            turn_normal(normal_matrix, arrays->rest_normals + at, arrays->normals + at);
        }
    }
}

void mbj_skin_scaled(const mbj_model *model, const mbj_skinning *skinning, const mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(model);
    uint32_t scaled[MBJ_MAX_JOINTS / WORD_BITS + 1] = {0}; /* a bit for each palette entry */
    for (int j = 0; j < model->palette_count; j++) {
        uint32_t is_scaled = !is_rigid(&skinning->palette[j], model->matrix_shift);
        scaled[j / WORD_BITS] |= is_scaled << j % WORD_BITS;
    }
    for (uint32_t r = 0; r < loaded->run_count; r++) {
        const mbj_run *run = &loaded->runs[r];
        if (run->coarsest_lod < pose->lod) {
            continue;
        }
        uint32_t is_scaled = 0;
        for (int i = 0; i < run->influence_count; i++) {
            is_scaled |= scaled[run->joints[i] / WORD_BITS] >> run->joints[i] % WORD_BITS & 1;
        }
        if (is_scaled) {
            deform_scaled_run(skinning, run, pose);
        } else {
            deform_rigid_run(skinning, run, model->matrix_shift);
        }
    }
}
