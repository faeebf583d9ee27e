/* What a conversion measured, as JSON. The summary and the page are made from the same JSON, so
 * the three agree. docs/tools.md lists the fields. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "base/json.h"
#include "convert/pipeline.h"

/* The figures for the whole file, and the job's warnings: what a batch keeps of each asset. */
Json report_brief(Job *job, const Conversion *conversion);

/* The same, after its paths and before every model and texture. */
bool report_full(Job *job, const Conversion *conversion, Json *report);

void report_add_paths(Json report, const char *input, const char *output);

/* Adds the job's error and warnings. */
void report_add_failure(Json report, const Job *job);

/* The paths and their sizes, in one line without an end. */
const char *report_headline(Arena *arena, const cJSON *report);

/* What the textures take on each kind of GPU, in a few words; NULL if there are none. */
const char *report_texture_memory(Arena *arena, const cJSON *report);

/* What a level's busiest view takes, as a phrase, or NULL. */
const char *report_busiest_view(Arena *arena, const cJSON *report);

/* Such as "256x256 compact (cutout) with mipmaps". */
const char *report_texture_form(Arena *arena, const cJSON *texture);

/* A full report in a few lines. */
void report_summarize(Buffer *out, const cJSON *report);

/* Such as "812 bytes", "61.3 KB" or "2.40 MB". */
const char *report_bytes(Arena *arena, double bytes);

#endif
