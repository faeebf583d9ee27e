/* The time and memory of a whole conversion. */
#ifndef BENCH_COST_H
#define BENCH_COST_H

#include "base/job.h"

typedef struct {
    double seconds;
    size_t peak_bytes; /* held by the arenas */
} Cost;

/* Runs `work` once, in a job of its own. Its error becomes that of `job`. */
bool cost_of(Job *job, bool (*work)(Job *job, void *context), void *context, Cost *cost);

#endif
