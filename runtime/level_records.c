/* The records of rooms and of what stands in them. Each struct is one row of a table. */
#include "mbj_level_format.h"

mbj_result mbj_get_room(const mbj_level *level, int index, mbj_room *room) {
    return mbj_read_row(level, MBJ_TABLE_ROOMS, index, room, sizeof *room);
}

mbj_result mbj_get_portal(const mbj_level *level, int index, mbj_portal *portal) {
    return mbj_read_row(level, MBJ_TABLE_PORTALS, index, portal, sizeof *portal);
}

mbj_result mbj_get_light(const mbj_level *level, int index, mbj_light *light) {
    return mbj_read_row(level, MBJ_TABLE_LIGHTS, index, light, sizeof *light);
}

mbj_result mbj_get_static(const mbj_level *level, int index, mbj_static *item) {
    return mbj_read_row(level, MBJ_TABLE_STATICS, index, item, sizeof *item);
}

mbj_result mbj_get_placed_static(const mbj_level *level, int index, mbj_placed_static *placed) {
    return mbj_read_row(level, MBJ_TABLE_PLACED_STATICS, index, placed, sizeof *placed);
}

mbj_result mbj_get_placed_sprite(const mbj_level *level, int index, mbj_placed_sprite *placed) {
    return mbj_read_row(level, MBJ_TABLE_PLACED_SPRITES, index, placed, sizeof *placed);
}

mbj_result mbj_get_sequence(const mbj_level *level, int index, mbj_sequence *sequence) {
    return mbj_read_row(level, MBJ_TABLE_SEQUENCES, index, sequence, sizeof *sequence);
}

mbj_result mbj_get_entity(const mbj_level *level, int index, mbj_entity *entity) {
    return mbj_read_row(level, MBJ_TABLE_ENTITIES, index, entity, sizeof *entity);
}

int mbj_shown_room(const mbj_level *level, int room) {
    struct {
        int32_t model, alternate;
        uint32_t flip_group;
    } start; /* of an mbj_room */
    if (mbj_read_row(level, MBJ_TABLE_ROOMS, room, &start, sizeof start) != MBJ_OK) {
        return MBJ_NONE;
    }
    int is_flipped = (int)(level->flips >> start.flip_group % 32 & 1);
    return is_flipped && start.alternate != MBJ_NONE ? (int)start.alternate : room;
}
