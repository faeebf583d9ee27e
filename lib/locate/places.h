/* The folders that a search may read, and the only ways into them. Private to this layer. */
#ifndef LOCATE_PLACES_H
#define LOCATE_PLACES_H

#include "locate/search.h"

typedef struct {
    const char *path; /* as the user would type it */
    const char *real; /* with links resolved */
} Place;

typedef struct {
    Place *items;
    size_t count;
} Places;

typedef struct {
    FoundImage found;
    const char *fault; /* why it cannot be read, or NULL */
} ReadImage;

struct FileSearch {
    Job *job;
    const char *model_path;
    const char *model_stem; /* folded */
    SearchOptions options;
    Place own;        /* the model's folder */
    Places near;      /* that, and the texture folders */
    Places ancestors; /* of the model's folder, as far as they may be read; the nearest first */
    Places all;       /* its folder, the ancestors, the texture folders and the trees */
    Places bounds;    /* all that may be read lies in one of these */
    FolderCache cache;

    FolderIndex *subfolders;                      /* see subfolders.c */
    size_t subfolder_count, near_subfolder_count; /* the ancestors' come last */
    bool has_subfolders;
    Interner image_paths; /* numbered as the images are */
    ReadImage *images;
    size_t image_count;
};

/* The rest of a real path below a place, which is "" for the place itself; or NULL. */
const char *place_holds(Place place, const char *real);
bool places_hold(const Places *places, const char *real);

/* It may be out of bounds. The root is its own parent. */
Place place_parent(Job *job, Place place);

/* These record what they look at as an input. */
const FolderIndex *places_open(FileSearch *search, const char *folder);
const Owners *places_own_owners(FileSearch *search);

/* The path of a name in a folder, if it is there and may be read. */
const char *places_enter(FileSearch *search, const char *folder, const char *name,
                         bool in_any_case);

/* Fills `subfolders`, the first time. */
void places_list_subfolders(FileSearch *search);

#endif
