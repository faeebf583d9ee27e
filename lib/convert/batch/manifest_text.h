/* A manifest's JSON as people save it, with a line number for every item. */
#ifndef CONVERT_BATCH_MANIFEST_TEXT_H
#define CONVERT_BATCH_MANIFEST_TEXT_H

#include "base/job.h"
#include "formats/json.h"

/* Takes any encoding and line ending. A backslash stands for itself unless a quote, a slash,
 * another backslash or "u" and four digits follow it, so "art\tris.md2" holds no tab. */
bool manifest_text_read(Job *job, const char *path, const cJSON **root);

/* Where an item, or a member's key, begins. */
int manifest_line(const cJSON *item);

#endif
