/* Lengths and directions of vectors, by a digit-by-digit square root. */
#include "mbj_private.h"

static uint32_t square_root(uint64_t square) {
    uint32_t root = 0;
    for (uint32_t bit = 1U << 31; bit > 0; bit >>= 1) {
        if ((uint64_t)(root | bit) * (root | bit) <= square) {
            root |= bit;
        }
    }
    return root;
}

uint32_t mbj_direction(const int32_t from[3], const int32_t to[3], int32_t direction[3]) {
    uint32_t sides[3];
    uint64_t square = 0;
    for (int axis = 0; axis < 3; axis++) {
        direction[axis] = (int32_t)((uint32_t)to[axis] - (uint32_t)from[axis]);
        sides[axis] =
            direction[axis] < 0 ? 0 - (uint32_t)direction[axis] : (uint32_t)direction[axis];
        square += (uint64_t)sides[axis] * sides[axis];
    }
    uint32_t length = square_root(square);
    for (int axis = 0; axis < 3; axis++) {
        int32_t share = (int32_t)mbj_divide((uint64_t)sides[axis] << MBJ_FRACTION_BITS, length);
        direction[axis] = direction[axis] < 0 ? -share : share;
    }
    return length;
}
