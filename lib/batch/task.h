/* Brings one output up to date, going by a record that is kept beside it. */
#ifndef BATCH_TASK_H
#define BATCH_TASK_H

#include "base/json.h"
#include "batch/batch.h"

typedef struct {
    const Task *task;
    const char *folder;
    const FolderSource *folders;
    bool is_forced;
    uint32_t picture_side; /* 0 for no picture */

    /* The results, which are in the job's arena. Its inputs are the output's, either way. */
    bool was_current;
    const cJSON *report; /* a brief one */
    Bytes picture;
} TaskRun;

/* Takes a TaskRun; for job_run(). */
bool task_run(Job *job, void *context);

#endif
