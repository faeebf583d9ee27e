/* The hot loops. mbj_kernels_plain.h defines what they compute, and the vector versions give the
 * same bits. Define MBJ_NO_SIMD to use plain C everywhere. Not part of the public API.
 *
 * A kernel that takes a count of vertices may round it up to a multiple of four. */
#ifndef MBJ_KERNELS_H
#define MBJ_KERNELS_H

#include "mbj_private.h"

enum { MBJ_SKIN_BITS = 14, MBJ_SKIN_HALF = 1 << (MBJ_SKIN_BITS - 1) };

typedef struct mbj_skin_matrix {
    int32_t translation[4]; /* with MBJ_SKIN_BITS of fraction, and a half added for rounding */
    int16_t rows[3][4];     /* the last column is that half again, for normals */
} mbj_skin_matrix;

typedef struct mbj_skin_job {
    const mbj_skin_matrix *matrices;
    int influence_count;
    const int16_t *weights; /* NULL for one influence */
    uint32_t count;
} mbj_skin_job;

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

#endif
