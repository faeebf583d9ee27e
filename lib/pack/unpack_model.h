/* One of a file's models, back in floating point. */
#ifndef PACK_UNPACK_MODEL_H
#define PACK_UNPACK_MODEL_H

#include "pack/unpack.h"

/* A printable copy of a name in a file. */
const char *unpack_name(Arena *arena, const char *name);

/* `joint_frames` counts toward LIMIT_JOINT_FRAMES over all of a file's models. */
bool unpack_model(Job *job, const char *path, const LoadedModel *loaded, uint64_t *joint_frames,
                  Model *model);

#endif
