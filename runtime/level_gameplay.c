/* Opens the gameplay tables, and reads their records. Each struct is one row of a table. */
#include "mbj_gameplay_format.h"
#include "mbj_private.h"

const uint32_t mbj_play_tags[MBJ_PLAY_TABLE_COUNT] = {
    MBJ_TAG('g', 'p', 's', 'k'), MBJ_TAG('g', 'p', 'b', 'r'), MBJ_TAG('g', 'p', 'b', 'e'),
    MBJ_TAG('g', 'p', 't', 'r'), MBJ_TAG('g', 'p', 'a', 'c'), MBJ_TAG('g', 'p', 't', 'c'),
    MBJ_TAG('g', 'p', 'c', 'a'), MBJ_TAG('g', 'p', 'f', 'l'), MBJ_TAG('g', 'p', 'c', 'i'),
    MBJ_TAG('g', 'p', 's', 'o'), MBJ_TAG('g', 'p', 'a', 'i'), MBJ_TAG('g', 'p', 'n', 'b'),
    MBJ_TAG('g', 'p', 'n', 'l'), MBJ_TAG('g', 'p', 'n', 'z'), MBJ_TAG('g', 'p', 'n', 'c'),
    MBJ_TAG('g', 'p', 'm', 's'), MBJ_TAG('g', 'p', 's', 'p'), MBJ_TAG('g', 'p', 'r', 'e'),
    MBJ_TAG('g', 'p', 'v', 'e'),
};

/* What each table's rows unpack into, in the order of mbj_play_table. */
static const uint8_t play_row_bytes[MBJ_PLAY_TABLE_COUNT] = {
    sizeof(mbj_sky_row),      sizeof(mbj_braid),        sizeof(mbj_behavior),
    sizeof(mbj_trigger),      sizeof(mbj_action),       sizeof(mbj_run_row),
    sizeof(mbj_fixed_camera), sizeof(mbj_flyby_camera), sizeof(mbj_view),
    sizeof(mbj_sound_source), sizeof(mbj_ai_object),    sizeof(mbj_nav_box),
    sizeof(mbj_nav_link),     sizeof(mbj_zones_row),    sizeof(mbj_run_row),
    sizeof(mbj_range),        sizeof(mbj_sphere),       sizeof(mbj_room_effects_row),
    sizeof(mbj_effect_row),
};

static const mbj_reference play_references[] = {
    {MBJ_PLAY_SKY, offsetof(mbj_sky_row, model), MBJ_INDEX, MBJ_PLAY_MODELS},
    {MBJ_PLAY_SKY, offsetof(mbj_sky_row, sprite), MBJ_INDEX, MBJ_PLAY_SPRITES},
    {MBJ_PLAY_BRAID, offsetof(mbj_braid, model), MBJ_INDEX, MBJ_PLAY_MODELS},
    {MBJ_PLAY_BRAID, offsetof(mbj_braid, wearer), MBJ_INDEX, MBJ_PLAY_MODELS},
    {MBJ_PLAY_TRIGGERS, offsetof(mbj_trigger, entity), MBJ_INDEX, MBJ_PLAY_ENTITIES},
    {MBJ_PLAY_TRIGGERS, offsetof(mbj_trigger, actions), MBJ_RANGE, MBJ_PLAY_ACTIONS},
    {MBJ_PLAY_TRIGGER_RUNS, offsetof(mbj_run_row, value), MBJ_INDEX, MBJ_PLAY_TRIGGERS},
    {MBJ_PLAY_FIXED_CAMERAS, offsetof(mbj_fixed_camera, room), MBJ_INDEX, MBJ_PLAY_ROOMS},
    {MBJ_PLAY_FIXED_CAMERAS, offsetof(mbj_fixed_camera, nav_box), MBJ_INDEX, MBJ_PLAY_NAV_BOXES},
    {MBJ_PLAY_FLYBY_CAMERAS, offsetof(mbj_flyby_camera, room), MBJ_INDEX, MBJ_PLAY_ROOMS},
    {MBJ_PLAY_AI_OBJECTS, offsetof(mbj_ai_object, room), MBJ_INDEX, MBJ_PLAY_ROOMS},
    {MBJ_PLAY_NAV_BOXES, offsetof(mbj_nav_box, links), MBJ_RANGE, MBJ_PLAY_NAV_LINKS},
    {MBJ_PLAY_NAV_BOXES, offsetof(mbj_nav_box, private_zones), MBJ_INDEX, MBJ_PLAY_ZONES},
    {MBJ_PLAY_NAV_LINKS, offsetof(mbj_nav_link, box), MBJ_INDEX, MBJ_PLAY_NAV_BOXES},
    {MBJ_PLAY_BOX_RUNS, offsetof(mbj_run_row, value), MBJ_INDEX, MBJ_PLAY_NAV_BOXES},
    {MBJ_PLAY_MODEL_SPHERES, 0, MBJ_RANGE, MBJ_PLAY_SPHERES},
    {MBJ_PLAY_ROOM_EFFECTS, offsetof(mbj_room_effects_row, effects), MBJ_RANGE,
     MBJ_PLAY_VERTEX_EFFECTS},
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
    play->fixed_camera_count = count_of(play, MBJ_PLAY_FIXED_CAMERAS);
    play->flyby_camera_count = count_of(play, MBJ_PLAY_FLYBY_CAMERAS);
    play->cinematic_frame_count = count_of(play, MBJ_PLAY_CINEMATIC_FRAMES);
    play->sound_source_count = count_of(play, MBJ_PLAY_SOUND_SOURCES);
    play->ai_object_count = count_of(play, MBJ_PLAY_AI_OBJECTS);
    play->nav_box_count = count_of(play, MBJ_PLAY_NAV_BOXES);
    play->nav_link_count = count_of(play, MBJ_PLAY_NAV_LINKS);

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
        return play->fixed_camera_count;
    case MBJ_ACTION_FLYBY:
        return play->flyby_camera_count;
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

mbj_result mbj_get_fixed_camera(const mbj_gameplay *play, int index, mbj_fixed_camera *camera) {
    return mbj_read_play_row(play, index, camera, MBJ_PLAY_FIXED_CAMERAS);
}

mbj_result mbj_get_flyby_camera(const mbj_gameplay *play, int index, mbj_flyby_camera *camera) {
    return mbj_read_play_row(play, index, camera, MBJ_PLAY_FLYBY_CAMERAS);
}

mbj_result mbj_get_cinematic_frame(const mbj_gameplay *play, int index, mbj_view *view) {
    return mbj_read_play_row(play, index, view, MBJ_PLAY_CINEMATIC_FRAMES);
}

mbj_result mbj_get_sound_source(const mbj_gameplay *play, int index, mbj_sound_source *source) {
    return mbj_read_play_row(play, index, source, MBJ_PLAY_SOUND_SOURCES);
}

mbj_result mbj_get_ai_object(const mbj_gameplay *play, int index, mbj_ai_object *object) {
    return mbj_read_play_row(play, index, object, MBJ_PLAY_AI_OBJECTS);
}

mbj_result mbj_get_nav_box(const mbj_gameplay *play, int index, mbj_nav_box *box) {
    return mbj_read_play_row(play, index, box, MBJ_PLAY_NAV_BOXES);
}

mbj_result mbj_get_nav_link(const mbj_gameplay *play, int index, mbj_nav_link *link) {
    return mbj_read_play_row(play, index, link, MBJ_PLAY_NAV_LINKS);
}

mbj_result mbj_get_sphere(const mbj_gameplay *play, int model, int joint, mbj_sphere *sphere) {
    mbj_range own;
    mbj_read_play_row(play, model, &own, MBJ_PLAY_MODEL_SPHERES);
    int index = (uint32_t)joint < own.count ? (int)own.first + joint : MBJ_NONE;
    return mbj_read_play_row(play, index, sphere, MBJ_PLAY_SPHERES);
}
