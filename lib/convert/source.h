/* The first steps of every conversion: tell a file's format, read it, and edit it as asked. */
#ifndef CONVERT_SOURCE_H
#define CONVERT_SOURCE_H

#include "convert/options.h"

/* What a model was before the reductions, and what one of them cost. */
typedef struct {
    uint32_t triangle_count;
    float influence_error; /* the furthest that --max-influences moved a vertex; a length */
} SourceModel;

typedef struct {
    const char *path;
    const InputFormat *format; /* NULL if it is unknown */
    Bytes bytes;
    SearchOptions search; /* optional: what a batch adds to the settings */
    Asset asset;
    SourceModel *models; /* one for each of the asset's */
} SourceFile;

/* Sets `path`, `bytes` and `format`, which may be no source's. */
bool source_open(Job *job, const char *path, SourceFile *source);

/* A format's own reader can say best what is wrong with a file. So this gives a file of no known
 * format to the reader of `expected` or, if that is NULL, to the one that its extension names. */
void source_assume_format(SourceFile *source, const InputFormat *expected);

/* Sets the rest. The asset has passed asset_check(). */
bool source_read(Job *job, const Settings *settings, SourceFile *source);

#endif
