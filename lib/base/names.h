/* Names for what the readers make. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/intern.h"

/* A string in any encoding, as printable UTF-8. */
char *name_from_text(Arena *arena, const char *text);

/* The file's stem. */
char *name_from_path(Arena *arena, const char *path);

/* A copy of `name`, with "_2", "_3" and so on added if it is in `taken`, to which it is added. */
const char *name_make_unique(Arena *arena, Interner *taken, const char *name);

#endif
