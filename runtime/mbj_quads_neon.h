/* mbj_quads.h in NEON, for ARMv7 and AArch64. mbj_quads_sse2.h says what each does. Some are
 * macros because their instructions take constants. */
#ifndef MBJ_QUADS_NEON_H
#define MBJ_QUADS_NEON_H

#include <arm_neon.h>

typedef int32x4_t mbj_quad;

#define MBJ_PAIR_OF(quad, lane) ((lane) < 2 ? vget_low_s32(quad) : vget_high_s32(quad))

#define mbj_quad_load vld1q_s32
#define mbj_quad_store vst1q_s32
#define mbj_quad_repeat vdupq_n_s32
#define mbj_quad_add vaddq_s32
#define mbj_quad_subtract vsubq_s32
#define mbj_quad_shift_left vshlq_n_s32
#define mbj_quad_shift_right vshrq_n_s32
#define mbj_quad_fraction vqdmulhq_s32
#define mbj_quad_and vandq_s32
#define mbj_quad_or vorrq_s32
#define mbj_quad_xor veorq_s32

MBJ_ALWAYS_INLINE mbj_quad mbj_quad_of(int32_t a, int32_t b, int32_t c, int32_t d) {
    return vsetq_lane_s32(d, vsetq_lane_s32(c, vsetq_lane_s32(b, vdupq_n_s32(a), 1), 2), 3);
}

MBJ_ALWAYS_INLINE mbj_quad mbj_quad_next(mbj_quad quad) {
    int32x2_t front = vget_low_s32(quad), back = vget_high_s32(quad);
    return vcombine_s32(vext_s32(front, back, 1), vset_lane_s32(vget_lane_s32(front, 0), back, 0));
}

MBJ_ALWAYS_INLINE mbj_quad mbj_quad_previous(mbj_quad quad) {
    return mbj_quad_next(mbj_quad_next(quad));
}

typedef struct mbj_wide_quad {
    int64x2_t front, back;
} mbj_wide_quad;

MBJ_ALWAYS_INLINE mbj_wide_quad mbj_wide_repeat(int32_t value) {
    mbj_wide_quad wide = {vdupq_n_s64(value), vdupq_n_s64(value)};
    return wide;
}

MBJ_ALWAYS_INLINE mbj_wide_quad mbj_add_pairs(mbj_wide_quad sum, int32x2_t front, int32x2_t back,
                                              mbj_quad b) {
    sum.front = vmlal_s32(sum.front, vget_low_s32(b), front);
    sum.back = vmlal_s32(sum.back, vget_high_s32(b), back);
    return sum;
}

MBJ_ALWAYS_INLINE mbj_wide_quad mbj_wide_add(mbj_wide_quad sum, mbj_quad a, mbj_quad b) {
    return mbj_add_pairs(sum, vget_low_s32(a), vget_high_s32(a), b);
}

#define MBJ_REPEATED_PAIR(quad, lane) vdup_lane_s32(MBJ_PAIR_OF(quad, lane), (lane) % 2)
#define mbj_wide_add_lane(sum, a, lane, b)                                                         \
    mbj_add_pairs(sum, MBJ_REPEATED_PAIR(a, lane), MBJ_REPEATED_PAIR(a, lane), b)

#define mbj_wide_narrow(sum, shift)                                                                \
    vcombine_s32(vshrn_n_s64((sum).front, shift), vshrn_n_s64((sum).back, shift))

MBJ_ALWAYS_INLINE void mbj_transpose(mbj_quad quads[4]) {
    int32x4x2_t even = vzipq_s32(quads[0], quads[2]), odd = vzipq_s32(quads[1], quads[3]);
    int32x4x2_t front = vzipq_s32(even.val[0], odd.val[0]);
    int32x4x2_t back = vzipq_s32(even.val[1], odd.val[1]);
    quads[0] = front.val[0];
    quads[1] = front.val[1];
    quads[2] = back.val[0];
    quads[3] = back.val[1];
}

#endif
