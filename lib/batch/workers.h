/* Runs a plan's tasks on threads. Nothing that it prints or returns depends on how many. */
#ifndef BATCH_WORKERS_H
#define BATCH_WORKERS_H

#include "base/json.h"
#include "batch/batch.h"

typedef enum {
    TASK_FAILED,
    TASK_CONVERTED,
    TASK_CURRENT,
    TASK_SKIPPED,
    TASK_STATE_COUNT
} TaskState;

typedef struct {
    TaskState state;
    const cJSON *report; /* a brief one or a failure, with its paths and "status" */
    Bytes picture;
    const JobInput *inputs;
    size_t input_count;
} TaskResult;

/* Gives a result for each task, which lives as long as the job's arena. Prints each one's warnings
 * or error; and, unless it is quiet, a progress bar or a line for each conversion. A task's failure
 * is not the job's. */
bool workers_run(Job *job, const Plan *plan, const Settings *settings, Console *console,
                 TaskResult **results);

#endif
