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

/* It is a float instruction, but it only moves bits. */
static inline __m128i mbj_load_two(const void *low, const void *high) {
    return _mm_castps_si128(_mm_loadh_pi(_mm_castsi128_ps(mbj_load_8(low)), (const __m64 *)high));
}

static inline void mbj_store_8(void *to, __m128i value) {
    _mm_storel_epi64((__m128i *)to, value);
}

static inline void mbj_store_16(void *to, __m128i value) {
    _mm_storeu_si128((__m128i *)to, value);
}

static inline void mbj_set_lanes(int16_t *vector, const uint32_t axes[3]) {
    mbj_store_8(vector,
                _mm_setr_epi16((short)axes[0], (short)axes[1], (short)axes[2], 0, 0, 0, 0, 0));
}

static inline void mbj_add_lanes(int16_t *sum, const int16_t *vector) {
    mbj_store_8(sum, _mm_add_epi16(mbj_load_8(sum), mbj_load_8(vector)));
}

static inline __m128i mbj_two_taps(const int16_t *points, const uint16_t *taps, __m128i weights) {
    __m128i first = mbj_load_8(points + MBJ_LANES * (size_t)taps[0]);
    __m128i second = mbj_load_8(points + MBJ_LANES * (size_t)taps[1]);
    return _mm_madd_epi16(_mm_unpacklo_epi16(first, second), weights);
}

static inline void mbj_predict_point(const mbj_predictor *predictor, const int16_t *points,
                                     const int16_t *residual, int16_t *out) {
    const uint16_t *taps = predictor->taps;
    __m128i weights = mbj_load_16(predictor);
    __m128i sum = _mm_set1_epi32(1 << (MBJ_TAP_WEIGHT_SHIFT - 1));
    sum = _mm_add_epi32(sum, mbj_two_taps(points, taps, _mm_shuffle_epi32(weights, 0x00)));
    sum = _mm_add_epi32(sum, mbj_two_taps(points, taps + 2, _mm_shuffle_epi32(weights, 0x55)));
    sum = _mm_add_epi32(sum, mbj_two_taps(points, taps + 4, _mm_shuffle_epi32(weights, 0xAA)));
    sum = _mm_srai_epi32(sum, MBJ_TAP_WEIGHT_SHIFT);
    mbj_store_8(out, _mm_add_epi16(_mm_packs_epi32(sum, sum), mbj_load_8(residual)));
}

static inline __m128i mbj_mix_16(__m128i a, __m128i b, uint32_t weight) {
    __m128i negated = _mm_set1_epi16((short)-(int32_t)weight);
    __m128i kept = _mm_add_epi16(a, _mm_mulhi_epi16(a, negated));
    return _mm_sub_epi16(kept, _mm_mulhi_epi16(b, negated));
}

static inline void mbj_mix_positions(const int16_t *a, const int16_t *b, uint32_t weight,
                                     uint32_t count, int16_t *out) {
    for (size_t i = 0; i < MBJ_LANES * (size_t)count; i += 16) {
        for (size_t half = i; half < i + 16; half += 8) {
            mbj_store_16(out + half,
                         mbj_mix_16(mbj_load_16(a + half), mbj_load_16(b + half), weight));
        }
    }
}

static inline void mbj_mix_points(const int16_t *a, const int16_t *b, uint32_t weight,
                                  const uint16_t *points, uint32_t count, int16_t *out) {
    __m128i axes = _mm_setr_epi16(-1, -1, -1, 0, -1, -1, -1, 0);
    for (size_t four = 0; four < count; four += 4) {
        for (size_t v = four; v < four + 4; v += 2) {
            size_t first = 3 * (size_t)points[v], second = 3 * (size_t)points[v + 1];
            __m128i from = mbj_load_two(a + first, a + second);
            __m128i to = mbj_load_two(b + first, b + second);
            mbj_store_16(out + MBJ_LANES * v, _mm_and_si128(mbj_mix_16(from, to, weight), axes));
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

/* Two lanes of `a`, then two of `b`. It is a float instruction, but it only moves bits. */
#define MBJ_SHUFFLE_TWO(a, b, lanes)                                                               \
    _mm_castps_si128(_mm_shuffle_ps(_mm_castsi128_ps(a), _mm_castsi128_ps(b), lanes))

enum { MBJ_EVEN_LANES = 0x88, MBJ_ODD_LANES = 0xDD };

MBJ_ALWAYS_INLINE mbj_pairs mbj_pair_up(__m128i low, __m128i high) {
    mbj_pairs pairs = {MBJ_SHUFFLE_TWO(low, high, MBJ_EVEN_LANES),
                       MBJ_SHUFFLE_TWO(low, high, MBJ_ODD_LANES)};
    return pairs;
}

MBJ_ALWAYS_INLINE mbj_pairs mbj_load_pairs(const int16_t *values) {
    return mbj_pair_up(mbj_load_16(values), mbj_load_16(values + 8));
}

MBJ_ALWAYS_INLINE mbj_pairs mbj_load_normal_pairs(const int8_t *normals) {
    __m128i bytes = mbj_load_16(normals);
    return mbj_pair_up(_mm_unpacklo_epi8(_mm_setzero_si128(), bytes),
                       _mm_unpackhi_epi8(_mm_setzero_si128(), bytes));
}

MBJ_ALWAYS_INLINE __m128i mbj_narrow_row(__m128i row) {
    return _mm_srai_epi32(_mm_add_epi32(row, _mm_set1_epi32(1 << (MBJ_NARROWING - 1))),
                          MBJ_NARROWING);
}

MBJ_ALWAYS_INLINE void mbj_narrow(const mbj_matrix *matrix, const mbj_narrowing *narrowing,
                                  mbj_narrow_matrix *narrow) {
    __m128i x = mbj_load_16(matrix->m[0]), y = mbj_load_16(matrix->m[1]);
    __m128i z = mbj_load_16(matrix->m[2]);
    mbj_store_16(narrow->rows, _mm_packs_epi32(mbj_narrow_row(x), mbj_narrow_row(y)));
    mbj_store_8(narrow->rows[2], _mm_packs_epi32(mbj_narrow_row(z), mbj_narrow_row(z)));
    __m128i offsets = MBJ_SHUFFLE_TWO(_mm_unpackhi_epi32(x, y), z, 0xFE); /* the last column */
    offsets = _mm_sll_epi32(offsets, _mm_cvtsi32_si128(narrowing->shift));
    mbj_store_16(narrow->offsets, _mm_add_epi32(offsets, mbj_load_16(narrowing->offsets)));
}

/* Spreads a row from the lanes of `pairs` that start at `first`, and a lane of `offsets`. */
#define MBJ_WIDE_ROW(pairs, first, offsets, lane)                                                  \
    {                                                                                              \
        _mm_shuffle_epi32(pairs, 0x55 * (first)), _mm_shuffle_epi32(pairs, 0x55 * ((first) + 1)),  \
            _mm_shuffle_epi32(offsets, 0x55 * (lane))                                              \
    }

MBJ_ALWAYS_INLINE mbj_wide_matrix mbj_widen(const mbj_narrow_matrix *matrix, int count) {
    __m128i xy = mbj_load_16(matrix->rows), z = mbj_load_8(matrix->rows[2]);
    __m128i offsets =
        _mm_add_epi32(mbj_load_16(matrix->offsets), _mm_set1_epi32(mbj_rounding_for(count)));
    mbj_wide_matrix wide = {MBJ_WIDE_ROW(xy, 0, offsets, 0), MBJ_WIDE_ROW(xy, 2, offsets, 1),
                            MBJ_WIDE_ROW(z, 0, offsets, 2)};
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

/* Each weight is in the top half of its lane, and so meets the top half of a value. */
MBJ_ALWAYS_INLINE mbj_axes mbj_add_weighted(mbj_axes sum, mbj_axes axes, __m128i weights) {
    sum.x = _mm_add_epi32(sum.x, _mm_madd_epi16(axes.x, weights));
    sum.y = _mm_add_epi32(sum.y, _mm_madd_epi16(axes.y, weights));
    sum.z = _mm_add_epi32(sum.z, _mm_madd_epi16(axes.z, weights));
    return sum;
}

MBJ_ALWAYS_INLINE mbj_axes mbj_deform_four(const mbj_wide_matrix *matrices, int count,
                                           mbj_pairs rest, mbj_pairs weights, int is_position) {
    if (count == 1) {
        return mbj_apply(matrices, rest, is_position);
    }
    mbj_axes sum = {_mm_setzero_si128(), _mm_setzero_si128(), _mm_setzero_si128()};
    for (int i = 0; i < count; i++) {
        __m128i pair = i < 2 ? weights.front : weights.back;
        __m128i weight =
            i % 2 ? _mm_andnot_si128(_mm_set1_epi32(UINT16_MAX), pair) : _mm_slli_epi32(pair, 16);
        sum = mbj_add_weighted(sum, mbj_apply(&matrices[i], rest, is_position), weight);
    }
    return sum;
}

MBJ_ALWAYS_INLINE void mbj_store_positions(int16_t *out, mbj_axes axes, int shift) {
    __m128i xz = _mm_packs_epi32(_mm_srai_epi32(axes.x, shift), _mm_srai_epi32(axes.z, shift));
    __m128i y0 = _mm_packs_epi32(_mm_srai_epi32(axes.y, shift), _mm_setzero_si128());
    __m128i xy = _mm_unpacklo_epi16(xz, y0);
    __m128i z0 = _mm_unpackhi_epi16(xz, y0);
    mbj_store_16(out, _mm_unpacklo_epi32(xy, z0));
    mbj_store_16(out + 8, _mm_unpackhi_epi32(xy, z0));
}

MBJ_ALWAYS_INLINE __m128i mbj_normal_byte(__m128i axis, int shift, int byte) {
    return _mm_and_si128(_mm_srli_epi32(axis, shift - 8 * byte), _mm_set1_epi32(0xFF << 8 * byte));
}

MBJ_ALWAYS_INLINE void mbj_store_normals(int8_t *out, mbj_axes axes, int shift) {
    __m128i xy = _mm_or_si128(mbj_normal_byte(axes.x, shift, 0), mbj_normal_byte(axes.y, shift, 1));
    mbj_store_16(out, _mm_or_si128(xy, mbj_normal_byte(axes.z, shift, 2)));
}

MBJ_ALWAYS_INLINE void mbj_deform_run_of(const mbj_skinning *skinning, const mbj_run *run,
                                         int count) {
    mbj_wide_matrix matrices[MBJ_MAX_INFLUENCES];
    for (int i = 0; i < count; i++) {
        matrices[i] = mbj_widen(&skinning->palette[run->joints[i]], count);
    }
    const mbj_skinning arrays = *skinning; /* or each store would reload them */
    int shift = count > 1 ? MBJ_BLEND_BITS : MBJ_SKINNING_BITS;
    size_t at = MBJ_LANES * (size_t)run->first;
    size_t end = at + MBJ_LANES * (size_t)run->count;
    do {
        mbj_pairs rest = mbj_load_pairs(arrays.rest_positions + at);
        mbj_pairs weights = count > 1 ? mbj_load_pairs(arrays.weights + at) : rest;
        mbj_store_positions(arrays.positions + at,
                            mbj_deform_four(matrices, count, rest, weights, 1), shift);
        if (arrays.normals) {
            rest = mbj_load_normal_pairs(arrays.rest_normals + at);
            mbj_store_normals(arrays.normals + at,
                              mbj_deform_four(matrices, count, rest, weights, 0),
                              shift + MBJ_NORMAL_BITS);
        }
        at += 4 * MBJ_LANES;
    } while (at < end);
}

#endif
