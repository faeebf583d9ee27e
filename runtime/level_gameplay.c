/* Opens the gameplay tables, and reads their records. Each struct is one row of a table. */
#include "mbj_gameplay_format.h"
#include "mbj_private.h"

const uint32_t mbj_play_tags[MBJ_PLAY_TABLE_COUNT] = {
    MBJ_TAG('g', 'p', 's', 'k'), MBJ_TAG('g', 'p', 'b', 'r'), MBJ_TAG('g', 'p', 'b', 'e'),
    MBJ_TAG('g', 'p', 't', 'r'), MBJ_TAG('g', 'p', 'a', 'c'), MBJ_TAG('g', 'p', 't', 'c'),
};

/* What each table's rows unpack into, in the order of mbj_play_table. */
static const uint8_t play_row_bytes[MBJ_PLAY_TABLE_COUNT] = {
    sizeof(mbj_sky_row), sizeof(mbj_braid),  sizeof(mbj_behavior),
    sizeof(mbj_trigger), sizeof(mbj_action), sizeof(mbj_run_row),
};

static const mbj_reference play_references[] = {
    {MBJ_PLAY_SKY, offsetof(mbj_sky_row, model), MBJ_INDEX, MBJ_PLAY_MODELS},
    {MBJ_PLAY_SKY, offsetof(mbj_sky_row, sprite), MBJ_INDEX, MBJ_PLAY_SPRITES},
    {MBJ_PLAY_BRAID, offsetof(mbj_braid, model), MBJ_INDEX, MBJ_PLAY_MODELS},
    {MBJ_PLAY_BRAID, offsetof(mbj_braid, wearer), MBJ_INDEX, MBJ_PLAY_MODELS},
    {MBJ_PLAY_TRIGGERS, offsetof(mbj_trigger, entity), MBJ_INDEX, MBJ_PLAY_ENTITIES},
    {MBJ_PLAY_TRIGGERS, offsetof(mbj_trigger, actions), MBJ_RANGE, MBJ_PLAY_ACTIONS},
    {MBJ_PLAY_TRIGGER_RUNS, offsetof(mbj_run_row, value), MBJ_INDEX, MBJ_PLAY_TRIGGERS},
    {MBJ_PLAY_TABLE_COUNT, 0, 0, 0}};

mbj_result mbj_read_play_row(const mbj_gameplay *play, int index, void *row, mbj_play_table table) {
    return mbj_read_fields(play->private_tables, index, row, table, play_row_bytes[table],
                           play_references);
}

static int count_of(const mbj_gameplay *play, mbj_play_table table) {
    return (int)play->private_tables[table].count;
}

/* Sets the public fields, and the lengths of the lists outside these tables. */
static void publish(const mbj_file *file, mbj_gameplay *play) {
    play->private_tables[MBJ_PLAY_MODELS].count = (uint32_t)file->model_count;
    play->private_tables[MBJ_PLAY_SPRITES].count = (uint32_t)file->sprite_count;
    play->private_tables[MBJ_PLAY_ROOMS].count = (uint32_t)play->level.room_count;
    play->private_tables[MBJ_PLAY_ENTITIES].count = (uint32_t)play->level.entity_count;
    play->trigger_count = count_of(play, MBJ_PLAY_TRIGGERS);
    play->action_count = count_of(play, MBJ_PLAY_ACTIONS);

    mbj_sky_row sky;
    mbj_sprite clouds;
    mbj_read_play_row(play, 0, &sky, MBJ_PLAY_SKY);
    play->sky_model = (int)sky.model;
    play->sky_texture =
        mbj_get_sprite(file, (int)sky.sprite, &clouds) == MBJ_OK ? clouds.texture : MBJ_NONE;
}

mbj_result mbj_open_gameplay(const mbj_file *file, mbj_gameplay *play) {
    mbj_clear(play, sizeof *play);
    mbj_result result = mbj_open_level(file, &play->level);
    for (int t = 0; t < MBJ_PLAY_TABLE_COUNT && result == MBJ_OK; t++) {
        result = mbj_open_table(file, mbj_play_tags[t], &play->private_tables[t]);
    }
    if (result != MBJ_OK) {
        mbj_clear(play, sizeof *play);
    }
    publish(file, play);
    return result;
}

mbj_result mbj_get_behavior(const mbj_gameplay *play, int entity, mbj_behavior *behavior) {
    return mbj_read_play_row(play, entity, behavior, MBJ_PLAY_BEHAVIORS);
}

mbj_result mbj_get_braid(const mbj_gameplay *play, mbj_braid *braid) {
    return mbj_read_play_row(play, 0, braid, MBJ_PLAY_BRAID);
}

mbj_result mbj_get_trigger(const mbj_gameplay *play, int index, mbj_trigger *trigger) {
    return mbj_read_play_row(play, index, trigger, MBJ_PLAY_TRIGGERS);
}

/* The length of the list that an action's target is in, or MBJ_NONE if it is just a number. */
static int count_targets(const mbj_gameplay *play, int32_t kind) {
    switch (kind) {
    case MBJ_ACTION_ENTITY:
    case MBJ_ACTION_LOOK_AT:
        return play->level.entity_count;
    case MBJ_ACTION_CAMERA:
    case MBJ_ACTION_SINK:
    case MBJ_ACTION_FLYBY:
        return 0;
    default:
        return MBJ_NONE;
    }
}

mbj_result mbj_get_action(const mbj_gameplay *play, int index, mbj_action *action) {
    mbj_result result = mbj_read_play_row(play, index, action, MBJ_PLAY_ACTIONS);
    int count = count_targets(play, action->kind);
    if (result != MBJ_OK || (count != MBJ_NONE && !mbj_is_index((int)action->target, count))) {
        action->target = MBJ_NONE;
    }
    return result;
}
