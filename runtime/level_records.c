/* The records of rooms and of what stands in them. Each struct is one row of a table. */
#include "mbj_level_format.h"

enum { FLIP_GROUPS = 32 }; /* the bits of mbj_level.flips */

mbj_result mbj_get_room(const mbj_level *level, int index, mbj_room *room) {
    mbj_result result = mbj_read_row(level, index, room, MBJ_TABLE_ROOMS);
    room->flip_group %= FLIP_GROUPS;
    return result;
}

mbj_result mbj_get_portal(const mbj_level *level, int index, mbj_portal *portal) {
    return mbj_read_row(level, index, portal, MBJ_TABLE_PORTALS);
}

mbj_result mbj_get_light(const mbj_level *level, int index, mbj_light *light) {
    return mbj_read_row(level, index, light, MBJ_TABLE_LIGHTS);
}

mbj_result mbj_get_static(const mbj_level *level, int index, mbj_static *item) {
    return mbj_read_row(level, index, item, MBJ_TABLE_STATICS);
}

mbj_result mbj_get_placed_static(const mbj_level *level, int index, mbj_placed_static *placed) {
    return mbj_read_row(level, index, placed, MBJ_TABLE_PLACED_STATICS);
}

mbj_result mbj_get_placed_sprite(const mbj_level *level, int index, mbj_placed_sprite *placed) {
    return mbj_read_row(level, index, placed, MBJ_TABLE_PLACED_SPRITES);
}

mbj_result mbj_get_sequence(const mbj_level *level, int index, mbj_sequence *sequence) {
    return mbj_read_row(level, index, sequence, MBJ_TABLE_SEQUENCES);
}

mbj_result mbj_get_entity(const mbj_level *level, int index, mbj_entity *entity) {
    return mbj_read_row(level, index, entity, MBJ_TABLE_ENTITIES);
}

int mbj_shown_room(const mbj_level *level, int room) {
    mbj_room start; /* only as far as its flip group, since every step of a walk asks */
    if (mbj_read_row_start(level, room, &start, MBJ_TABLE_ROOMS, offsetof(mbj_room, flags)) !=
        MBJ_OK) {
        return MBJ_NONE;
    }
    int is_flipped = (int)(level->flips >> start.flip_group % FLIP_GROUPS & 1);
    return is_flipped && start.alternate != MBJ_NONE ? (int)start.alternate : room;
}
