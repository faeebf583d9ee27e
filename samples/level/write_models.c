/* Meshes, animations, objects and statics. */
#include "sample_level/write.h"

#include <math.h>

enum { NORMAL_LENGTH = 16300, BOX_BYTES = 12, KEY_HEADER_WORDS = 9 };

uint32_t put_faces(Buffer *out, const PlanSurface *surface, uint32_t corner_count,
                   FaceChoice choice, bool has_effects) {
    uint32_t count = 0;
    for (uint32_t f = 0; f < surface->faces.count; f++) {
        const PlanFace *face = &surface->faces.items[f];
        FaceChoice kind = face->color > 0 ? FACES_PLAIN : FACES_TEXTURED;
        if (face->corner_count != corner_count || (choice != FACES_ALL && choice != kind)) {
            continue;
        }
        for (uint32_t c = 0; c < corner_count; c++) {
            buffer_u16(out, face->vertices[c]);
        }
        buffer_u16(out, choice == FACES_PLAIN ? face->color * 0x0101 : face->texture);
        if (has_effects) {
            buffer_u16(out, face->effects);
        }
        count++;
    }
    return count;
}

void put_face_lists(Buffer *out, const PlanSurface *surface, FaceChoice choice, bool has_effects) {
    for (uint32_t corner_count = 4; corner_count >= 3; corner_count--) {
        Buffer faces = {.arena = out->arena};
        buffer_u16(out, put_faces(&faces, surface, corner_count, choice, has_effects));
        buffer_put(out, faces.data, faces.size);
    }
}

/* A box's normals point out through its corners. */
static PlanPoint corner_normal(uint32_t vertex) {
    int32_t part = (int32_t)(NORMAL_LENGTH / sqrt(3));
    return (PlanPoint){vertex & 1 ? part : -part, vertex & 2 ? part : -part,
                       vertex & 4 ? part : -part};
}

/* Around a box, whose first and last vertices are opposite corners. */
static void put_sphere(Buffer *out, const PlanSurface *surface) {
    PlanPoint a = surface->vertices.items[0].at;
    PlanPoint b = surface->vertices.items[surface->vertices.count > 7 ? 7 : 0].at;
    put_point16(out, (PlanPoint){(a.x + b.x) / 2, (a.y + b.y) / 2, (a.z + b.z) / 2});
    buffer_u32(out, (uint32_t)ceil(hypot(hypot(b.x - a.x, b.y - a.y), b.z - a.z) / 2));
}

static void put_mesh(Buffer *out, const PlanMesh *mesh, int game) {
    const PlanSurface *surface = &mesh->surface;
    int32_t count = (int32_t)surface->vertices.count;
    put_sphere(out, surface);
    buffer_i16(out, count);
    for (uint32_t v = 0; v < surface->vertices.count; v++) {
        put_point16(out, surface->vertices.items[v].at);
    }
    buffer_i16(out, mesh->lighting == MESH_SHADES ? -count : count);
    for (uint32_t v = 0; v < surface->vertices.count; v++) {
        if (mesh->lighting == MESH_SHADES) {
            buffer_u16(out, surface->vertices.items[v].shade);
        } else {
            put_point16(out, mesh->lighting == MESH_NORMALS ? corner_normal(v) : (PlanPoint){0});
        }
    }
    put_face_lists(out, surface, game >= 4 ? FACES_ALL : FACES_TEXTURED, game >= 4);
    if (game <= 3) {
        put_face_lists(out, surface, FACES_PLAIN, false);
    }
    buffer_align(out, 4);
}

static void put_meshes(Buffer *out, const Plan *plan, int game) {
    Buffer data = {.arena = out->arena};
    uint32_t offsets[COUNT_OF(plan->meshes.items)] = {0};
    for (uint32_t m = 0; m < plan->meshes.count; m++) {
        offsets[m] = (uint32_t)data.size;
        put_mesh(&data, &plan->meshes.items[m], game);
    }
    put_sized(out, &data, 2);
    buffer_u32(out, plan->mesh_pointers.count);
    for (uint32_t p = 0; p < plan->mesh_pointers.count; p++) {
        uint32_t mesh = plan->mesh_pointers.items[p];
        buffer_u32(out, mesh < plan->meshes.count ? offsets[mesh] : (uint32_t)data.size);
    }
}

static void put_rotation(Buffer *out, PlanPoint angles, int game) {
    uint32_t x = (uint32_t)angles.x & 4095, y = (uint32_t)angles.y & 4095;
    uint32_t z = (uint32_t)angles.z & 4095;
    uint32_t packed = x / 4 << 20 | y / 4 << 10 | z / 4;
    if (game == 1) {
        buffer_u32(out, packed);
    } else if ((x > 0) + (y > 0) + (z > 0) == 1) {
        uint32_t axis = x > 0 ? 1 : (y > 0 ? 2 : 3);
        buffer_u16(out, axis << 14 | (x + y + z) / (game >= 4 ? 1 : 4));
    } else {
        buffer_u16(out, packed >> 16);
        buffer_u16(out, packed);
    }
}

static void put_keys(Buffer *frames, const PlanAnimation *animation, size_t stride, int game) {
    for (uint32_t k = 0; k < animation->keys.count; k++) {
        size_t end = frames->size + 2 * stride;
        buffer_grow(frames, BOX_BYTES);
        put_point16(frames, animation->keys.items[k].root);
        if (game == 1) {
            buffer_u16(frames, animation->joint_count);
        }
        for (uint32_t j = 0; j < animation->joint_count; j++) {
            put_rotation(frames, animation->keys.items[k].angles[j], game);
        }
        put_filler(frames, end - frames->size);
    }
}

static void put_animation(Buffer *out, Buffer *frames, const PlanAnimation *animation, int game) {
    uint32_t stride = KEY_HEADER_WORDS + (game == 1 ? 1U : 0U) + 2 * animation->joint_count;
    buffer_u32(out, (uint32_t)frames->size);
    put_keys(frames, animation, stride, game);
    buffer_u8(out, animation->rate);
    buffer_u8(out, game == 1 || animation->joint_count == 0 ? 0 : stride);
    buffer_u16(out, animation->state);
    buffer_i32(out, animation->speed);
    buffer_i32(out, animation->acceleration);
    if (game >= 4) {
        buffer_i32(out, animation->sideways);
        buffer_i32(out, 0);
    }
    const uint32_t words[] = {animation->first,         animation->last,
                              animation->next,          animation->next_frame,
                              animation->change_count,  animation->first_change,
                              animation->command_count, animation->first_command};
    for (size_t w = 0; w < COUNT_OF(words); w++) {
        buffer_u16(out, words[w]);
    }
}

static void put_changes(Buffer *out, const Plan *plan) {
    buffer_u32(out, plan->changes.count);
    for (uint32_t c = 0; c < plan->changes.count; c++) {
        buffer_u16(out, plan->changes.items[c].state);
        buffer_u16(out, plan->changes.items[c].dispatch_count);
        buffer_u16(out, plan->changes.items[c].first_dispatch);
    }
    buffer_u32(out, plan->dispatches.count);
    for (uint32_t d = 0; d < plan->dispatches.count; d++) {
        buffer_u16(out, plan->dispatches.items[d].low);
        buffer_u16(out, plan->dispatches.items[d].high);
        buffer_u16(out, plan->dispatches.items[d].animation);
        buffer_u16(out, plan->dispatches.items[d].frame);
    }
}

static void put_objects(Buffer *out, const Plan *plan, int game) {
    buffer_u32(out, plan->objects.count);
    for (uint32_t o = 0; o < plan->objects.count; o++) {
        const PlanObject *object = &plan->objects.items[o];
        buffer_u32(out, object->id);
        buffer_u16(out, object->mesh_count);
        buffer_u16(out, object->first_mesh);
        buffer_u32(out, 4 * object->first_node);
        buffer_u32(out, 0); /* its first keyframe */
        buffer_u16(out, object->first_animation);
        put_filler(out, game == 5 ? 2 : 0);
    }
    buffer_u32(out, plan->statics.count);
    for (uint32_t s = 0; s < plan->statics.count; s++) {
        const PlanStatic *item = &plan->statics.items[s];
        buffer_u32(out, item->id);
        buffer_u16(out, item->mesh);
        for (int32_t inset = 0; inset <= 1; inset++) { /* for visibility, then collision */
            put_point16(out, (PlanPoint){item->min.x + inset, item->max.x, item->min.y});
            put_point16(out, (PlanPoint){item->max.y, item->min.z, item->max.z});
        }
        buffer_u16(out, item->flags);
    }
}

void put_models(Buffer *out, const Plan *plan, int game) {
    put_meshes(out, plan, game);
    Buffer frames = {.arena = out->arena};
    buffer_u32(out, plan->animations.count);
    for (uint32_t a = 0; a < plan->animations.count; a++) {
        put_animation(out, &frames, &plan->animations.items[a], game);
    }
    put_changes(out, plan);
    put_words(out, plan->commands.items, plan->commands.count);
    buffer_u32(out, 4 * plan->nodes.count);
    for (uint32_t n = 0; n < plan->nodes.count; n++) {
        buffer_u32(out, plan->nodes.items[n].flags);
        put_point32(out, plan->nodes.items[n].offset);
    }
    put_sized(out, &frames, 2);
    put_objects(out, plan, game);
}
