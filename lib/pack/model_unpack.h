/* One of a file's models, back in floating point. */
#ifndef PACK_MODEL_UNPACK_H
#define PACK_MODEL_UNPACK_H

#include "pack/unpack.h"

/* A printable copy of a name in a file. */
const char *unpack_name(Arena *arena, const char *name);

/* Over a file's models so far. They may share their bytes, so the file's size bounds nothing. */
typedef struct {
    uint64_t triangles, point_frames, joint_frames;
} UnpackTotals;

/* The caller rewinds the scratch. */
bool unpack_model(Job *job, const Asset *asset, const LoadedModel *loaded, UnpackTotals *totals,
                  Model *model);

#endif
