/* A folder's names, arranged so that a search does not have to go through them all. */
#ifndef LOCATE_FOLDER_INDEX_H
#define LOCATE_FOLDER_INDEX_H

#include "base/file.h"
#include "base/intern.h"

typedef struct {
    FolderListing listing;
    Interner keys;             /* each one's value is the first name that has it */
    const char **spare_images; /* those that share their stem with no MD2 file */
    size_t spare_image_count;
} FolderIndex;

/* Lets many readings share their folders' indexes. */
typedef struct {
    FolderIndex (*open)(void *context, Job *job, const char *path);
    void *context;
} FolderSource;

FolderIndex folder_index_create(Arena *arena, FolderListing listing);

/* The first name that matches in any letter case, or NULL. */
const char *folder_index_find(Arena *scratch, const FolderIndex *index, const char *name);

#endif
