/* The arithmetic of derived normals. The plain C here defines it, and the vector versions give the
 * same bits for eight normals at once. Not part of the public API. */
#ifndef MBJ_NORMALS_H
#define MBJ_NORMALS_H

#include "mbj_kernels.h"

/* How far a signed value can shift left, given the bits in which it differs from its sign. */
static inline int mbj_spare_bits(uint32_t magnitude_bits) {
    return 32 - (int)mbj_bit_length(magnitude_bits << 1 | 1);
}

typedef struct mbj_vector {
    int16_t axes[MBJ_LANES];
} mbj_vector;

/* Scales a vector to a length just under 127. Its axes are first shifted so that the largest has 8
 * bits with its sign; their squares then index a table. */
static inline mbj_vector mbj_normalize(int32_t x, int32_t y, int32_t z) {
    int shift = mbj_spare_bits((uint32_t)((x ^ x >> 31) | (y ^ y >> 31) | (z ^ z >> 31)));
    x = mbj_shift_left(x, shift) >> 24;
    y = mbj_shift_left(y, shift) >> 24;
    z = mbj_shift_left(z, shift) >> 24;
    int32_t scale = mbj_inverse_roots[(x * x + y * y + z * z) >> 9];
    mbj_vector unit = {{(int16_t)((x * scale + 64) >> 7), (int16_t)((y * scale + 64) >> 7),
                        (int16_t)((z * scale + 64) >> 7), 0}};
    return unit;
}

/* Halving the corners keeps the edges within 16 bits, and their cross product within 32. */
static inline mbj_vector mbj_face_normal(const int16_t *a, const int16_t *b, const int16_t *c) {
    int32_t x = a[0] >> 1, y = a[1] >> 1, z = a[2] >> 1;
    int32_t ux = (b[0] >> 1) - x, uy = (b[1] >> 1) - y, uz = (b[2] >> 1) - z;
    int32_t vx = (c[0] >> 1) - x, vy = (c[1] >> 1) - y, vz = (c[2] >> 1) - z;
    return mbj_normalize(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
}

/* Replaces the start of a sum by the four bytes of its normal. Adding one to y makes faces that
 * cancel out point up. */
static inline void mbj_sum_to_normal(int16_t *sum) {
    mbj_vector normal = mbj_normalize(sum[0], sum[1] + 1, sum[2]);
    for (int lane = 0; lane < MBJ_LANES; lane++) {
        ((int8_t *)sum)[lane] = (int8_t)normal.axes[lane];
    }
}

#define MBJ_HAS_EIGHTS (MBJ_USES_SSE2 || MBJ_USES_NEON)

/* An mbj_eight is eight vectors, with 16 bits to an axis. The vector versions have these steps:
 *   mbj_gather_corners    the positions at every third index: one corner of eight faces
 *   mbj_half_edge         one axis of an edge, from corners that are halved first
 *   mbj_minor             a * b - c * d, in 32 bits
 *   mbj_shorten_wide      mbj_normalize()'s shift to 8 bits
 *   mbj_shorten_sums      the same for mbj_sum_to_normal(), with its one added
 *   mbj_normalize_eight   the rest of mbj_normalize()
 *   mbj_pack_bytes        makes each vector start with its four bytes, once stored
 *   mbj_store_eight       writes them with MBJ_LANES values to a vector */
#if MBJ_USES_SSE2
#include "mbj_normals_sse2.h"
#elif MBJ_USES_NEON
#include "mbj_normals_neon.h"
#endif

#if MBJ_HAS_EIGHTS
/* mbj_face_normal(), up to its call of mbj_normalize(). */
MBJ_ALWAYS_INLINE mbj_wide_eight mbj_cross_eight(mbj_eight a, mbj_eight b, mbj_eight c) {
    mbj_eight u = {mbj_half_edge(a.x, b.x), mbj_half_edge(a.y, b.y), mbj_half_edge(a.z, b.z)};
    mbj_eight v = {mbj_half_edge(a.x, c.x), mbj_half_edge(a.y, c.y), mbj_half_edge(a.z, c.z)};
    mbj_wide_eight cross = {mbj_minor(u.y, v.z, u.z, v.y), mbj_minor(u.z, v.x, u.x, v.z),
                            mbj_minor(u.x, v.y, u.y, v.x)};
    return cross;
}
#endif

#endif
