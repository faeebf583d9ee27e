/* The squire's skeleton, meshes and clips. He faces +Z, so his left is +X. */
#ifndef SQUIRE_FIGURE_H
#define SQUIRE_FIGURE_H

#include "base/arena.h"
#include "model/vecmath.h"

#include <stdint.h>

/* ---- Skeleton ---- */

/* Parents come first, and each right joint follows its left twin. */
typedef enum {
    HIPS,
    CHEST,
    HEAD,
    PLUME,
    CAPE,
    CAPE_HEM,
    LEFT_ARM,
    RIGHT_ARM,
    LEFT_FOREARM,
    RIGHT_FOREARM,
    LEFT_HAND,
    RIGHT_HAND,
    LEFT_THIGH,
    RIGHT_THIGH,
    LEFT_SHIN,
    RIGHT_SHIN,
    LEFT_FOOT,
    RIGHT_FOOT,
    BONE_COUNT
} BoneId;

enum { NO_PARENT = -1 };

typedef struct {
    const char *name;
    int parent;
    Vec3 place; /* in the model's space; no bone is turned at rest */
} Bone;

extern const Bone BONES[BONE_COUNT];

/* From a bone's parent to the bone, at rest. */
Vec3 bone_offset(int bone);

/* About X, then Y, then Z. */
Quat quat_from_degrees(Vec3 turn);

/* ---- Meshes ---- */

typedef struct {
    Vec3 place;
    BoneId bone;
    int parent_percent; /* how much of it follows the bone's parent instead */
} Point;

typedef struct {
    uint16_t point;
    int16_t column, row; /* texels of the skin */
} FaceCorner;

typedef struct {
    FaceCorner corners[3]; /* counter-clockwise */
} SquireFace;

typedef struct {
    const char *name;
    uint32_t first_point, point_count;
    uint32_t first_face, face_count;
} Group;

typedef struct {
    const char *name; /* also of its material and its skin */
    Point *points;
    Vec3 *normals; /* one per point */
    SquireFace *faces;
    Group *groups;
    uint32_t point_count, face_count, group_count;
    int skin_side; /* texels */
} Mesh;

enum { BODY, SWORD, MESH_COUNT };

void figure_meshes(Arena *arena, Mesh meshes[MESH_COUNT]);

Uv mesh_uv(const Mesh *mesh, FaceCorner corner);

/* ---- Clips ---- */

enum { MOTION_COUNT = 5, MOTION_FPS = 10 };

typedef struct Swing Swing;

/* Every clip is a cycle: frame `frame_count` is frame 0 again. */
typedef struct {
    const char *name;
    int frame_count;
    bool loops;
    const Swing *swings;
    size_t swing_count;
} Motion;

extern const Motion MOTIONS[MOTION_COUNT];

typedef struct {
    Vec3 turns[BONE_COUNT]; /* degrees */
    Vec3 shift;             /* of the hips */
} Posture;

Posture motion_posture(const Motion *motion, int frame);

/* Where each of a mesh's points is in a posture. */
Vec3 *posture_places(Arena *arena, const Posture *posture, const Mesh *mesh);

#endif
