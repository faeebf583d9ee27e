/* Best-subset regression with the sweep operator: start from all candidates, drop the least useful
 * until few remain, then swap while that helps. Adding candidates greedily instead gives files
 * about a sixth larger, because the weights of a good set cancel each other. */
#include "pack/vertex_codec/encoder.h"

#include <string.h>

enum { SIDE = MOST_CANDIDATES + 1, MOST_SWAPS = 8, WEIGHT_ONE = 1 << MBJ_TAP_WEIGHT_SHIFT };

#define TAP_BITS 16.0       /* about what one more tap costs */
#define LARGEST_WEIGHT 32.0 /* keeps the runtime's sums within 32 bits */
/* Both are in units of the noise. One holds the weights' sum at one; the other keeps equal
 * candidates from dividing by zero. */
#define SUM_PENALTY 1e6
#define RIDGE 2e-3

typedef struct {
    double products[SIDE][SIDE]; /* of every two rows */
    /* For a chosen candidate, the last column has its weight. The corner has the squared error. */
    double swept[SIDE][SIDE];
    bool is_chosen[SIDE];
    uint32_t count; /* of candidates, and so the target's index */
    uint32_t chosen_count;
} Regression;

static double dot(const double *a, const double *b, uint32_t length) {
    double sums[8] = {0};
    uint32_t i = 0;
    for (; i + 8 <= length; i += 8, a += 8, b += 8) {
        for (int lane = 0; lane < 8; lane++) {
            sums[lane] += a[lane] * b[lane];
        }
    }
    for (; i < length; i++) {
        sums[0] += *a++ * *b++;
    }
    return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
}

/* Takes a candidate in, or back out. */
static void sweep(Regression *fit, uint32_t k) {
    double pivot_row[SIDE];
    memcpy(pivot_row, fit->swept[k], sizeof pivot_row);
    double inverse = 1 / pivot_row[k];
    double sign = fit->is_chosen[k] ? -1 : 1;
    for (uint32_t a = 0; a <= fit->count; a++) {
        double factor = pivot_row[a] * inverse;
        for (uint32_t b = 0; b <= fit->count; b++) {
            fit->swept[a][b] -= factor * pivot_row[b];
        }
    }
    for (uint32_t a = 0; a <= fit->count; a++) {
        fit->swept[a][k] = fit->swept[k][a] = sign * pivot_row[a] * inverse;
    }
    fit->swept[k][k] = -inverse;
    fit->is_chosen[k] = !fit->is_chosen[k];
    fit->chosen_count = fit->is_chosen[k] ? fit->chosen_count + 1 : fit->chosen_count - 1;
}

static void drop_candidates(Regression *fit, uint32_t length, double noise) {
    uint32_t target = fit->count;
    while (fit->chosen_count > 1) {
        uint32_t least = SIDE;
        double least_loss = INFINITY;
        for (uint32_t k = 0; k < fit->count; k++) {
            double loss = -fit->swept[k][target] * fit->swept[k][target] / fit->swept[k][k];
            if (fit->is_chosen[k] && (least == SIDE || loss < least_loss)) {
                least_loss = loss;
                least = k;
            }
        }
        double error = fit->swept[target][target] + noise;
        double bits_lost = 0.5 * length * log2((error + least_loss) / error);
        if (least == SIDE || (fit->chosen_count <= MBJ_MAX_TAPS && bits_lost > TAP_BITS)) {
            return;
        }
        sweep(fit, least);
    }
}

static bool swap_candidates(Regression *fit) {
    double(*m)[SIDE] = fit->swept;
    uint32_t target = fit->count;
    uint32_t best_in = 0;
    uint32_t best_out = 0;
    double best_gain = 1e-4 * fabs(m[target][target]);
    for (uint32_t out = 0; out < fit->count; out++) {
        for (uint32_t in = 0; in < fit->count && fit->is_chosen[out]; in++) {
            if (fit->is_chosen[in]) {
                continue;
            }
            double weight = m[out][target] - m[out][in] * m[in][target] / m[in][in];
            double pivot = m[out][out] - m[out][in] * m[out][in] / m[in][in];
            double gain = m[in][target] * m[in][target] / m[in][in] + weight * weight / pivot;
            if (gain > best_gain) {
                best_gain = gain;
                best_in = in;
                best_out = out;
            }
        }
    }
    if (best_in != best_out) {
        sweep(fit, best_in);
        sweep(fit, best_out);
    }
    return best_in != best_out;
}

/* Rounds one weight at a time, letting the others make up for it. Returns 0 if one is too large. */
static uint32_t round_weights(Regression *fit, uint32_t *taps, int16_t *weights) {
    double wanted[SIDE];
    memcpy(wanted, fit->products[fit->count], sizeof wanted);
    uint32_t count = 0;
    double left = WEIGHT_ONE;
    for (uint32_t k = 0; k < fit->count; k++) {
        if (!fit->is_chosen[k]) {
            continue;
        }
        double weight = 0;
        for (uint32_t other = k; other < fit->count; other++) {
            weight -= fit->is_chosen[other] ? fit->swept[k][other] * wanted[other] : 0;
        }
        weight = fit->chosen_count == 1 ? left : round(weight * WEIGHT_ONE);
        if (!(fabs(weight) < LARGEST_WEIGHT * WEIGHT_ONE) || count == MBJ_MAX_TAPS) {
            return 0;
        }
        left -= weight;
        taps[count] = k;
        weights[count++] = (int16_t)weight;
        for (uint32_t other = 0; other < fit->count; other++) {
            wanted[other] -= weight / WEIGHT_ONE * fit->products[k][other];
        }
        sweep(fit, k);
    }
    return count;
}

uint32_t fit_taps(const double *samples, uint32_t candidate_count, uint32_t length, double noise,
                  uint32_t taps[MBJ_MAX_TAPS], int16_t weights[MBJ_MAX_TAPS]) {
    Regression fit = {.count = candidate_count};
    for (size_t a = 0; a <= candidate_count; a++) {
        for (size_t b = 0; b <= a; b++) {
            bool is_target = a == candidate_count;
            double product =
                is_target ? 0 : dot(samples + a * length, samples + b * length, length);
            fit.products[a][b] = fit.products[b][a] = product + SUM_PENALTY * noise;
        }
        fit.products[a][a] += RIDGE * noise;
    }
    memcpy(fit.swept, fit.products, sizeof fit.swept);
    for (uint32_t k = 0; k < candidate_count; k++) {
        sweep(&fit, k);
    }
    drop_candidates(&fit, length, noise);
    for (int swaps = 0; swaps < MOST_SWAPS && swap_candidates(&fit);) {
        swaps++;
    }
    uint32_t count = round_weights(&fit, taps, weights);
    if (count == 0 && candidate_count > 0) {
        taps[0] = 0;
        weights[0] = WEIGHT_ONE;
        return 1;
    }
    return count;
}
