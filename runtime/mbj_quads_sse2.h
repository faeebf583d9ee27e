/* mbj_quads.h in SSE2. */
#ifndef MBJ_QUADS_SSE2_H
#define MBJ_QUADS_SSE2_H

#include <emmintrin.h>

typedef __m128i mbj_quad;

#define mbj_quad_load(from) _mm_loadu_si128((const __m128i *)(const void *)(from))
#define mbj_quad_store(to, quad) _mm_storeu_si128((__m128i *)(void *)(to), quad)
#define mbj_quad_of _mm_setr_epi32
#define mbj_quad_repeat _mm_set1_epi32
#define mbj_quad_lane(quad, lane) _mm_shuffle_epi32(quad, 0x55 * (lane)) /* in every lane */
#define mbj_quad_next(quad) _mm_shuffle_epi32(quad, 0xC9)     /* x y z w becomes y z x w */
#define mbj_quad_previous(quad) _mm_shuffle_epi32(quad, 0xD2) /* x y z w becomes z x y w */
#define mbj_quad_add _mm_add_epi32
#define mbj_quad_subtract _mm_sub_epi32
#define mbj_quad_shift_left _mm_slli_epi32
#define mbj_quad_shift_right _mm_srai_epi32
#define mbj_quad_and _mm_and_si128
#define mbj_quad_or _mm_or_si128
#define mbj_quad_xor _mm_xor_si128

/* SSE2 multiplies only lanes 0 and 2. These move the front or the back pair of lanes there. */
#define MBJ_FRONT_PAIR(quad) _mm_shuffle_epi32(quad, 0x50)
#define MBJ_BACK_PAIR(quad) _mm_shuffle_epi32(quad, 0xFA)

/* The 32 bits from bit `shift` up, of two pairs of 64-bit values. */
MBJ_ALWAYS_INLINE mbj_quad mbj_join_pairs(__m128i front, __m128i back, int shift) {
    enum { LOW_HALVES = 0x88 };
    /* It is a float instruction, but it only moves bits. */
    return _mm_castps_si128(_mm_shuffle_ps(_mm_castsi128_ps(_mm_srli_epi64(front, shift)),
                                           _mm_castsi128_ps(_mm_srli_epi64(back, shift)),
                                           LOW_HALVES));
}

/* (a * b) >> 31, where neither is negative. It is cheapest where several share their `b`. */
MBJ_ALWAYS_INLINE mbj_quad mbj_quad_fraction(mbj_quad a, mbj_quad b) {
    enum { HIGH_HALVES = 0xDD };
    b = _mm_add_epi32(b, b);
    __m128i front = _mm_mul_epu32(MBJ_FRONT_PAIR(a), MBJ_FRONT_PAIR(b));
    __m128i back = _mm_mul_epu32(MBJ_BACK_PAIR(a), MBJ_BACK_PAIR(b));
    return _mm_castps_si128(
        _mm_shuffle_ps(_mm_castsi128_ps(front), _mm_castsi128_ps(back), HIGH_HALVES));
}

/* Its products are unsigned too, so each factor has 2^31 added. Below bit 62, that puts 2^31 times
 * the factors' sum into the product, and `excess` keeps count of it. */
typedef struct mbj_wide_quad {
    __m128i front, back, excess;
} mbj_wide_quad;

MBJ_ALWAYS_INLINE mbj_wide_quad mbj_wide_repeat(int32_t value) {
    mbj_wide_quad wide = {_mm_set1_epi64x(value), _mm_set1_epi64x(value), _mm_setzero_si128()};
    return wide;
}

MBJ_ALWAYS_INLINE __m128i mbj_unsigned(mbj_quad quad) {
    return _mm_xor_si128(quad, _mm_set1_epi32(INT32_MIN));
}

/* `front` and `back` are the pairs of `a`, which like `b` has had 2^31 added. */
MBJ_ALWAYS_INLINE mbj_wide_quad mbj_add_pairs(mbj_wide_quad sum, __m128i front, __m128i back,
                                              __m128i a, __m128i b) {
    sum.front = _mm_add_epi64(sum.front, _mm_mul_epu32(front, MBJ_FRONT_PAIR(b)));
    sum.back = _mm_add_epi64(sum.back, _mm_mul_epu32(back, MBJ_BACK_PAIR(b)));
    sum.excess = _mm_add_epi32(sum.excess, _mm_add_epi32(a, b));
    return sum;
}

MBJ_ALWAYS_INLINE mbj_wide_quad mbj_wide_add(mbj_wide_quad sum, mbj_quad a, mbj_quad b) {
    a = mbj_unsigned(a);
    return mbj_add_pairs(sum, MBJ_FRONT_PAIR(a), MBJ_BACK_PAIR(a), a, mbj_unsigned(b));
}

MBJ_ALWAYS_INLINE mbj_wide_quad mbj_add_repeated(mbj_wide_quad sum, __m128i a, mbj_quad b) {
    return mbj_add_pairs(sum, a, a, a, mbj_unsigned(b));
}

/* Adds `b` times one lane of `a`. */
#define mbj_wide_add_lane(sum, a, lane, b)                                                         \
    mbj_add_repeated(sum, mbj_quad_lane(mbj_unsigned(a), lane), b)

/* The 32 bits from bit `shift` up, which is at most 30. */
MBJ_ALWAYS_INLINE mbj_quad mbj_wide_narrow(mbj_wide_quad sum, int shift) {
    return _mm_sub_epi32(mbj_join_pairs(sum.front, sum.back, shift),
                         _mm_slli_epi32(sum.excess, 31 - shift));
}

MBJ_ALWAYS_INLINE void mbj_transpose(mbj_quad quads[4]) {
    __m128i a = _mm_unpacklo_epi32(quads[0], quads[1]), b = _mm_unpacklo_epi32(quads[2], quads[3]);
    __m128i c = _mm_unpackhi_epi32(quads[0], quads[1]), d = _mm_unpackhi_epi32(quads[2], quads[3]);
    quads[0] = _mm_unpacklo_epi64(a, b);
    quads[1] = _mm_unpackhi_epi64(a, b);
    quads[2] = _mm_unpacklo_epi64(c, d);
    quads[3] = _mm_unpackhi_epi64(c, d);
}

#endif
