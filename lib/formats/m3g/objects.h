/* The container of an M3G file: numbered objects, each of which may refer to earlier ones. */
#ifndef FORMATS_M3G_OBJECTS_H
#define FORMATS_M3G_OBJECTS_H

#include "base/buffer.h"
#include "model/vecmath.h"

typedef enum {
    M3G_HEADER = 0,
    M3G_ANIMATION_CONTROLLER = 1,
    M3G_ANIMATION_TRACK = 2,
    M3G_APPEARANCE = 3,
    M3G_BACKGROUND = 4,
    M3G_CAMERA = 5,
    M3G_COMPOSITING_MODE = 6,
    M3G_POLYGON_MODE = 8,
    M3G_GROUP = 9,
    M3G_IMAGE = 10,
    M3G_STRIP_ARRAY = 11,
    M3G_LIGHT = 12,
    M3G_MATERIAL = 13,
    M3G_MESH = 14,
    M3G_MORPHING_MESH = 15,
    M3G_SKINNED_MESH = 16,
    M3G_TEXTURE = 17,
    M3G_KEYFRAME_SEQUENCE = 19,
    M3G_VERTEX_ARRAY = 20,
    M3G_VERTEX_BUFFER = 21,
    M3G_WORLD = 22,
} M3gType;

typedef uint32_t Ref; /* an object's number, or 0 for none */

typedef struct {
    Ref *refs;
    uint32_t count;
} Refs;

/* Start with `Objects objects = {.body = {.arena = arena}}`. */
typedef struct {
    Buffer body;
    uint32_t count;
    size_t length_at; /* of the open object */
    size_t growth;    /* the bytes that an engine holds for their arrays, beyond those written */
} Objects;

/* What any object starts with. */
typedef struct {
    uint32_t user_id;
    const char *name; /* or NULL */
    Refs tracks;
} ObjectInfo;

/* Each begins an object, and returns the buffer for the fields of its own class. `info` may be
 * NULL. One object is open at a time. */
Buffer *object_begin(Objects *objects, M3gType type, const ObjectInfo *info);
Buffer *node_begin(Objects *objects, M3gType type, const ObjectInfo *info, Rigid transform);
Ref object_end(Objects *objects);

void refs_add(Arena *arena, Refs *refs, Ref ref);
void put_refs(Buffer *buffer, Refs refs);
/* Turns the values that M3G forbids, negative zero and denormals, into zero. */
void put_float(Buffer *buffer, float value);
void put_vec3(Buffer *buffer, Vec3 value);
/* From 0 to 1, as a byte. */
void put_share(Buffer *buffer, float value);

Bytes objects_to_file(const Objects *objects);

/* An estimate of the memory that the objects take in an engine that stores them as m3gcore does. */
size_t objects_loaded_bytes(const Objects *objects);

#endif
