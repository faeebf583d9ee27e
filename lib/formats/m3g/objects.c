/* A file is a stored section with the header, and a compressed one with everything else. */
#include "formats/m3g/objects.h"

#include "formats/export/scene.h"

#include <string.h>
#include <zlib.h>

enum {
    FIRST_OBJECT = 2, /* after the header */
    NAME_PARAMETER = 0,
    SECTION_STORED = 0,
    SECTION_ZLIB = 1,
    SECTION_OVERHEAD = 13,
    LOADED_OBJECT_OVERHEAD = 128, /* a guess at an engine's struct and its blocks' headers */
};

void refs_add(Arena *arena, Refs *refs, Ref ref) {
    *ARENA_PUSH(arena, refs->refs, refs->count) = ref;
}

void put_refs(Buffer *buffer, Refs refs) {
    buffer_u32(buffer, refs.count);
    for (uint32_t i = 0; i < refs.count; i++) {
        buffer_u32(buffer, refs.refs[i]);
    }
}

void put_float(Buffer *buffer, float value) {
    buffer_f32(buffer, isnormal(value) ? value : 0);
}

void put_vec3(Buffer *buffer, Vec3 value) {
    for (int axis = 0; axis < 3; axis++) {
        put_float(buffer, vec3_axis(value, axis));
    }
}

void put_share(Buffer *buffer, float value) {
    buffer_u8(buffer, (uint32_t)lroundf(clamp_unit(value) * UINT8_MAX));
}

Buffer *object_begin(Objects *objects, M3gType type, const ObjectInfo *info) {
    static const ObjectInfo NO_INFO = {0};
    info = info ? info : &NO_INFO;
    Buffer *body = &objects->body;
    buffer_u8(body, type);
    objects->length_at = body->size;
    buffer_u32(body, 0);
    buffer_u32(body, info->user_id);
    put_refs(body, info->tracks);
    buffer_u32(body, info->name ? 1 : 0);
    if (info->name) {
        buffer_u32(body, NAME_PARAMETER);
        buffer_u32(body, (uint32_t)strlen(info->name));
        buffer_put(body, info->name, strlen(info->name));
    }
    return body;
}

static void put_angle_and_axis(Buffer *body, Quat rotation) {
    Vec3 axis = {rotation.x, rotation.y, rotation.z};
    float sine = vec3_length(axis);
    put_float(body, sine > 0 ? (float)(2 * atan2((double)sine, (double)rotation.w) * 180 / PI) : 0);
    put_vec3(body, sine > 0 ? vec3_normalize(axis) : (Vec3){0, 0, 1});
}

Buffer *node_begin(Objects *objects, M3gType type, const ObjectInfo *info, Rigid transform) {
    Buffer *body = object_begin(objects, type, info);
    buffer_u8(body, true); /* has components */
    put_vec3(body, transform.translation);
    put_vec3(body, (Vec3){1, 1, 1});
    put_angle_and_axis(body, transform.rotation);
    buffer_u8(body, false);       /* has a matrix */
    buffer_u8(body, true);        /* is rendered */
    buffer_u8(body, true);        /* can be picked */
    put_share(body, 1);           /* alpha */
    buffer_u32(body, UINT32_MAX); /* scope */
    buffer_u8(body, false);       /* has alignment */
    return body;
}

Ref object_end(Objects *objects) {
    Buffer *body = &objects->body;
    export_check_size(body);
    size_t length = body->size - objects->length_at - sizeof(uint32_t);
    buffer_patch_u32(body, objects->length_at, (uint32_t)length);
    return FIRST_OBJECT + objects->count++;
}

static void put_section(Buffer *file, uint32_t scheme, Bytes payload, size_t plain_size) {
    size_t start = file->size;
    buffer_u8(file, scheme);
    buffer_u32(file, (uint32_t)payload.size + SECTION_OVERHEAD);
    buffer_u32(file, (uint32_t)plain_size);
    buffer_put(file, payload.data, payload.size);
    buffer_u32(file, (uint32_t)adler32_z(1, file->data + start, file->size - start));
}

/* `other_bytes` are the rest of the file. */
static Bytes header_object(Arena *arena, size_t other_bytes) {
    static const char AUTHOR[] = "MBJ";
    enum { PREFIX_BYTES = 5, BODY_BYTES = 11 + sizeof AUTHOR };
    uint32_t file_size = (uint32_t)other_bytes + PREFIX_BYTES + BODY_BYTES;
    Buffer header = {.arena = arena};
    buffer_u8(&header, M3G_HEADER);
    buffer_u32(&header, BODY_BYTES);
    buffer_u8(&header, 1); /* version 1.0 */
    buffer_u8(&header, 0);
    buffer_u8(&header, false); /* has external references */
    buffer_u32(&header, file_size);
    buffer_u32(&header, file_size); /* with those references */
    buffer_put(&header, AUTHOR, sizeof AUTHOR);
    return buffer_bytes(&header);
}

Bytes objects_to_file(const Objects *objects) {
    static const uint8_t IDENTIFIER[] = {0xAB, 'J', 'S', 'R', '1', '8', '4', 0xBB, 13, 10, 26, 10};
    Arena *arena = objects->body.arena;
    Bytes plain = buffer_bytes(&objects->body);
    uLongf packed_size = compressBound(plain.size);
    uint8_t *packed = ARENA_NEW(arena, uint8_t, packed_size);
    if (compress(packed, &packed_size, plain.data, plain.size) != Z_OK) {
        arena_exhausted(arena);
    }
    Bytes header = header_object(arena, sizeof IDENTIFIER + 2 * SECTION_OVERHEAD + packed_size);
    Buffer file = {.arena = arena};
    buffer_put(&file, IDENTIFIER, sizeof IDENTIFIER);
    put_section(&file, SECTION_STORED, header, header.size);
    put_section(&file, SECTION_ZLIB, (Bytes){packed, packed_size}, plain.size);
    return buffer_bytes(&file);
}

size_t objects_loaded_bytes(const Objects *objects) {
    return objects->body.size + objects->growth + (size_t)objects->count * LOADED_OBJECT_OVERHEAD;
}
