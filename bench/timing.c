#include "timing.h"

#include <stdlib.h>
#include <time.h>

enum { LEAST_ROUNDS = 5, MOST_ROUNDS = 61 };

/* Long beside a reading of the clock, and short beside a time slice. */
#define ROUND_SECONDS 0.0004
#define RACE_SECONDS 0.25

double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double time_steps(const Contender *contender, uint32_t steps) {
    double start = cpu_seconds();
    for (uint32_t i = 0; i < steps; i++) {
        contender->step(contender->context);
    }
    return cpu_seconds() - start;
}

/* This also warms the caches. */
static uint32_t steps_per_round(const Contender *contender) {
    uint32_t steps = 1;
    time_steps(contender, steps);
    while (time_steps(contender, steps) < ROUND_SECONDS) {
        steps *= 2;
    }
    return steps;
}

void race(Contender *contenders, size_t count) {
    uint32_t steps[MOST_CONTENDERS];
    double times[MOST_CONTENDERS][MOST_ROUNDS];
    for (size_t c = 0; c < count; c++) {
        steps[c] = steps_per_round(&contenders[c]);
    }
    double end = cpu_seconds() + RACE_SECONDS;
    size_t round = 0;
    for (; round < LEAST_ROUNDS || (round < MOST_ROUNDS && cpu_seconds() < end); round++) {
        for (size_t c = 0; c < count; c++) {
            times[c][round] = time_steps(&contenders[c], steps[c]) / steps[c];
        }
    }
    for (size_t c = 0; c < count; c++) {
        contenders[c].seconds = median(times[c], round);
    }
}

static int compare_doubles(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* A linear congruential generator, of which only the top half is used. */
uint32_t random_below(uint64_t *state, uint32_t end) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*state >> 32) * end >> 32);
}
