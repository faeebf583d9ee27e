/* A folder's names, arranged so that a search does not have to go through them all. */
#ifndef LOCATE_FOLDER_INDEX_H
#define LOCATE_FOLDER_INDEX_H

#include "base/file.h"
#include "base/intern.h"

typedef struct {
    const char **names; /* as they are written */
    size_t count;
} ImageNames;

/* All that a search knows of formats. */
typedef struct {
    /* Whether a file is named as a model is, or as one that goes with a model. */
    bool (*is_model)(const char *name);
    /* The images that such a file names, in the job's scratch arena. The job is the call's own. */
    ImageNames (*list_images)(Job *job, const char *path);
} ModelFiles;

typedef struct {
    const char *path;
    FolderListing listing;
    Interner keys;           /* folded names; each one's value is the first name that has it */
    Interner stems;          /* folded */
    const char **subfolders; /* no links or hidden names; those named for images come first */
    size_t subfolder_count, image_folder_count;
    bool has_models;
} FolderIndex;

/* `models` may be NULL. */
FolderIndex folder_index_create(Job *job, Arena *arena, const char *path, FolderListing listing,
                                const ModelFiles *models);

/* The first name that matches in any letter case, or NULL. */
const char *folder_index_find(Arena *scratch, const FolderIndex *index, const char *name);

bool folder_index_has_stem(const FolderIndex *index, const char *folded);

#endif
