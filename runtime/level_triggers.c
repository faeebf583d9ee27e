/* What belongs to the floor under a place: its trigger, and the platforms that the trigger names.
 * Sums wrap instead of overflowing. */
#include "mbj_gameplay_format.h"
#include "mbj_private.h"

enum { QUARTER_TURN = 16384, HALF_SECTOR = MBJ_SECTOR_SIZE / 2 };

int mbj_cell_value(const mbj_gameplay *play, int cell, mbj_play_table runs) {
    int value = MBJ_NONE;
    int low = 0;
    int high = cell == MBJ_NONE ? 0 : (int)play->private_tables[runs].count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        mbj_run_row run;
        mbj_read_play_row(play, middle, &run, runs);
        if (run.first_cell <= cell) {
            value = (int)run.value;
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return value;
}

int mbj_trigger_at(const mbj_gameplay *play, int room, int32_t x, int32_t z) {
    return mbj_cell_value(play, mbj_floor_cell(&play->level, room, x, z), MBJ_PLAY_TRIGGER_RUNS);
}

uint32_t mbj_apply_trigger(const mbj_trigger *trigger, uint32_t mask) {
    switch (trigger->operation) {
    case MBJ_MASK_SET:
        return mask | trigger->mask;
    case MBJ_MASK_TOGGLE:
        return mask ^ trigger->mask;
    case MBJ_MASK_CLEAR:
        return mask & ~trigger->mask;
    case MBJ_MASK_CLEAR_ALL:
        return 0;
    default:
        return mask;
    }
}

/* Returns whether an entity has a deck at a place. Decks lie along the grid. */
static int find_platform(const mbj_gameplay *play, int32_t index, int32_t x, int32_t z,
                         mbj_platform *platform) {
    mbj_entity entity;
    mbj_behavior behavior;
    mbj_get_entity(&play->level, (int)index, &entity);
    mbj_get_behavior(play, (int)index, &behavior);
    uint32_t across = (uint32_t)x - (uint32_t)entity.position[0];
    uint32_t along = (uint32_t)z - (uint32_t)entity.position[2];
    for (uint32_t turns = (entity.yaw + QUARTER_TURN / 2) / QUARTER_TURN % 4; turns > 0; turns--) {
        uint32_t turned = 0U - along;
        along = across;
        across = turned;
    }
    const mbj_deck *deck = &behavior.deck;
    uint32_t from_edge = across + HALF_SECTOR;
    if (deck->back == deck->front || from_edge > MBJ_SECTOR_SIZE || (int32_t)along < deck->back ||
        (int32_t)along > deck->front) {
        return 0;
    }
    int32_t fallen = (int32_t)((uint32_t)deck->fall * from_edge) / MBJ_SECTOR_SIZE;
    platform->entity = index;
    platform->role = behavior.role;
    platform->height = mbj_add(entity.position[1], mbj_add(deck->height, -fallen));
    return 1;
}

int mbj_probe_platforms(const mbj_gameplay *play, int room, int32_t x, int32_t z,
                        mbj_platform *platforms, int capacity) {
    mbj_trigger trigger;
    mbj_get_trigger(play, mbj_trigger_at(play, room, x, z), &trigger);
    int count = 0;
    for (uint32_t a = 0; a < trigger.actions.count && count < capacity; a++) {
        mbj_action action;
        mbj_get_action(play, (int)(trigger.actions.first + a), &action);
        if (action.kind == MBJ_ACTION_ENTITY) {
            count += find_platform(play, action.target, x, z, &platforms[count]);
        }
    }
    return count;
}
