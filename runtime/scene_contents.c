/* Lists what stands in a room: its own model, then its statics, its sprites and its entities. */
#include "mbj_private.h"
#include "mbj_scene.h"

enum { NEUTRAL = 128, LIGHT_HEIGHT = 256 }; /* above an entity's feet, where its light is taken */

static const int32_t white[3] = {NEUTRAL, NEUTRAL, NEUTRAL};

/* Tomb Raider 1's. No level file holds a colour for its water. */
static const uint8_t water_color[3] = {58, NEUTRAL, NEUTRAL};

static int is_water(const mbj_level *level, int room) {
    mbj_room shown;
    mbj_get_room(level, mbj_shown_room(level, room), &shown);
    return (shown.flags & MBJ_ROOM_WATER) != 0;
}

static void tint_by_water(const mbj_level *level, int room, int eye_room, mbj_lighting *lighting) {
    if (!is_water(level, room) && !is_water(level, eye_room)) {
        return;
    }
    int32_t *colors[] = {lighting->ambient, lighting->lamp, lighting->tint};
    for (int i = 0; i < 9; i++) {
        int32_t *channel = &colors[i / 3][i % 3];
        *channel = (int32_t)((uint32_t)*channel * water_color[i % 3] / NEUTRAL);
    }
}

/* With nothing to draw yet, and lit evenly. */
static void place(const int32_t position[3], uint32_t yaw, const int32_t tint[3],
                  mbj_drawable *drawable) {
    mbj_clear(drawable, sizeof *drawable);
    drawable->model = drawable->clip = drawable->sprite = MBJ_NONE;
    drawable->yaw = yaw;
    for (int i = 0; i < 3; i++) {
        drawable->position[i] = position[i];
        drawable->lighting.ambient[i] = drawable->lighting.tint[i] = tint[i] & 0xFF;
    }
}

static int shows_something(const mbj_drawable *drawable) {
    return drawable->model != MBJ_NONE || drawable->sprite != MBJ_NONE;
}

int mbj_entity_drawable(const mbj_level *level, const mbj_entity *entity, int eye_room,
                        mbj_drawable *drawable) {
    place(entity->position, entity->yaw, entity->tint, drawable);
    if (entity->flags & MBJ_ENTITY_HIDDEN) {
        return 0;
    }
    mbj_sequence sequence;
    mbj_get_sequence(level, (int)entity->sequence, &sequence);
    if (entity->model != MBJ_NONE) {
        mbj_machine machine;
        mbj_start_machine(level, (int)entity->animation, &machine);
        drawable->model = entity->model;
        drawable->clip = machine.clip;
    } else if (sequence.sprites.count > 0) {
        drawable->sprite = (int32_t)sequence.sprites.first;
    }
    if (!(entity->flags & MBJ_ENTITY_TINTED)) {
        const int32_t *feet = entity->position;
        const int32_t point[3] = {feet[0], mbj_add(feet[1], LIGHT_HEIGHT), feet[2]};
        mbj_light_at(level, (int)entity->room, point, &drawable->lighting);
    }
    tint_by_water(level, (int)entity->room, eye_room, &drawable->lighting);
    return shows_something(drawable);
}

/* 0 is the room's own model; its statics and its sprites follow. */
static int get_scenery(const mbj_level *level, const mbj_room *room, uint32_t index,
                       mbj_drawable *drawable) {
    if (index == 0) {
        const int32_t origin[3] = {0, 0, 0};
        place(origin, 0, white, drawable);
        drawable->model = room->model;
    } else if (index <= room->placed_statics.count) {
        mbj_placed_static placed;
        mbj_static item;
        mbj_get_placed_static(level, (int)(room->placed_statics.first + index - 1), &placed);
        mbj_get_static(level, (int)placed.static_index, &item);
        place(placed.position, placed.yaw, placed.tint, drawable);
        drawable->model = item.model;
    } else {
        mbj_placed_sprite placed;
        index -= 1 + room->placed_statics.count;
        mbj_get_placed_sprite(level, (int)(room->placed_sprites.first + index), &placed);
        place(placed.position, 0, placed.tint, drawable);
        drawable->sprite = placed.sprite;
    }
    return shows_something(drawable);
}

void mbj_open_contents(const mbj_level *level, int room, int eye_room, mbj_contents *contents) {
    mbj_clear(contents, sizeof *contents);
    contents->private_level = level;
    contents->private_room = room;
    contents->private_eye_room = eye_room;
}

int mbj_next_drawable(mbj_contents *contents, mbj_drawable *drawable) {
    const mbj_level *level = contents->private_level;
    int room = contents->private_room, eye_room = contents->private_eye_room;
    mbj_room shown;
    if (mbj_get_room(level, mbj_shown_room(level, room), &shown) != MBJ_OK) {
        return 0;
    }
    uint32_t scenery_count = 1 + shown.placed_statics.count + shown.placed_sprites.count;
    while (contents->private_next < scenery_count) {
        if (get_scenery(level, &shown, contents->private_next++, drawable)) {
            tint_by_water(level, room, eye_room, &drawable->lighting);
            return 1;
        }
    }
    mbj_entity entity;
    while (!contents->skips_entities &&
           mbj_get_entity(level, (int)(contents->private_next - scenery_count), &entity) ==
               MBJ_OK) {
        contents->private_next++;
        if (entity.room == room && mbj_entity_drawable(level, &entity, eye_room, drawable)) {
            return 1;
        }
    }
    return 0;
}

int mbj_all_rooms(const mbj_level *level, int32_t width, int32_t height, mbj_visible_room *rooms) {
    int count = 0;
    mbj_room room;
    for (int r = 0; mbj_get_room(level, r, &room) == MBJ_OK; r++) {
        if (!(room.flags & MBJ_ROOM_ALTERNATE)) {
            mbj_visible_room *whole = &rooms[count++];
            whole->room = r;
            whole->shown = mbj_shown_room(level, r);
            whole->min[0] = whole->min[1] = 0;
            whole->max[0] = width;
            whole->max[1] = height;
        }
    }
    return count;
}
