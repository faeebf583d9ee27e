/* One mesh as Quake II MD2, skinned anew for each frame. It has no GL commands, and its normal
 * indices are all zero, as some exporters leave them: the tools derive normals from the faces. */
#include "base/intern.h"
#include "squire/write.h"

enum {
    MD2_VERSION = 8,
    HEADER_BYTES = 68,
    SKIN_NAME_BYTES = 64,
    FRAME_NAME_BYTES = 16,
    FRAME_HEADER_BYTES = 40,
    VERTEX_BYTES = 4,
};

static Vec3 to_md2_axes(Vec3 place) {
    return (Vec3){place.z, place.x, place.y};
}

static void put_frame(Buffer *frames, const Mesh *mesh, const Motion *motion, int frame) {
    Posture posture = motion_posture(motion, frame);
    Vec3 *places = posture_places(frames->arena, &posture, mesh);
    Box box = BOX_EMPTY;
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        places[p] = to_md2_axes(places[p]);
        box = box_add(box, places[p]);
    }
    Vec3 scale = vec3_scale(vec3_sub(box.max, box.min), 1.0F / UINT8_MAX);
    put_vec3(frames, scale);
    put_vec3(frames, box.min);
    put_field(frames, arena_printf(frames->arena, "%s%02d", motion->name, frame + 1),
              FRAME_NAME_BYTES);
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        Vec3 offset = vec3_sub(places[p], box.min);
        for (int axis = 0; axis < 3; axis++) {
            buffer_u8(frames, (uint32_t)lroundf(vec3_axis(offset, axis) / vec3_axis(scale, axis)));
        }
        buffer_u8(frames, 0);
    }
}

/* Returns the number of distinct texture coordinates. */
static uint32_t put_faces(Buffer *triangles, Buffer *texels, const Mesh *mesh) {
    static const int CLOCKWISE[3] = {0, 2, 1};
    Interner seen = {.arena = triangles->arena};
    for (const SquireFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        for (int c = 0; c < 3; c++) {
            buffer_u16(triangles, face->corners[CLOCKWISE[c]].point);
        }
        for (int c = 0; c < 3; c++) {
            FaceCorner corner = face->corners[CLOCKWISE[c]];
            int16_t texel[2] = {corner.column, corner.row};
            bool is_new = false;
            buffer_u16(triangles, intern(&seen, texel, sizeof texel, &is_new));
            if (is_new) {
                buffer_i16(texels, corner.column);
                buffer_i16(texels, corner.row);
            }
        }
    }
    return seen.count;
}

Bytes write_md2(Arena *arena, const Mesh *mesh) {
    Buffer skins = {.arena = arena};
    Buffer texels = {.arena = arena};
    Buffer triangles = {.arena = arena};
    Buffer frames = {.arena = arena};
    Buffer commands = {.arena = arena};
    put_field(&skins, arena_printf(arena, "%s.pcx", mesh->name), SKIN_NAME_BYTES);
    uint32_t texel_count = put_faces(&triangles, &texels, mesh);
    uint32_t frame_count = 0;
    for (const Motion *motion = MOTIONS; motion < MOTIONS + MOTION_COUNT; motion++) {
        for (int frame = 0; frame < motion->frame_count; frame++, frame_count++) {
            put_frame(&frames, mesh, motion, frame);
        }
    }
    buffer_u32(&commands, 0); /* the end of the list */

    Buffer file = {.arena = arena};
    buffer_put(&file, "IDP2", 4);
    buffer_u32(&file, MD2_VERSION);
    buffer_i32(&file, mesh->skin_side);
    buffer_i32(&file, mesh->skin_side);
    buffer_u32(&file, FRAME_HEADER_BYTES + VERTEX_BYTES * mesh->point_count);
    buffer_u32(&file, 1); /* skins */
    buffer_u32(&file, mesh->point_count);
    buffer_u32(&file, texel_count);
    buffer_u32(&file, mesh->face_count);
    buffer_u32(&file, 1); /* words of GL commands */
    buffer_u32(&file, frame_count);

    const Buffer *sections[] = {&skins, &texels, &triangles, &frames, &commands};
    size_t offset = HEADER_BYTES;
    for (size_t s = 0; s < COUNT_OF(sections); s++) {
        buffer_u32(&file, (uint32_t)offset);
        offset += sections[s]->size;
    }
    buffer_u32(&file, (uint32_t)offset);
    for (size_t s = 0; s < COUNT_OF(sections); s++) {
        buffer_put(&file, sections[s]->data, sections[s]->size);
    }
    return buffer_bytes(&file);
}
