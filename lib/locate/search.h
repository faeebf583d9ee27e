/* Finding the files that a model names, inside the folders that the user named and nowhere else.
 * rules.c has the order of the search, and docs/sources.md says it for users.
 *
 * A search, and the paths that it returns, live in the job's scratch arena: do not rewind that past
 * any of these calls while the search is in use. Pixels go into the job's arena. */
#ifndef LOCATE_SEARCH_H
#define LOCATE_SEARCH_H

#include "base/image.h"
#include "locate/folder_cache.h"

/* For a format whose paths start at a game's root, and not at the model. */
typedef struct {
    const char *const *top_folders; /* that stand in the root; the list ends with NULL */
    const char *base_game;          /* the folder beside the root that has what a mod lacks */
} GameLayout;

/* Zeros mean the defaults. */
typedef struct {
    const char *const *texture_dirs; /* searched in order, after the model's own folder */
    size_t texture_dir_count;
    const char *const *trees; /* that a path may lead into: a batch's or a manifest's folder */
    size_t tree_count;
    const FolderSource *folders;
    const ModelFiles *models;
    const GameLayout *game;
} SearchOptions;

typedef struct FileSearch FileSearch;

FileSearch *search_begin(Job *job, const char *model_path, const SearchOptions *options);

/* The file that `written` names, with no guessing and no warning; or NULL. The path may be in any
 * encoding and letter case, and have either kind of slash. */
const char *search_file(FileSearch *search, const char *written);

/* For the end of a message that a file was not found: the --texture-dir that would let the search
 * reach it, going by the text of the path. It starts with "; ". */
const char *search_advice(FileSearch *search, const char *written);

/* Each allows those before it too. */
typedef enum {
    GUESS_NAMESAKE, /* a file of the same name, which may be another image */
    GUESS_SKIN,     /* skin.*, beside the model or above it */
    GUESS_OWN_NAME, /* an image with the model's stem */
    GUESS_SPARE,    /* any image beside the model that no other has a claim to */
} Guessing;

typedef struct {
    ImageNames names; /* alternatives, as the model has them; there may be none */
    ImageNames taken; /* those of a model that goes with this one, wherever that lies */
    Guessing guessing;
    bool needs_image; /* so even without a name, finding one is no surprise and finding none is */
} ImageQuery;

typedef struct {
    const char *path;
    Image image;
    uint32_t number; /* a search numbers the files that it reads from 0, and reads each once */
} FoundImage;

typedef struct {
    FoundImage *items;
    size_t count;
} FoundImages;

/* Every named image that can be found and read, in order and each once; failing that, one guess; or
 * nothing. Warns of whatever is missing, unreadable or guessed. */
FoundImages search_images(FileSearch *search, const ImageQuery *query);

#endif
