/* The figure in each file format. */
#ifndef SQUIRE_WRITE_H
#define SQUIRE_WRITE_H

#include "base/buffer.h"
#include "base/image.h"
#include "squire/figure.h"

Bytes write_md2(Arena *arena, const Mesh *mesh);

/* These hold all MESH_COUNT meshes, with a material each. */
Bytes write_ms3d(Arena *arena, const Mesh *meshes);
Bytes write_ms3d_text(Arena *arena, const Mesh *meshes);
Bytes write_obj(Arena *arena, const Mesh *meshes);
Bytes write_mtl(Arena *arena, const Mesh *meshes);

/* `images` are those of the meshes, and then the body's second skin. */
Bytes write_glb(Arena *arena, const Mesh *meshes, const Image *images);

/* The clips' ranges on the MS3D timeline. */
Bytes write_clip_list(Arena *arena);

/* The MS3D timeline holds the clips one after another, each with its closing frame. */
enum { TIMELINE_FIRST_FRAME = 1 };

typedef struct {
    Posture *postures;
    int frame_count;
    int firsts[MOTION_COUNT], lasts[MOTION_COUNT];
} KeyFrames;

KeyFrames timeline_keys(Arena *arena);

/* A bone's keys at an index into `postures`, as MS3D has them. */
Vec3 key_radians(const KeyFrames *keys, int index, int bone);
Vec3 key_shift(const KeyFrames *keys, int index, int bone);

/* Text in a field of a fixed size, padded with zeros. */
void put_field(Buffer *buffer, const char *text, size_t size);
void put_vec3(Buffer *buffer, Vec3 value);

#endif
