/* The hot loops in NEON, for ARMv7 and AArch64. mbj_kernels_plain.h says what each computes. */
#ifndef MBJ_KERNELS_NEON_H
#define MBJ_KERNELS_NEON_H

#include <arm_neon.h>

static inline void mbj_predict_point(const mbj_predictor *predictor, const int16_t *points,
                                     const int16_t *change, int16_t *residual, int16_t *out) {
    int32x4_t sum = vdupq_n_s32(1 << (MBJ_TAP_WEIGHT_SHIFT - 1));
    for (int i = 0; i < MBJ_MAX_TAPS; i++) {
        int16x4_t tap = vld1_s16(points + MBJ_LANES * predictor->taps[i]);
        sum = vmlal_n_s16(sum, tap, predictor->weights[i]);
    }
    int16x4_t kept = vand_s16(vld1_s16(residual), vdup_n_s16(predictor->carry_mask));
    int16x4_t carried = vadd_s16(kept, vld1_s16(change));
    vst1_s16(residual, carried);
    vst1_s16(out, vadd_s16(vqshrn_n_s32(sum, MBJ_TAP_WEIGHT_SHIFT), carried));
}

typedef int16x4_t mbj_vector;

static inline mbj_vector mbj_normalize(int32x4_t wide) {
    int32x4_t spare = vclsq_s32(wide);
    int32x2_t least = vmin_s32(vget_low_s32(spare), vget_high_s32(spare));
    wide = vshlq_s32(wide, vdupq_lane_s32(vpmin_s32(least, least), 0));
    int16x4_t axes = vshr_n_s16(vshrn_n_s32(wide, 16), 8);
    uint32x2_t squares = vpaddl_u16(vreinterpret_u16_s16(vmul_s16(axes, axes)));
    uint32_t squared = vget_lane_u32(vpadd_u32(squares, squares), 0);
    return vrshr_n_s16(vmul_n_s16(axes, (int16_t)mbj_inverse_roots[squared >> 9]), 7);
}

/* From x y z 0 to y z x 0. */
static inline int16x4_t mbj_turn_axes(int16x4_t axes) {
    static const int8_t order[8] = {2, 3, 4, 5, 0, 1, 6, 7};
    return vreinterpret_s16_s8(vtbl1_s8(vreinterpret_s8_s16(axes), vld1_s8(order)));
}

static inline mbj_vector mbj_face_normal(const int16_t *a, const int16_t *b, const int16_t *c) {
    int16x4_t corner = vshr_n_s16(vld1_s16(a), 1);
    int16x4_t u = vsub_s16(vshr_n_s16(vld1_s16(b), 1), corner);
    int16x4_t v = vsub_s16(vshr_n_s16(vld1_s16(c), 1), corner);
    /* This is the cross product's z, x and y. */
    int32x4_t turned = vmlsl_s16(vmull_s16(u, mbj_turn_axes(v)), mbj_turn_axes(u), v);
    return mbj_turn_axes(mbj_normalize(turned));
}

static inline void mbj_add_vector(int16_t *sum, mbj_vector vector) {
    vst1_s16(sum, vadd_s16(vld1_s16(sum), vector));
}

static inline void mbj_sum_to_normal(int16_t *sum) {
    static const int16_t up[MBJ_LANES] = {0, 1, 0, 0};
    int16x4_t axes = mbj_normalize(vaddl_s16(vld1_s16(sum), vld1_s16(up)));
    vst1_s8((int8_t *)sum, vmovn_s16(vcombine_s16(axes, axes)));
}

static inline void mbj_mix_positions(const int16_t *a, const int16_t *b, uint32_t weight,
                                     uint32_t count, int16_t *out) {
    int16_t negated = (int16_t) - (int32_t)(weight / 2); /* the multiply doubles it again */
    for (size_t i = 0; i < MBJ_LANES * (size_t)count; i += 8) {
        int16x8_t from = vld1q_s16(a + i);
        int16x8_t kept = vaddq_s16(from, vqdmulhq_n_s16(from, negated));
        vst1q_s16(out + i, vsubq_s16(kept, vqdmulhq_n_s16(vld1q_s16(b + i), negated)));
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

static inline int16x4_t mbj_apply_row(const mbj_skin_matrix *matrix, int row, int16x4x4_t rest,
                                      int is_position) {
    int16x4_t values = vld1_s16(matrix->rows[row]);
    int32x4_t sum = vdupq_n_s32(is_position ? matrix->translation[row] : (int32_t)MBJ_SKIN_HALF);
    sum = vmlal_lane_s16(sum, rest.val[0], values, 0);
    sum = vmlal_lane_s16(sum, rest.val[1], values, 1);
    sum = vmlal_lane_s16(sum, rest.val[2], values, 2);
    return vqshrn_n_s32(sum, MBJ_SKIN_BITS);
}

/* Four vertices, with an axis to a register. `at` counts values from the run's first. */
MBJ_ALWAYS_INLINE int16x4x4_t mbj_skin_four(const mbj_skin_job *job, size_t at, int16x4x4_t rest,
                                            int is_position) {
    int16x4x4_t moved = rest;
    if (!job->weights) {
        for (int axis = 0; axis < 3; axis++) {
            moved.val[axis] = mbj_apply_row(job->matrices, axis, rest, is_position);
        }
        return moved;
    }
    int16x4x4_t weights = vld4_s16(job->weights + at);
    for (int axis = 0; axis < 3; axis++) {
        int32x4_t sum = vdupq_n_s32(MBJ_SKIN_HALF);
        for (int i = 0; i < MBJ_MAX_INFLUENCES && i < job->influence_count; i++) {
            int16x4_t under_joint = mbj_apply_row(&job->matrices[i], axis, rest, is_position);
            sum = vmlal_s16(sum, under_joint, weights.val[i]);
        }
        moved.val[axis] = vqshrn_n_s32(sum, MBJ_WEIGHT_BITS);
    }
    return moved;
}

static inline void mbj_skin_positions(const mbj_skin_job *job, const int16_t *in, int16_t *out) {
    for (size_t at = 0; at < MBJ_LANES * (size_t)job->count; at += 16) {
        vst4_s16(out + at, mbj_skin_four(job, at, vld4_s16(in + at), 1));
    }
}

static inline void mbj_skin_normals(const mbj_skin_job *job, const int8_t *in, int8_t *out) {
    for (size_t at = 0; at < MBJ_LANES * (size_t)job->count; at += 16) {
        /* Read as 16-bit values, a normal is the pairs x y and z 0. */
        int16x4x2_t pairs = vuzp_s16(vreinterpret_s16_s8(vld1_s8(in + at)),
                                     vreinterpret_s16_s8(vld1_s8(in + at + 8)));
        int16x4x4_t rest;
        rest.val[0] = vshr_n_s16(vshl_n_s16(pairs.val[0], 8), 8);
        rest.val[1] = vshr_n_s16(pairs.val[0], 8);
        rest.val[2] = vshr_n_s16(vshl_n_s16(pairs.val[1], 8), 8);
        rest.val[3] = vdup_n_s16(0);
        int16x4x4_t moved = mbj_skin_four(job, at, rest, 0);
        int8x8x2_t bytes = vzip_s8(vqmovn_s16(vcombine_s16(moved.val[0], moved.val[2])),
                                   vqmovn_s16(vcombine_s16(moved.val[1], moved.val[3])));
        pairs = vzip_s16(vreinterpret_s16_s8(bytes.val[0]), vreinterpret_s16_s8(bytes.val[1]));
        vst1q_s8(out + at, vreinterpretq_s8_s16(vcombine_s16(pairs.val[0], pairs.val[1])));
    }
}

#endif
