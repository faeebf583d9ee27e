/* The hot loops in plain C. Sums wrap, and results are clamped where they narrow. */
#ifndef MBJ_KERNELS_PLAIN_H
#define MBJ_KERNELS_PLAIN_H

/* The fourth lane is 0 already. The vector versions write all four in one store, as a load that
 * spans several recent stores has to wait for them. */
static inline void mbj_set_lanes(int16_t *vector, const uint32_t axes[3]) {
    for (int axis = 0; axis < 3; axis++) {
        vector[axis] = (int16_t)axes[axis];
    }
}

static inline void mbj_add_lanes(int16_t *sum, const int16_t *vector) {
    for (int axis = 0; axis < 3; axis++) {
        sum[axis] = (int16_t)(sum[axis] + vector[axis]);
    }
}

static inline void mbj_predict_point(const mbj_predictor *predictor, const int16_t *points,
                                     const int16_t *residual, int16_t *out) {
    for (int lane = 0; lane < MBJ_LANES; lane++) {
        int32_t sum = 1 << (MBJ_TAP_WEIGHT_SHIFT - 1);
        for (int i = 0; i < MBJ_MAX_TAPS; i++) {
            sum =
                mbj_add(sum, predictor->weights[i] * points[MBJ_LANES * predictor->taps[i] + lane]);
        }
        out[lane] = (int16_t)(mbj_clamp_16(sum >> MBJ_TAP_WEIGHT_SHIFT) + residual[lane]);
    }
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

/* The same for `count` vertices, from their points. `a` and `b` have three values to a point, and
 * one more at the end. */
static inline void mbj_mix_points(const int16_t *a, const int16_t *b, uint32_t weight,
                                  const uint16_t *points, uint32_t count, int16_t *out) {
    for (uint32_t v = 0; v < count; v++, out += MBJ_LANES) {
        size_t at = 3 * (size_t)points[v];
        for (size_t axis = 0; axis < 3; axis++) {
            out[axis] = mbj_mix_16(a[at + axis], b[at + axis], weight);
        }
        out[3] = 0;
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

static inline void mbj_narrow(const mbj_matrix *matrix, const mbj_narrowing *narrowing,
                              mbj_narrow_matrix *narrow) {
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            int32_t rounded = mbj_add(matrix->m[row][column], 1 << (MBJ_NARROWING - 1));
            narrow->rows[row][column] = (int16_t)(rounded >> MBJ_NARROWING);
        }
        uint32_t shifted = (uint32_t)matrix->m[row][3] << narrowing->shift;
        narrow->offsets[row] = (int32_t)(shifted + narrowing->offsets[row]);
    }
}

/* One axis of one vertex's position, or of its normal with MBJ_NORMAL_BITS of fraction. */
static inline int32_t mbj_deform_axis(const mbj_skinning *skinning, const mbj_run *run, size_t at,
                                      int axis, int is_position) {
    int count = run->influence_count;
    int32_t blend = 0;
    for (size_t i = 0; i < run->influence_count; i++) {
        const mbj_narrow_matrix *matrix = &skinning->palette[run->joints[i]];
        int32_t sum = is_position ? mbj_add(matrix->offsets[axis], mbj_rounding_for(count)) : 0;
        for (size_t k = 0; k < 3; k++) {
            int32_t rest = is_position ? skinning->rest_positions[at + k]
                                       : skinning->rest_normals[at + k] * (1 << MBJ_NORMAL_BITS);
            sum = mbj_add(sum, matrix->rows[axis][k] * rest);
        }
        if (count == 1) {
            return sum >> MBJ_SKINNING_BITS;
        }
        blend = mbj_add(blend, (sum >> 16) * skinning->weights[at + i]);
    }
    return blend >> MBJ_BLEND_BITS;
}

static inline void mbj_deform_run(const mbj_skinning *skinning, const mbj_run *run) {
    size_t end = MBJ_LANES * (size_t)(run->first + run->count);
    for (size_t at = MBJ_LANES * (size_t)run->first; at < end; at += MBJ_LANES) {
        for (int axis = 0; axis < 3; axis++) {
            int32_t position = mbj_deform_axis(skinning, run, at, axis, 1);
            skinning->positions[at + (size_t)axis] = (int16_t)mbj_clamp_16(position);
            if (skinning->normals) {
                int32_t normal = mbj_deform_axis(skinning, run, at, axis, 0) >> MBJ_NORMAL_BITS;
                skinning->normals[at + (size_t)axis] = (int8_t)normal;
            }
        }
    }
}

#endif
