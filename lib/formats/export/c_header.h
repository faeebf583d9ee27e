/* Identifiers for the C headers that the tools write. */
#ifndef FORMATS_EXPORT_C_HEADER_H
#define FORMATS_EXPORT_C_HEADER_H

#include "base/arena.h"

/* The text's runs of ASCII letters and digits, joined by single underscores, so that no name made
 * of them is reserved. It may be empty. */
char *c_words(Arena *arena, const char *text);

/* c_words() of a path's stem, made fit to start an identifier. Add a suffix, to avoid keywords. */
char *c_prefix(Arena *arena, const char *path);

#endif
