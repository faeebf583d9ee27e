/* From an MBJ file back to the tools. */
#ifndef PACK_UNPACK_H
#define PACK_UNPACK_H

#include "mbj.h"
#include "model/asset.h"

/* Opens the bytes of `path` and compares the checksum. */
bool unpack_open(Job *job, const char *path, Bytes bytes, mbj_file *file);

/* `memory` has mbj_model_bytes(). The work memory is borrowed from the arena. */
mbj_result unpack_model_into(Arena *arena, const mbj_file *file, int index, void *memory,
                             const mbj_model **model);

/* A model with a player and a pose of its own. */
typedef struct {
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose;
    size_t model_bytes, player_bytes, pose_bytes; /* their sum is the model's work memory */
} LoadedModel;

bool unpack_load_model(Job *job, Arena *arena, const char *path, const mbj_file *file, int index,
                       LoadedModel *loaded);

/* The runtime's output in source units. `vertex` counts within the whole model. */
Vec3 unpack_position(const mbj_pose *pose, uint32_t vertex);
Vec3 unpack_normal(const mbj_pose *pose, uint32_t vertex); /* unit, or zero without normals */
Uv unpack_uv(const mbj_model *model, const mbj_part *part, uint32_t vertex);

/* Bytes by purpose. They sum to the file's size. */
typedef struct {
    size_t geometry, animation, textures, sounds, other;
} Sections;

Sections unpack_sections(const mbj_file *file);

/* The asset as the runtime plays it. Textures have their stored image only; lib/texture decodes
 * it. A skinned model is keyed at each whole and half frame of its clips. */
bool unpack_asset(Job *job, const char *path, const mbj_file *file, Asset *asset);

#endif
