/* Folders listed, and their models read, at most once. */
#ifndef LOCATE_FOLDER_CACHE_H
#define LOCATE_FOLDER_CACHE_H

#include "locate/owners.h"

/* What these point to never changes. */
typedef struct {
    const FolderIndex *index;
    const Owners *owners; /* NULL until they are asked for */
} Folder;

/* Start with the first four members, and `.paths.arena`. */
typedef struct {
    Job *job;
    Arena *arena;
    const ModelFiles *models; /* or NULL */
    /* A folder that cannot be listed is as good as empty. */
    FolderListing (*list)(Job *job, Arena *arena, const char *path);
    Interner paths; /* each value is 1 + an index into `folders`, or 0 */
    Folder *folders;
    uint32_t folder_count;
} FolderCache;

/* Leaves temporaries in the scratch arena of the cache's job. */
Folder folder_cache_open(FolderCache *cache, const char *path, bool with_owners);

/* Lets many readings share a cache. */
typedef struct {
    Folder (*open)(void *context, Job *job, const char *path, bool with_owners);
    void *context;
} FolderSource;

/* What a result depends on: a folder's names, or else what the models in it name. The second is one
 * input however many they are, so that records stay small. */
JobInput folder_input(Arena *arena, Folder folder, bool is_of_owners);

/* Such an input as it is now. */
JobInput folder_input_now(Job *job, const FolderSource *source, const char *input_path);

#endif
