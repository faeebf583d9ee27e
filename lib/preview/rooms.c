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

static void draw(Renderer *renderer, const mbj_drawable *drawable) {
    const ModelInstance *instance = instance_at_start(renderer, drawable->model, drawable->clip);
    if (!instance) {
        draw_sprite(renderer, drawable);
        return;
    }
    Placement placement = {.position = vec3_from_integers(drawable->position),
                           .yaw = (float)(drawable->yaw % YAW_STEPS) * (2 * (float)PI / YAW_STEPS),
                           .lighting = &drawable->lighting};
    instance_draw(renderer, instance, &placement);
}

static void clip_to(Renderer *renderer, const mbj_visible_room *window) {
    int height = renderer->canvas.height;
    renderer->scissor = (Rectangle){window->min[0], height - window->max[1], window->max[0],
                                    height - window->min[1]};
}

static void draw_room(Renderer *renderer, const mbj_level *level, const mbj_visible_room *seen,
                      int eye_room) {
    mbj_room room;
    mbj_get_room(level, seen->shown, &room);
    uint64_t records = (uint64_t)room.placed_statics.count + room.placed_sprites.count +
                       (uint64_t)level->entity_count;
    if (!renderer_spend(renderer, records * WORK_PER_RECORD)) {
        return;
    }
    clip_to(renderer, seen);
    mbj_contents contents;
    mbj_drawable drawable;
    mbj_open_contents(level, seen->room, eye_room, &contents);
    while (mbj_next_drawable(&contents, &drawable) &&
           renderer_spend(renderer, (uint64_t)room.lights.count * WORK_PER_LIGHT)) {
        draw(renderer, &drawable);
    }
}

static int compare_rooms(const void *left, const void *right) {
    const mbj_visible_room *a = left;
    const mbj_visible_room *b = right;
    return a->room - b->room;
}

void rooms_draw(Renderer *renderer, const mbj_level *level, RoomList rooms, int eye_room) {
    canvas_clear(&renderer->canvas);
    qsort(rooms.items, (size_t)rooms.count, sizeof *rooms.items, compare_rooms);
    for (int i = 0; i < rooms.count && !renderer->has_failed; i++) {
        draw_room(renderer, level, &rooms.items[i], eye_room);
    }
    renderer_flush(renderer);
}
