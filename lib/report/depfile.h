/* Dependency rules in the part of Make's syntax that Ninja reads too. */
#ifndef REPORT_DEPFILE_H
#define REPORT_DEPFILE_H

#include "base/buffer.h"
#include "base/outputs.h"

/* Appends a rule that makes the target depend on each file among the inputs, and an empty rule
 * for each such file, so that Make carries on when one is deleted. Fails, naming the depfile at
 * `path`, if the syntax cannot express one of the paths. */
bool depfile_write(Job *job, const char *path, const char *target, const JobInput *inputs,
                   size_t input_count, Buffer *out);

/* Adds a rule that makes `target` depend on the files that the job has read. */
bool depfile_add_output(Job *job, Outputs *outputs, const char *path, const char *target);

#endif
