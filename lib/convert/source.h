/* The first steps of every conversion: tell a file's format, read it, and edit it as asked. */
#ifndef CONVERT_SOURCE_H
#define CONVERT_SOURCE_H

#include "convert/options.h"

typedef struct {
    const char *name;        /* in reports */
    const char *description; /* in messages, after "it is" */
    const char *tool;        /* the command that takes it */
} FormatNames;

extern const FormatNames format_table[FORMAT_MBJ + 1];

/* The format that a file's name promises. It decides nothing but whether a file of no known format
 * is a damaged model, or no model at all. */
SourceFormat format_from_extension(const char *path);

/* What a model was before the reductions, and what one of them cost. */
typedef struct {
    uint32_t triangle_count;
    float influence_error; /* the furthest that --max-influences moved a vertex; a length */
} SourceModel;

typedef struct {
    const char *path;
    SourceFormat format;
    Bytes bytes;
    const FolderSource *folders; /* optional */
    Asset asset;
    SourceModel *models; /* one for each of the asset's */
} SourceFile;

/* Sets `path`, `bytes` and `format`, which may be FORMAT_UNKNOWN or FORMAT_MBJ. */
bool source_open(Job *job, const char *path, SourceFile *source);

/* A format's own reader can say best what is wrong with a file. So this gives a file of no known
 * format to the one reader in `formats`, or else to the reader that its extension names. */
void source_assume_format(SourceFile *source, unsigned formats);

/* Sets the rest. The asset has passed asset_check(). */
bool source_read(Job *job, const Settings *settings, SourceFile *source);

#endif
