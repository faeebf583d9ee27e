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

/* Four vertices, each as two pairs of 16-bit values. */
typedef struct mbj_pairs {
    __m128i first, second;
} mbj_pairs;

/* A matrix whose rows are paired up in the same way, and repeated for four vertices. */
typedef struct mbj_wide_matrix {
    mbj_pairs rows[3];
    __m128i offsets[3];
} mbj_wide_matrix;

/* Four vertices in 16 bits: x x x x z z z z, and y y y y 0 0 0 0. */
typedef struct mbj_axes {
    __m128i xz, y0;
} mbj_axes;

/* Values a b c d of each vertex become the pairs a b, and c d. */
static inline mbj_pairs mbj_load_pairs(const int16_t *values) {
    __m128i front = _mm_shuffle_epi32(mbj_load_16(values), 0xD8);
    __m128i back = _mm_shuffle_epi32(mbj_load_16(values + 8), 0xD8);
    mbj_pairs pairs = {_mm_unpacklo_epi64(front, back), _mm_unpackhi_epi64(front, back)};
    return pairs;
}

/* Normals become the pairs x z, and y 1. The one picks up the matrix's rounding. */
static inline mbj_pairs mbj_load_normal_pairs(const int8_t *normals) {
    __m128i bytes = mbj_load_16(normals);
    mbj_pairs pairs = {_mm_srai_epi16(_mm_slli_epi16(bytes, 8), 8),
                       _mm_or_si128(_mm_srai_epi16(bytes, 8), _mm_set1_epi32(1 << 16))};
    return pairs;
}

static inline void mbj_widen_row(const mbj_skin_matrix *matrix, int row, int is_position,
                                 mbj_wide_matrix *wide) {
    __m128i values = mbj_load_8(matrix->rows[row]);
    if (!is_position) {
        values = _mm_shufflelo_epi16(values, 0xD8);
    }
    wide->rows[row].first = _mm_shuffle_epi32(values, 0x00);
    wide->rows[row].second = _mm_shuffle_epi32(values, 0x55);
    wide->offsets[row] = _mm_set1_epi32(matrix->translation[row]);
}

static inline void mbj_widen(const mbj_skin_matrix *matrix, int is_position,
                             mbj_wide_matrix *wide) {
    mbj_widen_row(matrix, 0, is_position, wide);
    mbj_widen_row(matrix, 1, is_position, wide);
    mbj_widen_row(matrix, 2, is_position, wide);
}

static inline __m128i mbj_apply_row(const mbj_wide_matrix *matrix, int row, mbj_pairs rest,
                                    int is_position) {
    __m128i sum = _mm_add_epi32(_mm_madd_epi16(rest.first, matrix->rows[row].first),
                                _mm_madd_epi16(rest.second, matrix->rows[row].second));
    return _mm_srai_epi32(is_position ? _mm_add_epi32(sum, matrix->offsets[row]) : sum,
                          MBJ_SKIN_BITS);
}

static inline mbj_axes mbj_narrow_axes(__m128i x, __m128i y, __m128i z) {
    mbj_axes axes = {_mm_packs_epi32(x, z), _mm_packs_epi32(y, _mm_setzero_si128())};
    return axes;
}

static inline mbj_axes mbj_apply(const mbj_wide_matrix *matrix, mbj_pairs rest, int is_position) {
    return mbj_narrow_axes(mbj_apply_row(matrix, 0, rest, is_position),
                           mbj_apply_row(matrix, 1, rest, is_position),
                           mbj_apply_row(matrix, 2, rest, is_position));
}

static inline void mbj_add_weighted(mbj_axes a, mbj_axes b, __m128i weights, __m128i sums[3]) {
    sums[0] = _mm_add_epi32(sums[0], _mm_madd_epi16(_mm_unpacklo_epi16(a.xz, b.xz), weights));
    sums[1] = _mm_add_epi32(sums[1], _mm_madd_epi16(_mm_unpacklo_epi16(a.y0, b.y0), weights));
    sums[2] = _mm_add_epi32(sums[2], _mm_madd_epi16(_mm_unpackhi_epi16(a.xz, b.xz), weights));
}

static inline void mbj_store_positions(int16_t *out, mbj_axes axes) {
    __m128i xy = _mm_unpacklo_epi16(axes.xz, axes.y0);
    __m128i z0 = _mm_unpackhi_epi16(axes.xz, axes.y0);
    mbj_store_16(out, _mm_unpacklo_epi32(xy, z0));
    mbj_store_16(out + 8, _mm_unpackhi_epi32(xy, z0));
}

static inline void mbj_store_normals(int8_t *out, mbj_axes axes) {
    __m128i bytes = _mm_packs_epi16(axes.xz, axes.y0);
    bytes = _mm_unpacklo_epi8(bytes, _mm_srli_si128(bytes, 8));
    mbj_store_16(out, _mm_unpacklo_epi16(bytes, _mm_srli_si128(bytes, 8)));
}

/* Skins positions or normals; `is_position` is a constant once this is inlined. */
MBJ_ALWAYS_INLINE void mbj_skin_vectors(const mbj_skin_job *job, const void *in, void *out,
                                        int is_position) {
    size_t end = MBJ_LANES * (size_t)job->count;
    int count = job->influence_count;
    mbj_wide_matrix first, others[MBJ_MAX_INFLUENCES - 1];
    mbj_widen(&job->matrices[0], is_position, &first);
    for (int i = 1; i < count; i++) {
        mbj_widen(&job->matrices[i], is_position, &others[i - 1]);
    }
    for (size_t at = 0; at < end; at += 16) {
        mbj_pairs rest = is_position ? mbj_load_pairs((const int16_t *)in + at)
                                     : mbj_load_normal_pairs((const int8_t *)in + at);
        mbj_axes moved = mbj_apply(&first, rest, is_position);
        if (count > 1) {
            mbj_pairs weights = mbj_load_pairs(job->weights + at);
            __m128i half = _mm_set1_epi32(MBJ_SKIN_HALF);
            __m128i sums[3] = {half, half, half};
            mbj_add_weighted(moved, mbj_apply(&others[0], rest, is_position), weights.first, sums);
            if (count > 2) {
                /* With three influences the fourth weight is zero. */
                moved = mbj_apply(&others[1], rest, is_position);
                mbj_add_weighted(moved,
                                 count > 3 ? mbj_apply(&others[2], rest, is_position) : moved,
                                 weights.second, sums);
            }
            moved = mbj_narrow_axes(_mm_srai_epi32(sums[0], MBJ_WEIGHT_BITS),
                                    _mm_srai_epi32(sums[1], MBJ_WEIGHT_BITS),
                                    _mm_srai_epi32(sums[2], MBJ_WEIGHT_BITS));
        }
        if (is_position) {
            mbj_store_positions((int16_t *)out + at, moved);
        } else {
            mbj_store_normals((int8_t *)out + at, moved);
        }
    }
}

static inline void mbj_skin_positions(const mbj_skin_job *job, const int16_t *in, int16_t *out) {
    mbj_skin_vectors(job, in, out, 1);
}

static inline void mbj_skin_normals(const mbj_skin_job *job, const int8_t *in, int8_t *out) {
    mbj_skin_vectors(job, in, out, 0);
}

#endif
