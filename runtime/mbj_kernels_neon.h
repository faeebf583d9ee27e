/* The hot loops in NEON, for ARMv7 and AArch64. mbj_kernels_plain.h says what each computes. */
#ifndef MBJ_KERNELS_NEON_H
#define MBJ_KERNELS_NEON_H

#include <arm_neon.h>

static inline void mbj_set_lanes(int16_t *vector, const uint32_t axes[3]) {
    int16x4_t x = vset_lane_s16((int16_t)axes[0], vdup_n_s16(0), 0);
    vst1_s16(vector, vset_lane_s16((int16_t)axes[2], vset_lane_s16((int16_t)axes[1], x, 1), 2));
}

static inline void mbj_add_lanes(int16_t *sum, const int16_t *vector) {
    vst1_s16(sum, vadd_s16(vld1_s16(sum), vld1_s16(vector)));
}

static inline void mbj_predict_point(const mbj_predictor *predictor, const int16_t *points,
                                     const int16_t *residual, int16_t *out) {
    int32x4_t sum = vdupq_n_s32(1 << (MBJ_TAP_WEIGHT_SHIFT - 1));
    for (int i = 0; i < MBJ_MAX_TAPS; i++) {
        int16x4_t tap = vld1_s16(points + MBJ_LANES * predictor->taps[i]);
        sum = vmlal_n_s16(sum, tap, predictor->weights[i]);
    }
    vst1_s16(out, vadd_s16(vqshrn_n_s32(sum, MBJ_TAP_WEIGHT_SHIFT), vld1_s16(residual)));
}

static inline int16x8_t mbj_mix_16(int16x8_t a, int16x8_t b, uint32_t weight) {
    int16_t negated = (int16_t) - (int32_t)(weight / 2); /* the multiply doubles it again */
    return vsubq_s16(vaddq_s16(a, vqdmulhq_n_s16(a, negated)), vqdmulhq_n_s16(b, negated));
}

static inline void mbj_mix_positions(const int16_t *a, const int16_t *b, uint32_t weight,
                                     uint32_t count, int16_t *out) {
    for (size_t i = 0; i < MBJ_LANES * (size_t)count; i += 8) {
        vst1q_s16(out + i, mbj_mix_16(vld1q_s16(a + i), vld1q_s16(b + i), weight));
    }
}

static inline void mbj_mix_points(const int16_t *a, const int16_t *b, uint32_t weight,
                                  const uint16_t *points, uint32_t count, int16_t *out) {
    static const int16_t axes[8] = {-1, -1, -1, 0, -1, -1, -1, 0};
    for (size_t four = 0; four < count; four += 4) {
        for (size_t v = four; v < four + 4; v += 2) {
            size_t first = 3 * (size_t)points[v], second = 3 * (size_t)points[v + 1];
            int16x8_t from = vcombine_s16(vld1_s16(a + first), vld1_s16(a + second));
            int16x8_t to = vcombine_s16(vld1_s16(b + first), vld1_s16(b + second));
            vst1q_s16(out + MBJ_LANES * v,
                      vandq_s16(mbj_mix_16(from, to, weight), vld1q_s16(axes)));
        }
    }
}

static inline void mbj_mix_normals(const int8_t *a, const int8_t *b, uint32_t weight,
                                   uint32_t count, int8_t *out) {
    int16_t share = (int16_t)((weight + 256) >> 9);
    for (size_t i = 0; i < MBJ_LANES * (size_t)count; i += 8) {
        int8x8_t from = vld1_s8(a + i);
        int16x8_t change = vmulq_n_s16(vsubl_s8(vld1_s8(b + i), from), share);
        vst1_s8(out + i, vadd_s8(from, vrshrn_n_s16(change, 7)));
    }
}

MBJ_ALWAYS_INLINE void mbj_narrow(const mbj_matrix *matrix, const mbj_narrowing *narrowing,
                                  mbj_narrow_matrix *narrow) {
    for (int row = 0; row < 3; row++) {
        vst1_s16(narrow->rows[row], vrshrn_n_s32(vld1q_s32(matrix->m[row]), MBJ_NARROWING));
        uint32_t shifted = (uint32_t)matrix->m[row][3] << narrowing->shift;
        narrow->offsets[row] = (int32_t)(shifted + narrowing->offsets[row]);
    }
}

typedef struct mbj_wide_matrix {
    int16x4_t rows[3];
    int32_t offsets[3];
} mbj_wide_matrix;

/* One axis of four vertices, with MBJ_SKINNING_BITS of fraction, or MBJ_BLEND_BITS for a blend.
 * `rest` has a register to an axis. */
MBJ_ALWAYS_INLINE int32x4_t mbj_deform_axis(const mbj_wide_matrix *matrices, int count, int axis,
                                            int16x4x4_t rest, int16x4x4_t weights,
                                            int is_position) {
    int32x4_t blend = vdupq_n_s32(0);
    for (int i = 0; i < MBJ_MAX_INFLUENCES && i < count; i++) {
        int16x4_t row = matrices[i].rows[axis];
        int32x4_t sum = vdupq_n_s32(is_position ? matrices[i].offsets[axis] : 0);
        sum = vmlal_lane_s16(sum, rest.val[0], row, 0);
        sum = vmlal_lane_s16(sum, rest.val[1], row, 1);
        sum = vmlal_lane_s16(sum, rest.val[2], row, 2);
        if (count == 1) {
            return sum;
        }
        blend = vmlal_s16(blend, vshrn_n_s32(sum, 16), weights.val[i]);
    }
    return blend;
}

MBJ_ALWAYS_INLINE void mbj_deform_normals(const mbj_wide_matrix *matrices, int count,
                                          int16x4x4_t weights, const int8_t *in, int8_t *out) {
    /* Read as 16-bit values, a normal is the pairs x y and z 0. */
    int16x4x2_t pairs =
        vuzp_s16(vreinterpret_s16_s8(vld1_s8(in)), vreinterpret_s16_s8(vld1_s8(in + 8)));
    int16x4x4_t rest = weights;
    rest.val[0] = vshl_n_s16(pairs.val[0], 8);
    rest.val[1] = vand_s16(pairs.val[0], vdup_n_s16(-256));
    rest.val[2] = vshl_n_s16(pairs.val[1], 8);
    int32x4_t bytes = vdupq_n_s32(0);
    for (int axis = 2; axis >= 0; axis--) {
        int32x4_t moved = mbj_deform_axis(matrices, count, axis, rest, weights, 0);
        moved = count > 1 ? vshrq_n_s32(moved, MBJ_BLEND_BITS + MBJ_NORMAL_BITS)
                          : vshrq_n_s32(moved, MBJ_SKINNING_BITS + MBJ_NORMAL_BITS);
        bytes = vsliq_n_s32(moved, bytes, 8);
    }
    vst1q_s8(out, vreinterpretq_s8_s32(bytes));
}

MBJ_ALWAYS_INLINE void mbj_deform_run_of(const mbj_skinning *skinning, const mbj_run *run,
                                         int count) {
    mbj_wide_matrix matrices[MBJ_MAX_INFLUENCES];
    for (int i = 0; i < count; i++) {
        const mbj_narrow_matrix *matrix = &skinning->palette[run->joints[i]];
        for (int row = 0; row < 3; row++) {
            matrices[i].rows[row] = vld1_s16(matrix->rows[row]);
            matrices[i].offsets[row] = mbj_add(matrix->offsets[row], mbj_rounding_for(count));
        }
    }
    const mbj_skinning arrays = *skinning; /* or each store would reload them */
    size_t end = MBJ_LANES * (size_t)(run->first + run->count);
    for (size_t at = MBJ_LANES * (size_t)run->first; at < end; at += 4 * MBJ_LANES) {
        int16x4x4_t rest = vld4_s16(arrays.rest_positions + at);
        int16x4x4_t weights = count > 1 ? vld4_s16(arrays.weights + at) : rest;
        int16x4x4_t moved = rest;
        for (int axis = 0; axis < 3; axis++) {
            int32x4_t sum = mbj_deform_axis(matrices, count, axis, rest, weights, 1);
            moved.val[axis] = count > 1 ? vqshrn_n_s32(sum, MBJ_BLEND_BITS)
                                        : vqshrn_n_s32(sum, MBJ_SKINNING_BITS);
        }
        vst4_s16(arrays.positions + at, moved);
        if (arrays.normals) {
            mbj_deform_normals(matrices, count, weights, arrays.rest_normals + at,
                               arrays.normals + at);
        }
    }
}

#endif
