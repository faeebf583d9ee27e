/* Division and blending, without a C library or a floating-point unit. */
#include "mbj_private.h"

uint64_t mbj_divide(uint64_t dividend, uint32_t divisor) {
    if (divisor == 0) {
        return 0;
    }
#if UINTPTR_MAX > UINT32_MAX
    return dividend / divisor;
#else
    uint64_t remainder = 0;
    for (int bit = 0; bit < 64; bit++) {
        remainder = remainder << 1 | dividend >> 63;
        dividend <<= 1;
        if (remainder >= divisor) {
            remainder -= divisor;
            dividend |= 1;
        }
    }
    return dividend;
#endif
}

void mbj_mix_vectors(const int32_t a[3], const int32_t b[3], uint32_t weight, int32_t out[3]) {
    int32_t share = (int32_t)weight;
    for (int axis = 0; axis < 3; axis++) {
        int64_t sum = (int64_t)a[axis] * (MBJ_ONE - share) + (int64_t)b[axis] * share;
        out[axis] = (int32_t)(sum >> MBJ_FRACTION_BITS);
    }
}

int32_t mbj_times_power_of_two(int32_t value, int exponent) {
    enum { LARGEST_SHIFT = 30 };
    if (exponent >= 0) {
        return mbj_shift_left(value, exponent < LARGEST_SHIFT ? exponent : LARGEST_SHIFT);
    }
    int shift = -exponent < LARGEST_SHIFT ? -exponent : LARGEST_SHIFT;
    return mbj_add(value, (int32_t)1 << (shift - 1)) >> shift;
}
