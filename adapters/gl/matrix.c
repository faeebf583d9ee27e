/* The little arithmetic that drawing needs. */
#include "mbj_gl_private.h"

mbj_gl_matrix mbj_gl_matrix_of(const float *values) {
    mbj_gl_matrix matrix;
    for (int i = 0; i < 16; i++) {
        matrix.m[i / 4][i % 4] = values ? values[i] : (float)(i % 5 == 0);
    }
    return matrix;
}

void mbj_gl_store_matrix(const mbj_gl_matrix *matrix, float *values) {
    for (int i = 0; i < 16; i++) {
        values[i] = matrix->m[i / 4][i % 4];
    }
}

mbj_gl_matrix mbj_gl_multiply(const mbj_gl_matrix *a, const mbj_gl_matrix *b) {
    mbj_gl_matrix product = {{{0}}};
    for (int column = 0; column < 4; column++) {
        for (int k = 0; k < 4; k++) {
            for (int row = 0; row < 4; row++) {
                product.m[column][row] += a->m[k][row] * b->m[column][k];
            }
        }
    }
    return product;
}

void mbj_gl_transform(const mbj_gl_matrix *matrix, const float point[3], float result[3]) {
    for (int row = 0; row < 3; row++) {
        result[row] = matrix->m[3][row];
        for (int k = 0; k < 3; k++) {
            result[row] += matrix->m[k][row] * point[k];
        }
    }
}

/* The cofactors are the inverse transpose times the determinant. */
int mbj_gl_normal_matrix(const mbj_gl_matrix *matrix, float normals[3][3]) {
    float determinant = 0;
    for (int column = 0; column < 3; column++) {
        const float *a = matrix->m[(column + 1) % 3];
        const float *b = matrix->m[(column + 2) % 3];
        for (int row = 0; row < 3; row++) {
            normals[column][row] =
                a[(row + 1) % 3] * b[(row + 2) % 3] - a[(row + 2) % 3] * b[(row + 1) % 3];
        }
        determinant += matrix->m[column][0] * normals[column][0];
    }
    for (int i = 0; i < 9 && determinant < 0; i++) {
        normals[i / 3][i % 3] = -normals[i / 3][i % 3];
    }
    return determinant < 0;
}

float mbj_gl_length(const float vector[3]) {
    return sqrtf(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}

float mbj_gl_power_of_two(int exponent) {
    float power = 1;
    float factor = exponent < 0 ? 0.5F : 2;
    for (int rest = exponent < 0 ? -exponent : exponent; rest > 0; rest /= 2) {
        power *= rest % 2 ? factor : 1;
        factor *= factor;
    }
    return power;
}

int32_t mbj_gl_round(float value) {
    const float most = 2147483520.0F; /* the last float below 2^31 */
    if (value > -most && value < most) {
        return (int32_t)(value + (value < 0 ? -0.5F : 0.5F));
    }
    return value > 0 ? INT32_MAX : value < 0 ? INT32_MIN : 0;
}
