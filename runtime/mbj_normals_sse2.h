/* Eight normals at once, in SSE2. mbj_normals.h says what each step does. */
#ifndef MBJ_NORMALS_SSE2_H
#define MBJ_NORMALS_SSE2_H

/* Eight vectors, with a register to an axis. */
typedef struct mbj_eight {
    __m128i x, y, z;
} mbj_eight;

/* One axis of eight vectors, as the halves of 32 bits. */
typedef struct mbj_wide_axis {
    __m128i high, low;
} mbj_wide_axis;

typedef struct mbj_wide_eight {
    mbj_wide_axis x, y, z;
} mbj_wide_eight;

/* Each argument has two vectors, with their values interleaved. */
MBJ_ALWAYS_INLINE mbj_eight mbj_split_axes(__m128i a, __m128i b, __m128i c, __m128i d) {
    __m128i front = _mm_unpacklo_epi32(a, b), back = _mm_unpacklo_epi32(c, d);
    mbj_eight eight = {_mm_unpacklo_epi64(front, back), _mm_unpackhi_epi64(front, back),
                       _mm_unpacklo_epi64(_mm_unpackhi_epi32(a, b), _mm_unpackhi_epi32(c, d))};
    return eight;
}

MBJ_ALWAYS_INLINE __m128i mbj_interleave(const int16_t *a, const int16_t *b) {
    return _mm_unpacklo_epi16(mbj_load_8(a), mbj_load_8(b));
}

MBJ_ALWAYS_INLINE __m128i mbj_two_corners(const int16_t *positions, const uint16_t *indices) {
    return mbj_interleave(positions + MBJ_LANES * (size_t)indices[0],
                          positions + MBJ_LANES * (size_t)indices[3]);
}

MBJ_ALWAYS_INLINE mbj_eight mbj_gather_corners(const int16_t *positions, const uint16_t *indices) {
    return mbj_split_axes(
        mbj_two_corners(positions, indices), mbj_two_corners(positions, indices + 6),
        mbj_two_corners(positions, indices + 12), mbj_two_corners(positions, indices + 18));
}

MBJ_ALWAYS_INLINE void mbj_store_pairs(int16_t *to, __m128i first, __m128i second) {
    mbj_store_16(to, _mm_unpacklo_epi32(first, second));
    mbj_store_16(to + 8, _mm_unpackhi_epi32(first, second));
}

MBJ_ALWAYS_INLINE void mbj_store_eight(int16_t *to, mbj_eight eight) {
    __m128i zero = _mm_setzero_si128();
    mbj_store_pairs(to, _mm_unpacklo_epi16(eight.x, eight.y), _mm_unpacklo_epi16(eight.z, zero));
    mbj_store_pairs(to + 16, _mm_unpackhi_epi16(eight.x, eight.y),
                    _mm_unpackhi_epi16(eight.z, zero));
}

MBJ_ALWAYS_INLINE __m128i mbj_half_edge(__m128i from, __m128i to) {
    return _mm_sub_epi16(_mm_srai_epi16(to, 1), _mm_srai_epi16(from, 1));
}

MBJ_ALWAYS_INLINE mbj_wide_axis mbj_minor(__m128i a, __m128i b, __m128i c, __m128i d) {
    __m128i sign_bit = _mm_set1_epi16(INT16_MIN);
    __m128i left = _mm_xor_si128(_mm_mullo_epi16(a, b), sign_bit);
    __m128i right = _mm_xor_si128(_mm_mullo_epi16(c, d), sign_bit);
    __m128i borrow = _mm_cmpgt_epi16(right, left);
    __m128i high = _mm_sub_epi16(_mm_mulhi_epi16(a, b), _mm_mulhi_epi16(c, d));
    mbj_wide_axis minor = {_mm_add_epi16(high, borrow), _mm_sub_epi16(left, right)};
    return minor;
}

/* The bits in which any axis of `values` differs from the sign of that axis of `signs`. */
MBJ_ALWAYS_INLINE __m128i mbj_beyond_sign(mbj_eight values, mbj_eight signs) {
    __m128i x = _mm_xor_si128(values.x, _mm_srai_epi16(signs.x, 15));
    __m128i y = _mm_xor_si128(values.y, _mm_srai_epi16(signs.y, 15));
    __m128i z = _mm_xor_si128(values.z, _mm_srai_epi16(signs.z, 15));
    return _mm_or_si128(_mm_or_si128(x, y), z);
}

/* Takes `factor` to 2^shift where `magnitude` can shift that far left. There it is 2^before. */
MBJ_ALWAYS_INLINE __m128i mbj_try_shift(__m128i factor, __m128i magnitude, int before, int shift) {
    __m128i fits = _mm_cmpeq_epi16(_mm_srli_epi16(magnitude, 15 - shift), _mm_setzero_si128());
    __m128i more = _mm_set1_epi16((short)((1 << shift) - (1 << before)));
    return _mm_add_epi16(factor, _mm_and_si128(fits, more));
}

/* 2 to the power of the most of 0, 1, 2 or 3 times `step` that `magnitude` can shift left. */
MBJ_ALWAYS_INLINE __m128i mbj_spare_steps(__m128i magnitude, int step) {
    __m128i factor = mbj_try_shift(_mm_set1_epi16(1), magnitude, 0, step);
    factor = mbj_try_shift(factor, magnitude, step, 2 * step);
    return mbj_try_shift(factor, magnitude, 2 * step, 3 * step);
}

/* SSE2 cannot count leading bits, or shift each lane by a count of its own. This is 2 to the power
 * of the count, to multiply by. */
MBJ_ALWAYS_INLINE __m128i mbj_spare_factor(mbj_eight eight) {
    __m128i magnitude = mbj_beyond_sign(eight, eight);
    __m128i coarse = mbj_spare_steps(magnitude, 4);
    return _mm_mullo_epi16(coarse, mbj_spare_steps(_mm_mullo_epi16(magnitude, coarse), 1));
}

MBJ_ALWAYS_INLINE __m128i mbj_top_byte(__m128i high, __m128i low, __m128i factor) {
    return _mm_srai_epi16(_mm_or_si128(_mm_mullo_epi16(high, factor), _mm_mulhi_epu16(low, factor)),
                          8);
}

MBJ_ALWAYS_INLINE mbj_eight mbj_shorten_halves(mbj_eight high, mbj_eight low) {
    __m128i factor = mbj_spare_factor(high);
    mbj_eight eight = {mbj_top_byte(high.x, low.x, factor), mbj_top_byte(high.y, low.y, factor),
                       mbj_top_byte(high.z, low.z, factor)};
    return eight;
}

MBJ_ALWAYS_INLINE void mbj_raise_half(__m128i where, __m128i *high, __m128i *low) {
    *high = _mm_or_si128(_mm_andnot_si128(where, *high), _mm_and_si128(where, *low));
    *low = _mm_andnot_si128(where, *low);
}

MBJ_ALWAYS_INLINE mbj_eight mbj_shorten_wide(mbj_wide_eight wide) {
    mbj_eight high = {wide.x.high, wide.y.high, wide.z.high};
    mbj_eight low = {wide.x.low, wide.y.low, wide.z.low};
    __m128i fits_low = _mm_cmpeq_epi16(mbj_beyond_sign(high, low), _mm_setzero_si128());
    mbj_raise_half(fits_low, &high.x, &low.x);
    mbj_raise_half(fits_low, &high.y, &low.y);
    mbj_raise_half(fits_low, &high.z, &low.z);
    return mbj_shorten_halves(high, low);
}

MBJ_ALWAYS_INLINE mbj_eight mbj_shorten_sums(const int16_t *sums) {
    mbj_eight high =
        mbj_split_axes(mbj_interleave(sums, sums + 4), mbj_interleave(sums + 8, sums + 12),
                       mbj_interleave(sums + 16, sums + 20), mbj_interleave(sums + 24, sums + 28));
    mbj_eight low = {_mm_setzero_si128(), _mm_setzero_si128(), _mm_setzero_si128()};
    high.y = _mm_add_epi16(high.y, _mm_set1_epi16(1));
    return mbj_shorten_halves(high, low);
}

MBJ_ALWAYS_INLINE __m128i mbj_rescale(__m128i axis, __m128i scale) {
    return _mm_srai_epi16(_mm_add_epi16(_mm_mullo_epi16(axis, scale), _mm_set1_epi16(64)), 7);
}

MBJ_ALWAYS_INLINE mbj_eight mbj_normalize_eight(mbj_eight v) {
    __m128i squared = _mm_add_epi16(_mm_mullo_epi16(v.x, v.x), _mm_mullo_epi16(v.y, v.y));
    uint16_t at[8];
    mbj_store_16(at, _mm_srli_epi16(_mm_add_epi16(squared, _mm_mullo_epi16(v.z, v.z)), 9));
    const uint8_t *roots = mbj_inverse_roots;
    __m128i scale = _mm_setr_epi16(roots[at[0]], roots[at[1]], roots[at[2]], roots[at[3]],
                                   roots[at[4]], roots[at[5]], roots[at[6]], roots[at[7]]);
    mbj_eight unit = {mbj_rescale(v.x, scale), mbj_rescale(v.y, scale), mbj_rescale(v.z, scale)};
    return unit;
}

MBJ_ALWAYS_INLINE mbj_eight mbj_pack_bytes(mbj_eight v) {
    __m128i low_bytes = _mm_set1_epi16(0xFF);
    mbj_eight bytes = {_mm_or_si128(_mm_and_si128(v.x, low_bytes), _mm_slli_epi16(v.y, 8)),
                       _mm_and_si128(v.z, low_bytes), _mm_setzero_si128()};
    return bytes;
}

#endif
