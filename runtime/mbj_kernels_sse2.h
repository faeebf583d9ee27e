/* The hot loops in SSE2. mbj_kernels_plain.h says what each computes. */
#ifndef MBJ_KERNELS_SSE2_H
#define MBJ_KERNELS_SSE2_H

#include <emmintrin.h>

static inline __m128i mbj_load_8(const void *from) {
    return _mm_loadl_epi64((const __m128i *)from);
}

static inline __m128i mbj_load_16(const void *from) {
    return _mm_loadu_si128((const __m128i *)from);
}

static inline void mbj_store_8(void *to, __m128i value) {
    _mm_storel_epi64((__m128i *)to, value);
}

static inline void mbj_store_16(void *to, __m128i value) {
    _mm_storeu_si128((__m128i *)to, value);
}

static inline __m128i mbj_two_taps(const int16_t *points, const uint16_t *taps, __m128i weights) {
    __m128i first = mbj_load_8(points + MBJ_LANES * (size_t)taps[0]);
    __m128i second = mbj_load_8(points + MBJ_LANES * (size_t)taps[1]);
    return _mm_madd_epi16(_mm_unpacklo_epi16(first, second), weights);
}

static inline void mbj_predict_point(const mbj_predictor *predictor, const int16_t *points,
                                     const int16_t *change, int16_t *residual, int16_t *out) {
    const uint16_t *taps = predictor->taps;
    __m128i weights = mbj_load_16(predictor); /* the mask is in the top lanes */
    __m128i sum = _mm_set1_epi32(1 << (MBJ_TAP_WEIGHT_SHIFT - 1));
    sum = _mm_add_epi32(sum, mbj_two_taps(points, taps, _mm_shuffle_epi32(weights, 0x00)));
    sum = _mm_add_epi32(sum, mbj_two_taps(points, taps + 2, _mm_shuffle_epi32(weights, 0x55)));
    sum = _mm_add_epi32(sum, mbj_two_taps(points, taps + 4, _mm_shuffle_epi32(weights, 0xAA)));
    sum = _mm_srai_epi32(sum, MBJ_TAP_WEIGHT_SHIFT);

    __m128i mask = _mm_srai_epi32(_mm_shuffle_epi32(weights, 0xFF), 31);
    __m128i carried = _mm_add_epi16(_mm_and_si128(mbj_load_8(residual), mask), mbj_load_8(change));
    mbj_store_8(residual, carried);
    mbj_store_8(out, _mm_add_epi16(_mm_packs_epi32(sum, sum), carried));
}

typedef __m128i mbj_vector; /* 16 bits to an axis */

/* Takes 32 bits to an axis. */
static inline mbj_vector mbj_normalize(__m128i axes) {
    __m128i bits = _mm_xor_si128(axes, _mm_srai_epi32(axes, 31));
    bits = _mm_or_si128(bits, _mm_shuffle_epi32(bits, 0x4E));
    bits = _mm_or_si128(bits, _mm_srli_epi64(bits, 32));
    __m128i shift = _mm_cvtsi32_si128(mbj_spare_bits((uint32_t)_mm_cvtsi128_si32(bits)));
    axes = _mm_srai_epi32(_mm_sll_epi32(axes, shift), 24);
    axes = _mm_packs_epi32(axes, axes);
    __m128i squares = _mm_madd_epi16(axes, axes);
    int squared = _mm_cvtsi128_si32(_mm_add_epi32(squares, _mm_srli_epi64(squares, 32)));
    __m128i scale = _mm_shufflelo_epi16(_mm_cvtsi32_si128(mbj_inverse_roots[squared >> 9]), 0);
    return _mm_srai_epi16(_mm_add_epi16(_mm_mullo_epi16(axes, scale), _mm_set1_epi16(64)), 7);
}

static inline mbj_vector mbj_face_normal(const int16_t *a, const int16_t *b, const int16_t *c) {
    enum { YZX = 0xC9 };
    __m128i corner = _mm_srai_epi16(mbj_load_8(a), 1);
    __m128i u = _mm_sub_epi16(_mm_srai_epi16(mbj_load_8(b), 1), corner);
    __m128i v = _mm_sub_epi16(_mm_srai_epi16(mbj_load_8(c), 1), corner);
    /* Each lane pairs an axis with the next, which gives the cross product's z, x and y. */
    __m128i left = _mm_unpacklo_epi16(u, _mm_shufflelo_epi16(u, YZX));
    __m128i right =
        _mm_unpacklo_epi16(_mm_shufflelo_epi16(v, YZX), _mm_sub_epi16(_mm_setzero_si128(), v));
    return mbj_normalize(_mm_shuffle_epi32(_mm_madd_epi16(left, right), YZX));
}

static inline void mbj_add_vector(int16_t *sum, mbj_vector vector) {
    mbj_store_8(sum, _mm_add_epi16(mbj_load_8(sum), vector));
}

static inline void mbj_sum_to_normal(int16_t *sum) {
    __m128i axes = mbj_load_8(sum);
    axes = _mm_srai_epi32(_mm_unpacklo_epi16(axes, axes), 16);
    axes = mbj_normalize(_mm_add_epi32(axes, _mm_set_epi32(0, 0, 1, 0)));
    mbj_store_8(sum, _mm_packs_epi16(axes, axes));
}

static inline void mbj_mix_positions(const int16_t *a, const int16_t *b, uint32_t weight,
                                     uint32_t count, int16_t *out) {
    __m128i negated = _mm_set1_epi16((short)-(int32_t)weight);
    for (size_t i = 0; i < MBJ_LANES * (size_t)count; i += 16) {
        for (size_t half = i; half < i + 16; half += 8) {
            __m128i from = mbj_load_16(a + half);
            __m128i kept = _mm_add_epi16(from, _mm_mulhi_epi16(from, negated));
            mbj_store_16(out + half,
                         _mm_sub_epi16(kept, _mm_mulhi_epi16(mbj_load_16(b + half), negated)));
        }
    }
}

/* Even and odd bytes are worked on apart, each change ending up in the top of a 16-bit lane. */
static inline void mbj_mix_normals(const int8_t *a, const int8_t *b, uint32_t weight,
                                   uint32_t count, int8_t *out) {
    __m128i share = _mm_set1_epi16((short)(2 * ((weight + 256) >> 9)));
    __m128i half = _mm_set1_epi16(128);
    __m128i low_bytes = _mm_set1_epi16(0xFF);
    __m128i sign_bits = _mm_set1_epi8(INT8_MIN);
    for (size_t i = 0; i < MBJ_LANES * (size_t)count; i += 16) {
        __m128i from = mbj_load_16(a + i);
        __m128i start = _mm_xor_si128(from, sign_bits);
        __m128i end = _mm_xor_si128(mbj_load_16(b + i), sign_bits);
        __m128i even =
            _mm_sub_epi16(_mm_and_si128(end, low_bytes), _mm_and_si128(start, low_bytes));
        __m128i odd = _mm_sub_epi16(_mm_srli_epi16(end, 8), _mm_srli_epi16(start, 8));
        even = _mm_srli_epi16(_mm_add_epi16(_mm_mullo_epi16(even, share), half), 8);
        odd = _mm_andnot_si128(low_bytes, _mm_add_epi16(_mm_mullo_epi16(odd, share), half));
        mbj_store_16(out + i, _mm_add_epi8(from, _mm_or_si128(even, odd)));
    }
}

/* Four vertices, as the pairs of their first two values and the pairs of their last two. */
typedef struct mbj_pairs {
    __m128i front, back;
} mbj_pairs;

/* A matrix's row, paired up in the same way and repeated. */
typedef struct mbj_wide_row {
    __m128i front, back, offset;
} mbj_wide_row;

typedef struct mbj_wide_matrix {
    mbj_wide_row x, y, z;
} mbj_wide_matrix;

/* Four vertices, with 32 bits to an axis. */
typedef struct mbj_axes {
    __m128i x, y, z;
} mbj_axes;

enum { MBJ_EVENS_FIRST = 0xD8 }; /* a shuffle: lanes 0, 2, 1, 3 */

MBJ_ALWAYS_INLINE mbj_pairs mbj_load_pairs(const int16_t *values) {
    __m128i low = _mm_shuffle_epi32(mbj_load_16(values), MBJ_EVENS_FIRST);
    __m128i high = _mm_shuffle_epi32(mbj_load_16(values + 8), MBJ_EVENS_FIRST);
    mbj_pairs pairs = {_mm_unpacklo_epi64(low, high), _mm_unpackhi_epi64(low, high)};
    return pairs;
}

MBJ_ALWAYS_INLINE mbj_pairs mbj_load_normal_pairs(const int8_t *normals) {
    __m128i bytes = _mm_shufflelo_epi16(mbj_load_16(normals), MBJ_EVENS_FIRST);
    bytes = _mm_shuffle_epi32(_mm_shufflehi_epi16(bytes, MBJ_EVENS_FIRST), MBJ_EVENS_FIRST);
    mbj_pairs pairs = {_mm_unpacklo_epi8(_mm_setzero_si128(), bytes),
                       _mm_unpackhi_epi8(_mm_setzero_si128(), bytes)};
    return pairs;
}

/* The row's fourth value is left in; it only ever meets a vertex's zero. */
MBJ_ALWAYS_INLINE mbj_wide_row mbj_widen_row(const mbj_skinning *skinning, const mbj_matrix *matrix,
                                             int row) {
    __m128i values =
        _mm_add_epi32(mbj_load_16(matrix->m[row]), _mm_set1_epi32(1 << (MBJ_NARROWING - 1)));
    values = _mm_srai_epi32(values, MBJ_NARROWING);
    values = _mm_packs_epi32(values, values);
    mbj_wide_row wide = {_mm_shuffle_epi32(values, 0x00), _mm_shuffle_epi32(values, 0x55),
                         _mm_set1_epi32(mbj_skin_offset(skinning, matrix, row))};
    return wide;
}

MBJ_ALWAYS_INLINE mbj_wide_matrix mbj_widen(const mbj_skinning *skinning, size_t joint) {
    const mbj_matrix *matrix = &skinning->palette[joint];
    mbj_wide_matrix wide = {mbj_widen_row(skinning, matrix, 0), mbj_widen_row(skinning, matrix, 1),
                            mbj_widen_row(skinning, matrix, 2)};
    return wide;
}

MBJ_ALWAYS_INLINE __m128i mbj_apply_row(const mbj_wide_row *row, mbj_pairs rest, int is_position) {
    __m128i sum =
        _mm_add_epi32(_mm_madd_epi16(rest.front, row->front), _mm_madd_epi16(rest.back, row->back));
    return is_position ? _mm_add_epi32(sum, row->offset) : sum;
}

MBJ_ALWAYS_INLINE mbj_axes mbj_apply(const mbj_wide_matrix *matrix, mbj_pairs rest,
                                     int is_position) {
    mbj_axes axes = {mbj_apply_row(&matrix->x, rest, is_position),
                     mbj_apply_row(&matrix->y, rest, is_position),
                     mbj_apply_row(&matrix->z, rest, is_position)};
    return axes;
}

MBJ_ALWAYS_INLINE __m128i mbj_narrow(__m128i low, __m128i high) {
    return _mm_packs_epi32(_mm_srai_epi32(low, MBJ_SKIN_BITS), _mm_srai_epi32(high, MBJ_SKIN_BITS));
}

/* Adds the results of two joints to `sum`, by pairs of weights. */
MBJ_ALWAYS_INLINE mbj_axes mbj_add_weighted(mbj_axes sum, mbj_axes a, mbj_axes b, __m128i weights) {
    __m128i a_xy = mbj_narrow(a.x, a.y);
    __m128i b_xy = mbj_narrow(b.x, b.y);
    __m128i z = mbj_narrow(a.z, b.z);
    sum.x = _mm_add_epi32(sum.x, _mm_madd_epi16(_mm_unpacklo_epi16(a_xy, b_xy), weights));
    sum.y = _mm_add_epi32(sum.y, _mm_madd_epi16(_mm_unpackhi_epi16(a_xy, b_xy), weights));
    sum.z =
        _mm_add_epi32(sum.z, _mm_madd_epi16(_mm_unpacklo_epi16(z, _mm_srli_si128(z, 8)), weights));
    return sum;
}

MBJ_ALWAYS_INLINE mbj_axes mbj_skin_four(const mbj_wide_matrix *matrices, int count, mbj_pairs rest,
                                         mbj_pairs weights, int is_position) {
    mbj_axes first = mbj_apply(&matrices[0], rest, is_position);
    if (count == 1) {
        return first;
    }
    __m128i start = _mm_set1_epi32(is_position ? MBJ_SKIN_HALF : 0);
    mbj_axes sum = {start, start, start};
    sum = mbj_add_weighted(sum, first, mbj_apply(&matrices[1], rest, is_position), weights.front);
    if (count == 2) {
        return sum;
    }
    /* With three influences the fourth weight is zero, so any result will do for it. */
    mbj_axes third = mbj_apply(&matrices[2], rest, is_position);
    return mbj_add_weighted(
        sum, third, count == 3 ? third : mbj_apply(&matrices[3], rest, is_position), weights.back);
}

MBJ_ALWAYS_INLINE void mbj_store_positions(int16_t *out, mbj_axes axes) {
    __m128i xz = mbj_narrow(axes.x, axes.z);
    __m128i y0 = _mm_packs_epi32(_mm_srai_epi32(axes.y, MBJ_SKIN_BITS), _mm_setzero_si128());
    __m128i xy = _mm_unpacklo_epi16(xz, y0);
    __m128i z0 = _mm_unpackhi_epi16(xz, y0);
    mbj_store_16(out, _mm_unpacklo_epi32(xy, z0));
    mbj_store_16(out + 8, _mm_unpackhi_epi32(xy, z0));
}

MBJ_ALWAYS_INLINE __m128i mbj_normal_byte(__m128i axis, int byte) {
    return _mm_and_si128(_mm_srli_epi32(axis, MBJ_NORMAL_SHIFT - 8 * byte),
                         _mm_set1_epi32(0xFF << 8 * byte));
}

MBJ_ALWAYS_INLINE void mbj_store_normals(int8_t *out, mbj_axes axes) {
    __m128i xy = _mm_or_si128(mbj_normal_byte(axes.x, 0), mbj_normal_byte(axes.y, 1));
    mbj_store_16(out, _mm_or_si128(xy, mbj_normal_byte(axes.z, 2)));
}

MBJ_ALWAYS_INLINE void mbj_skin_run_of(const mbj_skinning *skinning, const mbj_run *run,
                                       int count) {
    mbj_wide_matrix matrices[MBJ_MAX_INFLUENCES];
    matrices[0] = mbj_widen(skinning, run->joints[0]);
    for (int i = 1; i < count; i++) {
        matrices[i] = mbj_widen(skinning, run->joints[i]);
    }
    size_t at = MBJ_LANES * (size_t)run->first;
    size_t end = at + MBJ_LANES * (size_t)run->count;
    do {
        mbj_pairs rest = mbj_load_pairs(skinning->rest_positions + at);
        mbj_pairs weights = count > 1 ? mbj_load_pairs(skinning->weights + at) : rest;
        mbj_store_positions(skinning->positions + at,
                            mbj_skin_four(matrices, count, rest, weights, 1));
        if (skinning->normals) {
            rest = mbj_load_normal_pairs(skinning->rest_normals + at);
            mbj_store_normals(skinning->normals + at,
                              mbj_skin_four(matrices, count, rest, weights, 0));
        }
        at += 4 * MBJ_LANES;
    } while (at < end);
}

#endif
