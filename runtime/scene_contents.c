/* Lists what a picture holds: the sky, and each room's own model, statics, sprites and entities. */
#include "mbj_private.h"
#include "mbj_scene.h"

enum { NEUTRAL = 128, LIGHT_HEIGHT = 256 }; /* above an entity's feet, where its light is taken */

/* The games' plane of clouds, which is continued here nearly to the horizon. */
enum { CLOUD_HEIGHT = 1536, CLOUD_SIDE = 9728, CLOUDS_ACROSS = 5 };

static const int32_t white[3] = {NEUTRAL, NEUTRAL, NEUTRAL};

/* Tomb Raider 1's. No level file holds a colour for its water. */
static const uint8_t water_color[3] = {58, NEUTRAL, NEUTRAL};

static uint32_t shown_flags(const mbj_level *level, int room) {
    mbj_room shown;
    mbj_get_room(level, mbj_shown_room(level, room), &shown);
    return shown.flags;
}

static void tint_by_water(const mbj_level *level, int room, int eye_room, mbj_lighting *lighting) {
    if (!((shown_flags(level, room) | shown_flags(level, eye_room)) & MBJ_ROOM_WATER)) {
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
    if (entity->flags & (MBJ_ENTITY_HIDDEN | MBJ_ENTITY_MARKER)) {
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

int mbj_find_sky(const mbj_gameplay *play, const mbj_camera *camera, const mbj_visible_room *rooms,
                 int room_count, mbj_sky *sky) {
    sky->min[0] = sky->min[1] = INT32_MAX;
    sky->max[0] = sky->max[1] = INT32_MIN;
    for (const mbj_visible_room *seen = rooms; seen < rooms + room_count; seen++) {
        int is_open = (shown_flags(&play->level, seen->room) & MBJ_ROOM_SKY) != 0;
        for (int i = 0; i < 2 && is_open; i++) {
            sky->min[i] = seen->min[i] < sky->min[i] ? seen->min[i] : sky->min[i];
            sky->max[i] = seen->max[i] > sky->max[i] ? seen->max[i] : sky->max[i];
        }
    }
    place(camera->position, 0, white, &sky->horizon);
    tint_by_water(&play->level, camera->room, camera->room, &sky->horizon.lighting);
    sky->horizon.model = play->sky_model;
    sky->horizon.clip = 0;
    sky->cloud_count = play->sky_texture == MBJ_NONE ? 0 : CLOUDS_ACROSS * CLOUDS_ACROSS;
    sky->cloud_texture = play->sky_texture;
    sky->cloud_side = CLOUD_SIDE;
    return sky->min[0] <= sky->max[0] && (sky->cloud_count > 0 || play->sky_model != MBJ_NONE);
}

void mbj_cloud_corner(int index, int32_t corner[3]) {
    corner[0] = index % CLOUDS_ACROSS * CLOUD_SIDE - CLOUDS_ACROSS * CLOUD_SIDE / 2;
    corner[1] = CLOUD_HEIGHT;
    corner[2] = index / CLOUDS_ACROSS % CLOUDS_ACROSS * CLOUD_SIDE - CLOUDS_ACROSS * CLOUD_SIDE / 2;
}
