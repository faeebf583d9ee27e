/* People save a model's picture beside it, under its name. A mark in the PNG file keeps a later
 * search for the model's texture from settling on that. */
#ifndef IMAGE_RENDERED_H
#define IMAGE_RENDERED_H

#include "base/file.h"

Bytes rendered_mark(Arena *arena, Bytes png);

/* A file that has the mark is recorded as passed over, since a real texture may replace it. */
bool rendered_is_marked(Job *job, const char *path);

#endif
