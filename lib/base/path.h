/* Paths as text. Nothing here touches the disk. */
#ifndef BASE_PATH_H
#define BASE_PATH_H

#include "base/arena.h"

#include <stdbool.h>

/* "a/b.c" has the folder "a", the name "b.c", the stem "b" and the extension ".c".
 * A bare name has the folder "."; a name with no dot has the extension "". */
char *path_folder(Arena *arena, const char *path);
const char *path_name(const char *path);
char *path_stem(Arena *arena, const char *path);
const char *path_extension(const char *path);

/* Whatever the letter case. `extension` starts with its dot. */
bool path_has_extension(const char *path, const char *extension);

/* `name` within `folder`, unless it is absolute. */
char *path_join(Arena *arena, const char *folder, const char *name);

/* A name from inside a file, made safe as one component of an output path. */
char *path_safe_name(Arena *arena, const char *name);

#endif
