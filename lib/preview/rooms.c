/* Draws each room and what stands in it, within the rectangle through which it is seen. Rooms go
 * in the order of their numbers, so that culling cannot change which of two equal depths wins. */
#include "preview/rooms.h"

#include "preview/instance.h"

#include <stdlib.h>

enum { YAW_STEPS = 65536, WORK_PER_RECORD = 8, WORK_PER_LIGHT = 16 };

static const float SPRITE_CUTOFF = 0.5F;

static void draw_sprite(Renderer *renderer, const mbj_drawable *drawable) {
    /* Counter-clockwise from the top left, as indices into left, top, right and bottom. */
    static const int SIDES[4][2] = {{0, 1}, {0, 3}, {2, 3}, {2, 1}};
    mbj_sprite sprite;
    if (mbj_get_sprite(renderer->file, drawable->sprite, &sprite) != MBJ_OK) {
        return;
    }
    DrawState state =
        renderer_draw_state(renderer, sprite.texture, MBJ_BLEND_CUTOUT, SPRITE_CUTOFF);
    if (!state.texture) {
        return; /* its shape is in its texture */
    }
    Affine view = camera_view(&renderer->canvas.camera, vec3_from_integers(drawable->position), 0);
    Vec3 tint = color_from_integers(drawable->lighting.tint);
    Vertex corners[4];
    for (int c = 0; c < 4; c++) {
        int x = SIDES[c][0];
        int y = SIDES[c][1];
        Vec3 offset = {(float)sprite.edges[x], (float)sprite.edges[y], 0};
        corners[c] = (Vertex){vec3_add(view.translation, offset),
                              {tint.x, tint.y, tint.z, 1, (float)sprite.uv[x] / MBJ_ONE,
                               (float)sprite.uv[y] / MBJ_ONE}};
    }
    renderer_quad(renderer, &state, corners);
}

static void draw_braid(Renderer *renderer, const mbj_braid *braid, const ModelInstance *wearer,
                       const Placement *placement) {
    const ModelInstance *instance = instance_at_start(renderer, braid->model, MBJ_NONE);
    if (!instance || instance == wearer) {
        return;
    }
    const mbj_model *model = instance->model;
    if (mbj_hang_braid(braid, wearer->model, wearer->matrices, model, instance->matrices)) {
        mbj_joint_palette(model, instance->matrices, instance->matrices);
        mbj_skin_vertices(model, instance->matrices, instance->pose->lod, instance->pose);
        instance_draw(renderer, instance, placement);
    }
}

static void draw(Renderer *renderer, const mbj_gameplay *play, const mbj_drawable *drawable) {
    const ModelInstance *instance = instance_at_start(renderer, drawable->model, drawable->clip);
    if (!instance) {
        draw_sprite(renderer, drawable);
        return;
    }
    Placement placement = {.position = vec3_from_integers(drawable->position),
                           .yaw = (float)(drawable->yaw % YAW_STEPS) * (2 * (float)PI / YAW_STEPS),
                           .lighting = &drawable->lighting};
    instance_draw(renderer, instance, &placement);
    mbj_braid braid;
    mbj_get_braid(play, &braid);
    if (braid.wearer == drawable->model) {
        draw_braid(renderer, &braid, instance, &placement);
    }
}

static void clip_to(Renderer *renderer, const int32_t min[2], const int32_t max[2]) {
    int height = renderer->canvas.height;
    renderer->scissor = (Rectangle){min[0], height - max[1], max[0], height - min[1]};
}

static void draw_clouds(Renderer *renderer, const mbj_sky *sky) {
    static const float UVS[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}}; /* seen from below */
    DrawState state = renderer_draw_state(renderer, sky->cloud_texture, MBJ_BLEND_OPAQUE, 0);
    const Camera *camera = &renderer->canvas.camera;
    Affine view = camera_view(camera, camera->eye, 0);
    Vec3 tint = color_from_integers(sky->horizon.lighting.tint);
    for (int tile = 0; tile < sky->cloud_count && state.texture; tile++) {
        int32_t least[3];
        mbj_cloud_corner(tile, least);
        Vertex corners[4];
        for (int c = 0; c < 4; c++) {
            Vec3 offset = vec3_scale((Vec3){UVS[c][0], 0, UVS[c][1]}, (float)sky->cloud_side);
            corners[c] = (Vertex){affine_apply(&view, vec3_add(vec3_from_integers(least), offset)),
                                  {tint.x, tint.y, tint.z, 1, UVS[c][0], UVS[c][1]}};
        }
        renderer_quad(renderer, &state, corners);
    }
}

static void draw_sky(Renderer *renderer, const mbj_sky *sky) {
    clip_to(renderer, sky->min, sky->max);
    draw_clouds(renderer, sky);
    canvas_clear_depths(&renderer->canvas);
    const mbj_drawable *horizon = &sky->horizon;
    const ModelInstance *instance = instance_at_start(renderer, horizon->model, horizon->clip);
    if (instance) {
        Vec3 root = instance->model->joint_count > 0 ? instance_joint(renderer, instance, 0)
                                                     : (Vec3){0, 0, 0};
        Placement placement = {.position = vec3_sub(renderer->canvas.camera.eye, root),
                               .lighting = &horizon->lighting};
        instance_draw(renderer, instance, &placement);
    }
    renderer_flush(renderer);
    canvas_clear_depths(&renderer->canvas);
}

static void draw_room(Renderer *renderer, const mbj_gameplay *play, const mbj_visible_room *seen,
                      int eye_room) {
    const mbj_level *level = &play->level;
    mbj_room room;
    mbj_get_room(level, seen->shown, &room);
    uint64_t records = (uint64_t)room.placed_statics.count + room.placed_sprites.count +
                       (uint64_t)level->entity_count;
    if (!renderer_spend(renderer, records * WORK_PER_RECORD)) {
        return;
    }
    clip_to(renderer, seen->min, seen->max);
    mbj_contents contents;
    mbj_drawable drawable;
    mbj_open_contents(level, seen->room, eye_room, &contents);
    while (mbj_next_drawable(&contents, &drawable) &&
           renderer_spend(renderer, (uint64_t)room.lights.count * WORK_PER_LIGHT)) {
        draw(renderer, play, &drawable);
    }
}

static int compare_rooms(const void *left, const void *right) {
    const mbj_visible_room *a = left;
    const mbj_visible_room *b = right;
    return a->room - b->room;
}

void rooms_draw(Renderer *renderer, const mbj_gameplay *play, RoomList rooms,
                const mbj_camera *camera) {
    canvas_clear(&renderer->canvas);
    mbj_sky sky;
    if (camera->room != MBJ_NONE && mbj_find_sky(play, camera, rooms.items, rooms.count, &sky)) {
        draw_sky(renderer, &sky);
    }
    qsort(rooms.items, (size_t)rooms.count, sizeof *rooms.items, compare_rooms);
    for (int i = 0; i < rooms.count && !renderer->has_failed; i++) {
        draw_room(renderer, play, &rooms.items[i], camera->room);
    }
    renderer_flush(renderer);
}
