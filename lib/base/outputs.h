/* Everything that one command writes, gathered so that it is written together or not at all. */
#ifndef BASE_OUTPUTS_H
#define BASE_OUTPUTS_H

#include "base/file.h"

/* Start with zeros. */
typedef struct {
    OutputFile *files;
    size_t count;
    const char *remark; /* what the command's summary is to say of them, or NULL */
} Outputs;

void outputs_add(Job *job, Outputs *outputs, const char *path, Bytes bytes);
void outputs_add_text(Job *job, Outputs *outputs, const char *path, const char *text);

/* Adds text for standard output, unless one of the files goes there already. Add it last. */
void outputs_add_message(Job *job, Outputs *outputs, const char *text);

/* Whether a path, which may be NULL, leads to standard output. */
bool outputs_is_standard(const char *path);

bool outputs_check_distinct(Job *job, const Outputs *outputs);

/* files_write(), but it refuses two outputs with one path, and an interruption waits for it. */
bool outputs_write(Job *job, const Outputs *outputs);

/* Two paths that lead to the same place give the same text, whether the file exists or not. */
const char *outputs_resolve(Arena *arena, const char *path);

#endif
