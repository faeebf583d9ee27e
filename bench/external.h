/* Running other programs on a subject, in a temporary folder. */
#ifndef BENCH_EXTERNAL_H
#define BENCH_EXTERNAL_H

#include "subject.h"

/* The subject's model without what would cost glTF bytes but costs MBJ none: the normals of vertex
 * animation, and the ranges of frames that lie within the clip "all". */
Model external_model(const Subject *subject);

/* Makes the folder. Rewinding the scratch arena removes it. */
bool external_folder(Job *job, const char **folder);

/* The same, with that model in it as "in.glb". */
bool external_prepare(Job *job, const Subject *subject, const char **folder);

typedef struct {
    char *output;   /* what it printed, in the scratch arena */
    double seconds; /* the CPU time of all its threads */
} Run;

/* Runs a command, whose words end with NULL, and fails unless it succeeds. `run` may be NULL. */
bool external_run(Job *job, const char *const *words, Run *run);

#endif
