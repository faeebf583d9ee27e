#include "base/progress.h"

#include <math.h>

#define MOST_FOR_ATTEMPT 0.7 /* of what is left */

Progress progress_begin(Job *job, double work) {
    return (Progress){job, fmax(job->progress.start, job->progress.reached), job->progress.end,
                      work};
}

void progress_step(Progress *progress, const char *stage, double work) {
    Job *job = progress->job;
    double share = work > 0 ? work / fmax(progress->work, work) : 0;
    job->progress.start = progress->start;
    job->progress.end = progress->start + (progress->end - progress->start) * share;
    progress->start = job->progress.end;
    progress->work -= work;
    if (work > 0) {
        job_progress(job, stage, 0, 1);
    }
}

void progress_attempt(Progress *progress, const char *stage, double work) {
    progress_step(progress, stage, fmin(work, MOST_FOR_ATTEMPT * progress->work));
}
