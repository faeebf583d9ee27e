/* JSON from outside, within the limits and with a line number for every item. */
#ifndef BASE_JSON_READ_H
#define BASE_JSON_READ_H

#include "base/job.h"
#include "base/json.h"

typedef enum {
    JSON_STANDARD, /* but a backslash that starts no escape stands for itself */
    /* A backslash stands for itself unless a quote, a slash, another backslash or "u" and four
     * digits follow it, so "art\tris.md2" holds no tab. */
    JSON_WITH_PATHS,
    JSON_EXPORTED /* standard, but written by a program, and so allowed more values */
} JsonDialect;

/* `text` is from text_decode(), and `path` is its name in errors. NULL after an error. */
const cJSON *json_read(Job *job, Arena *arena, const char *path, const char *text,
                       JsonDialect dialect);

/* Where an item of such a tree, or a member's key, begins. */
int json_line(const cJSON *item);

#endif
