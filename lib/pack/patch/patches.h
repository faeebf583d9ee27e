/* The compact geometry codec: a level's meshes as patches of quads and triangles. */
#ifndef PACK_PATCHES_H
#define PACK_PATCHES_H

#include "pack/encoded.h"

/* Gives a patch to each piece that is smaller so. Returns the tables that must then open the
 * geometry chunk. `arena`, which is not the job's scratch, keeps them and the patches. */
Bytes encode_patches(Job *job, Arena *arena, Encoded *models, uint32_t model_count);

/* Whether the runtime finds the same triangles in both files, value for value. If not, it warns
 * that the plain one is kept. */
bool verify_same_meshes(Job *job, const char *path, Bytes plain, Bytes coded);

#endif
