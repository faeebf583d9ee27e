/* Shares out a job's one progress bar. Each piece of work divides the stretch that it was given
 * among its own steps, so the bar crosses a whole conversion once, and never goes back. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include "base/job.h"

typedef struct {
    Job *job;
    double start, end; /* what is left of the stretch, from 0 to 1 */
    double work;       /* what is left to do there, in any unit */
} Progress;

/* Takes what is left of the job's current stretch. */
Progress progress_begin(Job *job, double work);

/* Reports the start of a step that has work, and makes that step's share the current stretch. */
void progress_step(Progress *progress, const char *stage, double work);

/* For a step that may come more often than was planned: it leaves some room for the next. */
void progress_attempt(Progress *progress, const char *stage, double work);

#endif
