/* Reads an M3G file and poses its meshes, sharing no code with the writer. It asserts the rules
 * that engines enforce on the objects that it uses. */
#ifndef TESTS_EXPORT_M3G_PLAYER_H
#define TESTS_EXPORT_M3G_PLAYER_H

#include "base/cursor.h"
#include "model/vecmath.h"
#include "support/fixture.h"

enum {
    TYPE_CONTROLLER = 1,
    TYPE_TRACK = 2,
    TYPE_APPEARANCE = 3,
    TYPE_CAMERA = 5,
    TYPE_COMPOSITING = 6,
    TYPE_GROUP = 9,
    TYPE_IMAGE = 10,
    TYPE_STRIPS = 11,
    TYPE_LIGHT = 12,
    TYPE_MATERIAL = 13,
    TYPE_MESH = 14,
    TYPE_MORPHING_MESH = 15,
    TYPE_SKINNED_MESH = 16,
    TYPE_SEQUENCE = 19,
    TYPE_ARRAY = 20,
    TYPE_BUFFER = 21,
    TYPE_WORLD = 22,
};

typedef struct {
    uint32_t type, user_id;
    const char *name; /* "" if it has none */
    Bytes tracks;
    Rigid transform; /* nodes only */
    uint32_t parent; /* a Group or World, or 0 */
    Bytes fields;    /* those of its own class */
} M3gObject;

typedef struct {
    M3gObject *objects; /* by number; 0 is unused */
    uint32_t count;
} M3gFile;

M3gFile m3g_read(Bytes bytes);

/* The first of a type with that name, or NULL. */
const M3gObject *m3g_find(const M3gFile *file, uint32_t type, const char *name);
uint32_t m3g_count(const M3gFile *file, uint32_t type);

typedef struct {
    Vec3 position; /* in the world */
    Vec3 normal;   /* of the base pose */
    Uv uv;
    uint8_t color[4];
} M3gCorner;

typedef struct {
    M3gCorner *corners; /* submesh by submesh */
    uint32_t count;
    uint32_t index_count; /* in the strips */
    bool is_visible;
} M3gPose;

/* With only `controller` live, or none if that is NULL. */
M3gPose m3g_pose(const M3gFile *file, const M3gObject *mesh, const M3gObject *controller,
                 double ms);

#endif
