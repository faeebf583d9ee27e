/* The hot loops in plain C. Sums wrap, and results are clamped where they narrow. */
#ifndef MBJ_KERNELS_PLAIN_H
#define MBJ_KERNELS_PLAIN_H

static inline int32_t mbj_clamp(int32_t value) {
    if (value > INT16_MAX) {
        return INT16_MAX;
    }
    return value < INT16_MIN ? INT16_MIN : value;
}

/* Adds `change` to what carries over of `residual`, and that to the prediction. */
static inline void mbj_predict_point(const mbj_predictor *predictor, const int16_t *points,
                                     const int16_t *change, int16_t *residual, int16_t *out) {
    for (int lane = 0; lane < MBJ_LANES; lane++) {
        int32_t sum = 1 << (MBJ_TAP_WEIGHT_SHIFT - 1);
        for (int i = 0; i < MBJ_MAX_TAPS; i++) {
            sum =
                mbj_add(sum, predictor->weights[i] * points[MBJ_LANES * predictor->taps[i] + lane]);
        }
        residual[lane] = (int16_t)((residual[lane] & predictor->carry_mask) + change[lane]);
        out[lane] = (int16_t)(mbj_clamp(sum >> MBJ_TAP_WEIGHT_SHIFT) + residual[lane]);
    }
}

typedef struct mbj_vector {
    int8_t axes[MBJ_LANES];
} mbj_vector;

/* Scales a vector to a length just under 127. Its axes are first shifted so that the largest has 8
 * bits with its sign; their squares then index a table. */
static inline mbj_vector mbj_normalize(int32_t x, int32_t y, int32_t z) {
    int shift = mbj_spare_bits((uint32_t)((x ^ x >> 31) | (y ^ y >> 31) | (z ^ z >> 31)));
    x = mbj_shift_left(x, shift) >> 24;
    y = mbj_shift_left(y, shift) >> 24;
    z = mbj_shift_left(z, shift) >> 24;
    int32_t scale = mbj_inverse_roots[(x * x + y * y + z * z) >> 9];
    mbj_vector unit = {{(int8_t)((x * scale + 64) >> 7), (int8_t)((y * scale + 64) >> 7),
                        (int8_t)((z * scale + 64) >> 7), 0}};
    return unit;
}

/* Halving the corners keeps the edges within 16 bits, and their cross product within 32. */
static inline mbj_vector mbj_face_normal(const int16_t *a, const int16_t *b, const int16_t *c) {
    int32_t x = a[0] >> 1, y = a[1] >> 1, z = a[2] >> 1;
    int32_t ux = (b[0] >> 1) - x, uy = (b[1] >> 1) - y, uz = (b[2] >> 1) - z;
    int32_t vx = (c[0] >> 1) - x, vy = (c[1] >> 1) - y, vz = (c[2] >> 1) - z;
    return mbj_normalize(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
}

static inline void mbj_add_vector(int16_t *sum, mbj_vector vector) {
    for (int i = 0; i < 3; i++) {
        sum[i] = (int16_t)(sum[i] + vector.axes[i]);
    }
}

/* Replaces the start of a sum by the four bytes of its normal. Adding one to y makes faces that
 * cancel out point up. */
static inline void mbj_sum_to_normal(int16_t *sum) {
    mbj_vector normal = mbj_normalize(sum[0], sum[1] + 1, sum[2]);
    mbj_copy(sum, &normal, sizeof normal);
}

/* `weight` is even, and at most half of MBJ_ONE. Negated, it fits 16 signed bits. */
static inline int16_t mbj_mix_16(int32_t a, int32_t b, uint32_t weight) {
    int32_t negated = -(int32_t)weight;
    return (int16_t)(a + (a * negated >> 16) - (b * negated >> 16));
}

static inline void mbj_mix_positions(const int16_t *a, const int16_t *b, uint32_t weight,
                                     uint32_t count, int16_t *out) {
    for (uint32_t i = 0; i < MBJ_LANES * count; i++) {
        out[i] = mbj_mix_16(a[i], b[i], weight);
    }
}

/* Seven bits of weight are enough for a byte. */
static inline void mbj_mix_normals(const int8_t *a, const int8_t *b, uint32_t weight,
                                   uint32_t count, int8_t *out) {
    int32_t share = (int32_t)(weight + 256) >> 9;
    for (uint32_t i = 0; i < MBJ_LANES * count; i++) {
        out[i] = (int8_t)(a[i] + (((b[i] - a[i]) * share + 64) >> 7));
    }
}

/* One axis of one vertex's position, or of its normal with MBJ_NORMAL_BITS of fraction. */
static inline int32_t mbj_deform_axis(const mbj_skinning *skinning, const mbj_run *run, size_t at,
                                      int axis, int is_position) {
    const mbj_skinning_arrays *arrays = &skinning->arrays;
    int count = run->influence_count;
    int32_t blend = 0;
    for (size_t i = 0; i < run->influence_count; i++) {
        const mbj_matrix *matrix = &skinning->palette[run->joints[i]];
        int32_t sum = is_position ? mbj_skinning_offset(skinning, matrix, axis, count) : 0;
        for (size_t k = 0; k < 3; k++) {
            int32_t factor = mbj_add(matrix->m[axis][k], 1 << (MBJ_NARROWING - 1)) >> MBJ_NARROWING;
            int32_t rest = is_position ? arrays->rest_positions[at + k]
                                       : arrays->rest_normals[at + k] * (1 << MBJ_NORMAL_BITS);
            sum = mbj_add(sum, factor * rest);
        }
        if (count == 1) {
            return sum >> MBJ_SKINNING_BITS;
        }
        blend = mbj_add(blend, (sum >> 16) * arrays->weights[at + i]);
    }
    return blend >> MBJ_BLEND_BITS;
}

static inline void mbj_deform_run(const mbj_skinning *skinning, const mbj_run *run) {
    const mbj_skinning_arrays *arrays = &skinning->arrays;
    size_t end = MBJ_LANES * (size_t)(run->first + run->count);
    for (size_t at = MBJ_LANES * (size_t)run->first; at < end; at += MBJ_LANES) {
        for (int axis = 0; axis < 3; axis++) {
            int32_t position = mbj_deform_axis(skinning, run, at, axis, 1);
            arrays->positions[at + (size_t)axis] = (int16_t)mbj_clamp(position);
            if (arrays->normals) {
                int32_t normal = mbj_deform_axis(skinning, run, at, axis, 0) >> MBJ_NORMAL_BITS;
                arrays->normals[at + (size_t)axis] = (int8_t)normal;
            }
        }
    }
}

#endif
