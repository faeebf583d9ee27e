/* What an MBJ file holds, as the runtime sees it. docs/tools.md lists the fields. */
#ifndef REPORT_DESCRIBE_H
#define REPORT_DESCRIBE_H

#include "base/job.h"
#include "base/json.h"
#include "mbj.h"

/* Adds "bytes", "format_version" and "sections". */
void describe_sizes(Json object, const mbj_file *file);

/* Adds "models", "textures" and, for a level, "level". Fails if a record is damaged. */
bool describe_contents(Job *job, Json object, const char *path, const mbj_file *file);

#endif
