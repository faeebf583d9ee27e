/* Rounds residuals to the body-centred cubic lattice: whole vectors whose axes are all odd or all
 * even. For a bound on distance it needs 0.9 bits less than rounding each axis alone. */
#include "pack/vertex_codec/encoder.h"

#include <stdlib.h>
#include <string.h>

/* Later symbols are rarer, and so cost about this many more bits each. */
#define BITS_PER_SYMBOL 0.7

void lattice_init(Lattice *lattice) {
    int16_t near[MBJ_NEAR_RESIDUALS * MBJ_LANES];
    mbj_list_near_residuals(near);
    memset(lattice, 0, sizeof *lattice);
    for (int i = 0; i < MBJ_NEAR_RESIDUALS; i++) {
        const int16_t *v = near + MBJ_LANES * i;
        lattice->places[v[0] + NEAR_REACH][v[1] + NEAR_REACH][v[2] + NEAR_REACH] = (uint8_t)(i + 1);
    }
}

uint32_t residual_bits(uint32_t symbol) {
    return symbol < MBJ_NEAR_SYMBOLS ? mbj_symbol_bits[symbol] : 1 + 3U * mbj_symbol_bits[symbol];
}

static Residual spell(const Lattice *lattice, const int32_t v[3]) {
    uint32_t place = 0;
    if (abs(v[0]) <= NEAR_REACH && abs(v[1]) <= NEAR_REACH && abs(v[2]) <= NEAR_REACH) {
        place = lattice->places[v[0] + NEAR_REACH][v[1] + NEAR_REACH][v[2] + NEAR_REACH];
    }
    Residual residual = {0};
    if (place > 0) {
        while (residual.symbol + 1 < MBJ_NEAR_SYMBOLS &&
               mbj_first_near_residual(residual.symbol + 1U) < place) {
            residual.symbol++;
        }
        residual.pick = (uint8_t)(place - 1 - mbj_first_near_residual(residual.symbol));
        return residual;
    }
    uint32_t width = mbj_bit_length((zigzag(v[0]) | zigzag(v[1]) | zigzag(v[2])) >> 1);
    residual.symbol = MBJ_NEAR_SYMBOLS;
    while (residual.symbol + 1 < MBJ_SYMBOL_COUNT && mbj_symbol_bits[residual.symbol] < width) {
        residual.symbol++;
    }
    residual.pick = (uint8_t)(v[0] & 1);
    for (int axis = 0; axis < 3; axis++) {
        residual.fields[axis] = (uint16_t)((v[axis] + (1 << mbj_symbol_bits[residual.symbol])) / 2);
    }
    return residual;
}

Residual lattice_round(const Lattice *lattice, const double wanted[3], double radius,
                       int32_t vector[3]) {
    const double reach = radius * radius * (1 + 1e-9);
    Residual best = {0};
    double best_cost = INFINITY;
    vector[0] = vector[1] = vector[2] = 0;
    if (wanted[0] * wanted[0] + wanted[1] * wanted[1] + wanted[2] * wanted[2] <= reach) {
        return best;
    }
    /* The corners of the even cube and of the odd cube around it. */
    for (int parity = 0; parity < 2; parity++) {
        int32_t low[3];
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = 2 * (int32_t)floor((wanted[axis] - parity) / 2) + parity;
        }
        for (int corner = 0; corner < 8; corner++) {
            int32_t v[3];
            double distance = 0;
            for (int axis = 0; axis < 3; axis++) {
                v[axis] = low[axis] + 2 * (corner >> axis & 1);
                distance += (wanted[axis] - v[axis]) * (wanted[axis] - v[axis]);
            }
            if (distance > reach) {
                continue;
            }
            Residual residual = spell(lattice, v);
            double cost = residual_bits(residual.symbol) + BITS_PER_SYMBOL * residual.symbol +
                          distance / reach;
            if (cost < best_cost) {
                best_cost = cost;
                best = residual;
                memcpy(vector, v, sizeof v);
            }
        }
    }
    return best;
}
