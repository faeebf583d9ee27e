/* Eight normals at once, in NEON for ARMv7 and AArch64. mbj_normals.h says what each step does. */
#ifndef MBJ_NORMALS_NEON_H
#define MBJ_NORMALS_NEON_H

typedef struct mbj_eight {
    int16x8_t x, y, z;
} mbj_eight;

/* Four vectors, with 32 bits to an axis. */
typedef struct mbj_wide_four {
    int32x4_t x, y, z;
} mbj_wide_four;

/* One axis of eight vectors, in 32 bits. */
typedef struct mbj_wide_axis {
    int32x4_t front, back;
} mbj_wide_axis;

typedef struct mbj_wide_eight {
    mbj_wide_axis x, y, z;
} mbj_wide_eight;

MBJ_ALWAYS_INLINE int16x8_t mbj_two_corners(const int16_t *positions, const uint16_t *indices) {
    return vcombine_s16(vld1_s16(positions + MBJ_LANES * (size_t)indices[0]),
                        vld1_s16(positions + MBJ_LANES * (size_t)indices[3]));
}

MBJ_ALWAYS_INLINE mbj_eight mbj_gather_corners(const int16_t *positions, const uint16_t *indices) {
    int16x8x2_t front =
        vuzpq_s16(mbj_two_corners(positions, indices), mbj_two_corners(positions, indices + 6));
    int16x8x2_t back = vuzpq_s16(mbj_two_corners(positions, indices + 12),
                                 mbj_two_corners(positions, indices + 18));
    int16x8x2_t xz = vuzpq_s16(front.val[0], back.val[0]);
    mbj_eight eight = {xz.val[0], vuzpq_s16(front.val[1], back.val[1]).val[0], xz.val[1]};
    return eight;
}

MBJ_ALWAYS_INLINE void mbj_store_eight(int16_t *to, mbj_eight eight) {
    int16x8x4_t lanes = {{eight.x, eight.y, eight.z, vdupq_n_s16(0)}};
    vst4q_s16(to, lanes);
}

MBJ_ALWAYS_INLINE int16x8_t mbj_half_edge(int16x8_t from, int16x8_t to) {
    return vsubq_s16(vshrq_n_s16(to, 1), vshrq_n_s16(from, 1));
}

MBJ_ALWAYS_INLINE mbj_wide_axis mbj_minor(int16x8_t a, int16x8_t b, int16x8_t c, int16x8_t d) {
    int32x4_t front = vmull_s16(vget_low_s16(a), vget_low_s16(b));
    int32x4_t back = vmull_s16(vget_high_s16(a), vget_high_s16(b));
    mbj_wide_axis minor = {vmlsl_s16(front, vget_low_s16(c), vget_low_s16(d)),
                           vmlsl_s16(back, vget_high_s16(c), vget_high_s16(d))};
    return minor;
}

MBJ_ALWAYS_INLINE mbj_wide_four mbj_shift_to_top(int32x4_t x, int32x4_t y, int32x4_t z) {
    int32x4_t spare = vminq_s32(vminq_s32(vclsq_s32(x), vclsq_s32(y)), vclsq_s32(z));
    mbj_wide_four shifted = {vshlq_s32(x, spare), vshlq_s32(y, spare), vshlq_s32(z, spare)};
    return shifted;
}

MBJ_ALWAYS_INLINE int16x8_t mbj_top_bytes(int32x4_t front, int32x4_t back) {
    return vshrq_n_s16(vcombine_s16(vshrn_n_s32(front, 16), vshrn_n_s32(back, 16)), 8);
}

MBJ_ALWAYS_INLINE mbj_eight mbj_shorten_wide(mbj_wide_eight wide) {
    mbj_wide_four front = mbj_shift_to_top(wide.x.front, wide.y.front, wide.z.front);
    mbj_wide_four back = mbj_shift_to_top(wide.x.back, wide.y.back, wide.z.back);
    mbj_eight eight = {mbj_top_bytes(front.x, back.x), mbj_top_bytes(front.y, back.y),
                       mbj_top_bytes(front.z, back.z)};
    return eight;
}

MBJ_ALWAYS_INLINE mbj_eight mbj_shorten_sums(const int16_t *sums) {
    int16x8x4_t lanes = vld4q_s16(sums);
    int16x8_t x = lanes.val[0], y = vaddq_s16(lanes.val[1], vdupq_n_s16(1)), z = lanes.val[2];
    int16x8_t spare = vminq_s16(vminq_s16(vclsq_s16(x), vclsq_s16(y)), vclsq_s16(z));
    int16x8_t shift = vsubq_s16(spare, vdupq_n_s16(8)); /* to the right, where it is negative */
    mbj_eight eight = {vshlq_s16(x, shift), vshlq_s16(y, shift), vshlq_s16(z, shift)};
    return eight;
}

/* Looks in 32 entries of the table, and leaves a lane alone if its index is not among them. */
MBJ_ALWAYS_INLINE uint8x8_t mbj_look_from(uint8x8_t roots, uint8x8_t index, uint8_t first) {
    const uint8_t *at = mbj_inverse_roots + first;
    uint8x8x4_t table = {{vld1_u8(at), vld1_u8(at + 8), vld1_u8(at + 16), vld1_u8(at + 24)}};
    return vtbx4_u8(roots, table, vsub_u8(index, vdup_n_u8(first)));
}

MBJ_ALWAYS_INLINE int16x8_t mbj_look_up_roots(uint8x8_t index) {
    uint8x8_t roots = mbj_look_from(vdup_n_u8(mbj_inverse_roots[96]), index, 0);
    roots = mbj_look_from(mbj_look_from(roots, index, 32), index, 64);
    return vreinterpretq_s16_u16(vmovl_u8(roots));
}

MBJ_ALWAYS_INLINE uint16x8_t mbj_add_square(uint16x8_t sum, int16x8_t axis) {
    return vmlaq_u16(sum, vreinterpretq_u16_s16(axis), vreinterpretq_u16_s16(axis));
}

MBJ_ALWAYS_INLINE mbj_eight mbj_normalize_eight(mbj_eight v) {
    uint16x8_t squared =
        mbj_add_square(mbj_add_square(mbj_add_square(vdupq_n_u16(0), v.x), v.y), v.z);
    int16x8_t scale = mbj_look_up_roots(vmovn_u16(vshrq_n_u16(squared, 9)));
    mbj_eight unit = {vrshrq_n_s16(vmulq_s16(v.x, scale), 7),
                      vrshrq_n_s16(vmulq_s16(v.y, scale), 7),
                      vrshrq_n_s16(vmulq_s16(v.z, scale), 7)};
    return unit;
}

MBJ_ALWAYS_INLINE mbj_eight mbj_pack_bytes(mbj_eight v) {
    mbj_eight bytes = {vsliq_n_s16(v.x, v.y, 8), vandq_s16(v.z, vdupq_n_s16(0xFF)), vdupq_n_s16(0)};
    return bytes;
}

#endif
