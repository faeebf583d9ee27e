#include "cost.h"

#include "timing.h"

bool cost_of(Job *job, bool (*work)(Job *job, void *context), void *context, Cost *cost) {
    Job own;
    double start = cpu_seconds();
    job_init(&own);
    bool is_done = job_run(&own, work, context);
    cost->peak_bytes = own.budget.peak;
    if (!is_done) {
        job->error = own.error;
    }
    job_free(&own);
    cost->seconds = cpu_seconds() - start;
    return is_done;
}
