/* The hot loops. mbj_kernels_plain.h defines what they compute, and the vector versions give the
 * same bits. Define MBJ_NO_SIMD to use plain C everywhere. Not part of the public API.
 *
 * A kernel that takes a count of vertices may go on for up to MBJ_OVERRUN more. */
#ifndef MBJ_KERNELS_H
#define MBJ_KERNELS_H

#include "mbj_private.h"

/* Skinning narrows its matrices to 14 fractional bits. A blend weights the top half of each
 * joint's 32-bit result, which is good to two positions either way. */
enum {
    MBJ_SKINNING_BITS = 14,
    MBJ_SKINNING_HALF = 1 << (MBJ_SKINNING_BITS - 1),
    MBJ_NARROWING = MBJ_ROTATION_BITS - MBJ_SKINNING_BITS,
    MBJ_TOP_HALF_ROUNDING = 1 << 15,
    MBJ_BLEND_BITS =
        MBJ_SKINNING_BITS - 16 + MBJ_WEIGHT_BITS, /* of fraction, in a blend's result */
    MBJ_NORMAL_BITS = 8 /* of fraction that a normal gets, to keep its precision in a blend */
};

/* What all of a pose's runs share. The rest pose has normals only if the new one does. */
typedef struct mbj_skinning {
    const mbj_narrow_matrix *palette;
    const int16_t *weights;
    const int16_t *rest_positions;
    const int8_t *rest_normals;
    int16_t *positions;
    int8_t *normals;
} mbj_skinning;

/* What takes a matrix's translation from model units to a narrow matrix's offsets. */
typedef struct mbj_narrowing {
    int shift;                   /* to positions with MBJ_SKINNING_BITS of fraction */
    uint32_t offsets[MBJ_LANES]; /* in those: a half for rounding, less the pose's origin */
} mbj_narrowing;

/* What a position gets beside its offset, for a vertex with `count` influences. */
static inline int32_t mbj_rounding_for(int count) {
    return count > 1 ? MBJ_TOP_HALF_ROUNDING : 0;
}

#if MBJ_USES_SSE2
#include "mbj_kernels_sse2.h"
#elif MBJ_USES_NEON
#include "mbj_kernels_neon.h"
#else
#include "mbj_kernels_plain.h"
#endif

#ifdef MBJ_KERNELS_PLAIN_H
enum { MBJ_OVERRUN = 0 };
#else
enum { MBJ_OVERRUN = MBJ_SPARE_VERTICES };

/* Inlining a vector kernel with each count of influences makes a loop for each. These three are
 * kept apart from the commonest, so that its matrix can stay in registers. */
MBJ_NEVER_INLINE void mbj_deform_blended_run(const mbj_skinning *skinning, const mbj_run *run) {
    if (run->influence_count == 2) {
        mbj_deform_run_of(skinning, run, 2);
    } else if (run->influence_count == 3) {
        mbj_deform_run_of(skinning, run, 3);
    } else {
        mbj_deform_run_of(skinning, run, 4);
    }
}

MBJ_ALWAYS_INLINE void mbj_deform_run(const mbj_skinning *skinning, const mbj_run *run) {
    if (run->influence_count == 1) {
        mbj_deform_run_of(skinning, run, 1);
    } else {
        mbj_deform_blended_run(skinning, run);
    }
}
#endif

#endif
