/* A rigid transform as four padded columns, so that applying it is a sum of whole columns. */
#ifndef BENCH_BASELINES_MATRIX_H
#define BENCH_BASELINES_MATRIX_H

#include "baselines/drawn.h"

enum { TRANSLATION = 3, COLUMN_COUNT = 4 };

typedef struct {
    _Alignas(16) float columns[COLUMN_COUNT][LANES];
} Matrix;

/* One lane of the rotated vector. */
static inline float matrix_turn(const Matrix *matrix, const float *vector, int lane) {
    return matrix->columns[0][lane] * vector[0] + matrix->columns[1][lane] * vector[1] +
           matrix->columns[2][lane] * vector[2];
}

static inline void matrix_apply(const Matrix *restrict matrix, const FloatVertex *restrict vertex,
                                FloatVertex *restrict out) {
    for (int k = 0; k < LANES; k++) {
        out->position[k] =
            matrix_turn(matrix, vertex->position, k) + matrix->columns[TRANSLATION][k];
        out->normal[k] = matrix_turn(matrix, vertex->normal, k);
    }
}

#endif
