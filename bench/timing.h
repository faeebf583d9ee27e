/* Times pieces of work against each other, on the thread's own CPU clock. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include <stddef.h>
#include <stdint.h>

enum { MOST_CONTENDERS = 6 };

#define MICRO 1e6
#define MILLI 1e3

typedef struct {
    void (*step)(void *context);
    void *context;
    double seconds; /* for one step; race() sets it */
} Contender;

double cpu_seconds(void);

/* Runs the contenders in turn, in short rounds, so that whatever else the machine is doing falls on
 * all alike. Each gets its median round. */
void race(Contender *contenders, size_t count);

/* Sorts `values`, of which there is at least one. */
double median(double *values, size_t count);

/* The same numbers on every machine. Any state is a good seed. */
uint32_t random_below(uint64_t *state, uint32_t end);

#endif
