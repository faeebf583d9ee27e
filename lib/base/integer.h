/* Arithmetic on counts and sides. */
#ifndef BASE_INTEGER_H
#define BASE_INTEGER_H

#include <stdint.h>

static inline uint32_t min_u32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

/* The largest power of two that is at most `value`, which must not be zero. */
static inline uint32_t floor_power_of_two(uint32_t value) {
    uint32_t power = 1;
    while (power <= value / 2) {
        power *= 2;
    }
    return power;
}

#endif
