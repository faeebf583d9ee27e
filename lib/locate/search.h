/* Finding the files that a model names, in its own folder and the texture folders and nowhere
 * else. A search and the paths that it returns live in the job's scratch arena. */
#ifndef LOCATE_SEARCH_H
#define LOCATE_SEARCH_H

#include "locate/folder_index.h"

/* Zeros mean the defaults. */
typedef struct {
    const char *const *texture_dirs; /* searched in order, after the model's own folder */
    size_t texture_dir_count;
    const FolderSource *folders;
} SearchOptions;

typedef struct {
    Job *job;
    const char *model_path;
    const char **roots; /* the model's folder first */
    size_t root_count;
    const char **bounds; /* the folders that may be read, with links resolved */
    size_t bound_count;
    Interner folder_numbers; /* each folder is listed at most once */
    FolderIndex *folders;
    size_t folder_count;
    const FolderSource *shared_folders; /* or NULL */
} FileSearch;

FileSearch search_begin(Job *job, const char *model_path, const SearchOptions *options);

/* `stored` is a path as a model holds it, in any encoding and with either kind of slash. Tries all
 * of it, its last two components and its last, as they are and then in any letter case. NULL if
 * absent. */
const char *search_file(FileSearch *search, const char *stored);

/* Likewise, and failing that with each extension that an image may have. */
const char *search_image(FileSearch *search, const char *stored);

/* The names in the model's own folder. */
FolderIndex search_own_folder(FileSearch *search);

#endif
