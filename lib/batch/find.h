/* The source files that a path, a folder or a pattern stands for. */
#ifndef BATCH_FIND_H
#define BATCH_FIND_H

#include "formats/table.h"

typedef struct {
    const char *path;
    const char *below; /* the end of the path: below the folder, or from the first wildcard on */
    const InputFormat *format; /* going by its first bytes, or failing that by its name */
    uint64_t bytes;
    bool gives_way; /* its format does, and it was searched for rather than named */
} FoundFile;

typedef struct {
    FoundFile *files;
    size_t count;
    const char *folder; /* that was named, or where the wildcards start; NULL for a file */
} FoundFiles;

/* Follows links. */
bool find_is_folder(const char *path);

/* A file stands for itself, even if it is missing, and a folder for every model below it. Hidden
 * names, links to folders and our own exports are passed over. A file that only its extension makes
 * a model is kept, so that its damage is reported. */
bool find_path(Job *job, const char *path, FoundFiles *found);

/* The same, but `pattern` may hold *, ?, [] and a component **, which match in any letter case.
 * It counts from `folder`, which is taken as it is. */
bool find_pattern(Job *job, const char *folder, const char *pattern, FoundFiles *found);

#endif
