/* The hot loops. mbj_kernels_plain.h defines what they compute, and the vector versions give the
 * same bits. Define MBJ_NO_SIMD to use plain C everywhere. Not part of the public API.
 *
 * A kernel that takes a count of vertices may round it up to a multiple of four. */
#ifndef MBJ_KERNELS_H
#define MBJ_KERNELS_H

#include "mbj_private.h"

/* Skinning narrows its matrices to 14 fractional bits. It takes normals times 256, so that they
 * keep their precision through a blend. */
enum {
    MBJ_SKIN_BITS = 14,
    MBJ_SKIN_HALF = 1 << (MBJ_SKIN_BITS - 1),
    MBJ_NARROWING = MBJ_ROTATION_BITS - MBJ_SKIN_BITS,
    MBJ_NORMAL_SHIFT = MBJ_SKIN_BITS + 8
};

/* What all of a pose's runs share. */
typedef struct mbj_skinning {
    const mbj_matrix *palette;
    const int16_t *weights;
    const int16_t *rest_positions;
    const int8_t *rest_normals;
    int16_t *positions;
    int8_t *normals; /* may be NULL */
    int32_t origin[3];
    int shift; /* from model units to positions with MBJ_SKIN_BITS of fraction */
} mbj_skinning;

/* A row's translation from the pose's origin, with a half added for rounding. */
static inline int32_t mbj_skin_offset(const mbj_skinning *skinning, const mbj_matrix *matrix,
                                      int row) {
    uint32_t offset = (uint32_t)matrix->m[row][3] - (uint32_t)skinning->origin[row];
    return (int32_t)((offset << skinning->shift) + MBJ_SKIN_HALF);
}

/* How far a signed value can shift left, given the bits in which it differs from its sign. */
static inline int mbj_spare_bits(uint32_t magnitude_bits) {
    return 32 - (int)mbj_bit_length(magnitude_bits << 1 | 1);
}

#if !defined(MBJ_NO_SIMD) && (defined(__SSE2__) || defined(_M_X64))
#include "mbj_kernels_sse2.h"
#elif !defined(MBJ_NO_SIMD) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#include "mbj_kernels_neon.h"
#else
#include "mbj_kernels_plain.h"
#endif

#ifndef MBJ_KERNELS_PLAIN_H
/* Inlining a vector kernel with each count of influences makes a loop for each. */
static inline void mbj_skin_run(const mbj_skinning *skinning, const mbj_run *run) {
    if (run->influence_count == 1) {
        mbj_skin_run_of(skinning, run, 1);
    } else if (run->influence_count == 2) {
        mbj_skin_run_of(skinning, run, 2);
    } else if (run->influence_count == 3) {
        mbj_skin_run_of(skinning, run, 3);
    } else {
        mbj_skin_run_of(skinning, run, 4);
    }
}
#endif

#endif
