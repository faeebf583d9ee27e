/* The squire: the project's own character, generated in every format that the tools read. */
#ifndef SQUIRE_SQUIRE_H
#define SQUIRE_SQUIRE_H

#include "base/file.h"

/* Makes all of its files in job->arena. Their paths are bare names. */
OutputFile *squire_files(Job *job, size_t *count);

#endif
