/* The figure as binary MilkShape 3D, with weights, and with its clips in the model's comment. */
#include "squire/write.h"

enum {
    MS3D_VERSION = 4,
    NAME_BYTES = 32,
    PATH_BYTES = 128,
    COMMENTS_VERSION = 1,
    WEIGHTS_VERSION = 2,
    NO_JOINT = 0xFF,
};

static void put_vertices(Buffer *file, const Mesh *meshes) {
    buffer_u16(file, meshes[BODY].point_count + meshes[SWORD].point_count);
    for (const Mesh *mesh = meshes; mesh < meshes + MESH_COUNT; mesh++) {
        for (uint32_t p = 0; p < mesh->point_count; p++) {
            buffer_u8(file, 0); /* flags */
            put_vec3(file, mesh->points[p].place);
            buffer_u8(file, mesh->points[p].bone);
            buffer_u8(file, 0); /* references */
        }
    }
}

static void put_triangle(Buffer *file, const Mesh *mesh, const SquireFace *face,
                         uint32_t first_point, uint32_t group) {
    buffer_u16(file, 0); /* flags */
    for (int c = 0; c < 3; c++) {
        buffer_u16(file, first_point + face->corners[c].point);
    }
    for (int c = 0; c < 3; c++) {
        put_vec3(file, mesh->normals[face->corners[c].point]);
    }
    for (int c = 0; c < 3; c++) {
        buffer_f32(file, mesh_uv(mesh, face->corners[c]).u);
    }
    for (int c = 0; c < 3; c++) {
        buffer_f32(file, mesh_uv(mesh, face->corners[c]).v);
    }
    buffer_u8(file, 1); /* smoothing group */
    buffer_u8(file, group);
}

static void put_triangles_and_groups(Buffer *file, const Mesh *meshes) {
    Buffer groups = {.arena = file->arena};
    uint32_t first_point = 0;
    uint32_t triangle = 0;
    uint32_t group_count = 0;
    buffer_u16(file, meshes[BODY].face_count + meshes[SWORD].face_count);
    for (uint32_t m = 0; m < MESH_COUNT; m++) {
        const Mesh *mesh = &meshes[m];
        for (const Group *group = mesh->groups; group < mesh->groups + mesh->group_count; group++) {
            buffer_u8(&groups, 0); /* flags */
            put_field(&groups, group->name, NAME_BYTES);
            buffer_u16(&groups, group->face_count);
            for (uint32_t f = 0; f < group->face_count; f++) {
                put_triangle(file, mesh, &mesh->faces[group->first_face + f], first_point,
                             group_count);
                buffer_u16(&groups, triangle++);
            }
            buffer_u8(&groups, m);
            group_count++;
        }
        first_point += mesh->point_count;
    }
    buffer_u16(file, group_count);
    buffer_put(file, groups.data, groups.size);
}

static void put_materials(Buffer *file, const Mesh *meshes) {
    static const float GRAYS[] = {0.2F, 1, 0, 0}; /* ambient, diffuse, specular, emissive */
    buffer_u16(file, MESH_COUNT);
    for (const Mesh *mesh = meshes; mesh < meshes + MESH_COUNT; mesh++) {
        put_field(file, mesh->name, NAME_BYTES);
        for (size_t i = 0; i < COUNT_OF(GRAYS); i++) {
            put_vec3(file, (Vec3){GRAYS[i], GRAYS[i], GRAYS[i]});
            buffer_f32(file, 1);
        }
        buffer_f32(file, 0); /* shininess */
        buffer_f32(file, 1); /* opacity */
        buffer_u8(file, 0);  /* mode */
        put_field(file, arena_printf(file->arena, "%s.png", mesh->name), PATH_BYTES);
        put_field(file, "", PATH_BYTES);
    }
}

static void put_joint(Buffer *file, const KeyFrames *keys, int bone) {
    int parent = BONES[bone].parent;
    buffer_u8(file, 0); /* flags */
    put_field(file, BONES[bone].name, NAME_BYTES);
    put_field(file, parent == NO_PARENT ? "" : BONES[parent].name, NAME_BYTES);
    put_vec3(file, (Vec3){0, 0, 0});
    put_vec3(file, bone_offset(bone));
    buffer_i16(file, keys->frame_count);
    buffer_i16(file, keys->frame_count);
    for (int k = 0; k < keys->frame_count; k++) {
        buffer_f32(file, (float)(TIMELINE_FIRST_FRAME + k) / MOTION_FPS);
        put_vec3(file, key_radians(keys, k, bone));
    }
    for (int k = 0; k < keys->frame_count; k++) {
        buffer_f32(file, (float)(TIMELINE_FIRST_FRAME + k) / MOTION_FPS);
        put_vec3(file, key_shift(keys, k, bone));
    }
}

static void put_comments(Buffer *file, const KeyFrames *keys) {
    Buffer text = {.arena = file->arena};
    for (int m = 0; m < MOTION_COUNT; m++) {
        buffer_printf(&text, "Name=%s, Start=%d, End=%d%s\r\n", MOTIONS[m].name, keys->firsts[m],
                      keys->lasts[m], MOTIONS[m].loops ? ", Loop=True" : "");
    }
    buffer_u32(file, COMMENTS_VERSION);
    buffer_u32(file, 0); /* on groups */
    buffer_u32(file, 0); /* on materials */
    buffer_u32(file, 0); /* on joints */
    buffer_u32(file, 1); /* on the model */
    buffer_u32(file, (uint32_t)text.size);
    buffer_put(file, text.data, text.size);
}

static void put_weights(Buffer *file, const Mesh *meshes) {
    buffer_u32(file, WEIGHTS_VERSION);
    for (const Mesh *mesh = meshes; mesh < meshes + MESH_COUNT; mesh++) {
        for (const Point *point = mesh->points; point < mesh->points + mesh->point_count; point++) {
            uint32_t percent = (uint32_t)point->parent_percent;
            buffer_u8(file, percent > 0 ? (uint32_t)BONES[point->bone].parent : NO_JOINT);
            buffer_u8(file, NO_JOINT);
            buffer_u8(file, NO_JOINT);
            buffer_u8(file, 100 - percent);
            buffer_u8(file, percent);
            buffer_u8(file, 0);
            buffer_u32(file, 0); /* free for a game's use */
        }
    }
}

Bytes write_ms3d(Arena *arena, const Mesh *meshes) {
    KeyFrames keys = timeline_keys(arena);
    Buffer file = {.arena = arena};
    buffer_printf(&file, "MS3D000000");
    buffer_u32(&file, MS3D_VERSION);
    put_vertices(&file, meshes);
    put_triangles_and_groups(&file, meshes);
    put_materials(&file, meshes);
    buffer_f32(&file, MOTION_FPS);
    buffer_f32(&file, TIMELINE_FIRST_FRAME); /* the editor's current frame */
    buffer_i32(&file, keys.frame_count);
    buffer_u16(&file, BONE_COUNT);
    for (int bone = 0; bone < BONE_COUNT; bone++) {
        put_joint(&file, &keys, bone);
    }
    put_comments(&file, &keys);
    put_weights(&file, meshes);
    return buffer_bytes(&file);
}
