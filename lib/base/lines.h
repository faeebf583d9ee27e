/* A text file's lines, decoded one at a time, so that a large file is never held twice. Each line
 * is UTF-8 if it can be, whatever the others are. */
#ifndef BASE_LINES_H
#define BASE_LINES_H

#include "base/job.h"
#include "base/text.h"

typedef struct {
    Job *job;
    const char *path;
    Bytes rest;
    TextEncoding encoding;
    Buffer line;     /* in the job's scratch arena */
    uint32_t number; /* of the last line, from 1 */
} Lines;

Lines lines_over(Job *job, const char *path, Bytes bytes);

/* Trimmed, and valid until the next call. NULL after the last, and at a line that is longer than
 * LIMIT_LINE_BYTES, which leaves an error in the job. */
char *lines_next(Lines *lines);

/* Fails, naming the last line, if a total for the file has passed its limit. */
bool lines_check_limit(const Lines *lines, uint64_t total, uint32_t limit, const char *what);

#endif
