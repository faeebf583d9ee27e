/* A path as a model holds it, taken apart as text. Nothing here touches the disk. */
#ifndef LOCATE_STORED_PATH_H
#define LOCATE_STORED_PATH_H

#include "base/arena.h"

#include <stdbool.h>

typedef enum {
    PATH_RELATIVE,
    PATH_ABSOLUTE, /* from "/" */
    PATH_FOREIGN,  /* from a drive letter, a server or a URL's scheme */
} PathStart;

/* "..\a\.\b\..\c.png" climbs once, and has the folder "a" and the name "c.png". */
typedef struct {
    const char *written;
    PathStart start;
    size_t climbs;
    const char **folders;
    size_t folder_count;
    const char *name; /* NULL if the path names no file */
    const char *stem; /* of the name, folded */
} StoredPath;

/* Takes any encoding, and either kind of slash. */
StoredPath stored_path_parse(Arena *arena, const char *written);

/* The same for all spellings of a name that differ in letter case or encoding. */
char *folded_name(Arena *arena, const char *name);
char *folded_stem(Arena *arena, const char *path);

/* Whether a folder is named as those that hold images usually are: "textures", "maps" and so on. */
bool is_image_folder(const char *name);

/* Whether a file of the path's name, in a folder called `folder_name`, is the one that it means.
 * It may not be if countless models use that name, and the path puts it in another folder. */
bool stored_path_fits_folder(const StoredPath *path, const char *folder_name);

#endif
