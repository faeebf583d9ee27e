/* Every function of mbj_level.h, following each index and range that one of them gives. */
#include "targets/runtime.h"

enum { MOST_CULLED_ROOMS = 4096, TICKS = 24, EVENTS = 3, GOALS = 4, MOST_PIECE_FRAMES = 700 };

/* The level gives no count for these lists, so a range is checked by asking for its last row. */
static int last_of(mbj_range range) {
    return (int)(range.first + range.count - 1);
}

static void try_contents(Trial *trial, const mbj_level *level, const mbj_room *room) {
    mbj_light light;
    mbj_placed_static placed;
    mbj_placed_sprite sprite;
    REQUIRE(is_within(room->portals, (uint32_t)level->portal_count));
    REQUIRE(!room->lights.count || mbj_get_light(level, last_of(room->lights), &light) == MBJ_OK);
    if (room->placed_statics.count > 0) {
        REQUIRE(mbj_get_placed_static(level, last_of(room->placed_statics), &placed) == MBJ_OK);
        REQUIRE(is_index_or_none(placed.static_index, level->static_count));
    }
    if (room->placed_sprites.count > 0) {
        REQUIRE(mbj_get_placed_sprite(level, last_of(room->placed_sprites), &sprite) == MBJ_OK);
        REQUIRE(is_index_or_none(sprite.sprite, trial->file.sprite_count));
    }
}

static void try_culling(Trial *trial, const mbj_level *level, mbj_camera *camera) {
    uint32_t forward = trial_roll(trial) % 2 * 2;
    camera->axes[0][2 - forward] = MBJ_ROTATION_ONE;
    camera->axes[1][1] = MBJ_ROTATION_ONE;
    camera->axes[2][forward] = trial_roll(trial) % 2 ? MBJ_ROTATION_ONE : -MBJ_ROTATION_ONE;
    camera->fov_degrees = trial_roll(trial) % (180 * MBJ_ONE);
    camera->width = (uint16_t)trial_roll(trial);
    camera->height = (uint16_t)trial_roll(trial);
    mbj_visible_room *rooms = TRIAL_NEW(trial, mbj_visible_room, level->room_count);
    int count = mbj_visible_rooms(level, camera, rooms);
    REQUIRE(is_index(count, level->room_count + 1));
    for (const mbj_visible_room *seen = rooms; seen < rooms + count; seen++) {
        REQUIRE(is_index(seen->room, level->room_count));
        REQUIRE(is_index(seen->shown, level->room_count));
        REQUIRE(seen->min[0] >= 0 && seen->max[0] <= camera->width);
        REQUIRE(seen->min[1] >= 0 && seen->max[1] <= camera->height);
    }
}

static void try_drawables(Trial *trial, const mbj_level *level, int room) {
    mbj_contents contents;
    mbj_drawable drawable;
    mbj_open_contents(level, room, room - 1, &contents);
    contents.skips_entities = level->entity_count > MOST_CULLED_ROOMS;
    for (int i = 0; i < MOST_TRIED_ROWS && mbj_next_drawable(&contents, &drawable); i++) {
        REQUIRE(is_index(drawable.model, trial->file.model_count) ||
                is_index(drawable.sprite, trial->file.sprite_count));
        REQUIRE(is_index(drawable.lighting.ambient[0] + drawable.lighting.lamp[0], UINT8_MAX + 1));
    }
}

static void try_room(Trial *trial, const mbj_level *level, int index) {
    mbj_room room;
    bool is_room = mbj_get_room(level, index, &room) == MBJ_OK;
    REQUIRE(is_room == is_index(index, level->room_count));
    REQUIRE(is_index_or_none(room.model, trial->file.model_count));
    REQUIRE(is_index_or_none(room.alternate, level->room_count));
    REQUIRE(!is_room || is_index(mbj_shown_room(level, index), level->room_count));
    try_contents(trial, level, &room);
    try_drawables(trial, level, index);

    mbj_camera camera = {.room = index};
    for (int axis = 0; axis < 3; axis++) {
        uint32_t least = (uint32_t)room.bounds.min[axis];
        uint32_t span = (uint32_t)room.bounds.max[axis] - least;
        camera.position[axis] = (int32_t)(least + trial_roll(trial) % (span | 1));
    }
    int found = mbj_track_room(level, index, camera.position);
    REQUIRE(is_room ? is_index(found, level->room_count) : found == MBJ_NONE);
    mbj_heights heights;
    mbj_probe_heights(level, index, camera.position[0], camera.position[2], &heights);
    mbj_probe_heights(level, index, (int32_t)trial_roll(trial), INT32_MIN, &heights);
    if (level->room_count <= MOST_CULLED_ROOMS) {
        try_culling(trial, level, &camera);
    }
}

static void try_rows(Trial *trial, const mbj_level *level, int index) {
    const mbj_file *file = &trial->file;
    mbj_portal portal;
    mbj_get_portal(level, index, &portal);
    REQUIRE(is_index_or_none(portal.room, level->room_count));
    mbj_static item;
    mbj_get_static(level, index, &item);
    REQUIRE(is_index_or_none(item.model, file->model_count));
    mbj_sequence sequence;
    mbj_get_sequence(level, index, &sequence);
    REQUIRE(is_within(sequence.sprites, (uint32_t)file->sprite_count));
    mbj_entity entity;
    mbj_get_entity(level, index, &entity);
    REQUIRE(is_index_or_none(entity.model, file->model_count));
    REQUIRE(is_index_or_none(entity.animation, level->animation_count));
    REQUIRE(is_index_or_none(entity.sequence, level->sequence_count));
    REQUIRE(is_index_or_none(entity.room, level->room_count));
    mbj_sound sound;
    mbj_get_sound(level, index, &sound);
    REQUIRE(is_within(sound.wavs, (uint32_t)level->wav_count));
}

static void try_sample(Trial *trial, const mbj_level *level, int index) {
    uint32_t size;
    const uint8_t *wav = mbj_get_wav(level, index, &size);
    touch_bytes(wav, size);
    REQUIRE(!wav || memcmp(wav, "RIFF", 4) == 0);
    mbj_audio audio;
    mbj_open_audio(level, index, &audio);
    touch_bytes(audio.data, audio.size);
    REQUIRE(audio.channel_count <= 2);
    uint32_t piece = trial_roll(trial) % MOST_PIECE_FRAMES + 1;
    int16_t *pcm = TRIAL_NEW(trial, int16_t, piece * audio.channel_count);
    uint32_t total = 0;
    for (uint32_t count = piece; count == piece; total += count) {
        count = mbj_decode_audio(&audio, pcm, piece);
    }
    REQUIRE(total == audio.frame_count);
}

static void try_machine(Trial *trial, const mbj_level *level, int animation) {
    mbj_machine machine;
    mbj_start_machine(level, animation, &machine);
    const mbj_model *model = trial_load(trial, machine.model);
    mbj_event *events = TRIAL_NEW(trial, mbj_event, EVENTS);
    for (int tick = 0; tick < TICKS; tick++) {
        machine.goal = (int32_t)(trial_roll(trial) % GOALS);
        REQUIRE(is_index(mbj_tick_machine(level, &machine, events, EVENTS), EVENTS + 1));
        REQUIRE(is_index_or_none(machine.animation, level->animation_count));
        REQUIRE(is_index_or_none(machine.model, trial->file.model_count));
        mbj_machine_frame(&machine, trial_roll(trial) % (2 * MBJ_ONE));
    }
    int found = mbj_find_animation(level, machine.model, machine.clip);
    REQUIRE(is_index_or_none(found, level->animation_count));
    if (model) {
        mbj_sample_machine(model, &machine, trial_roll(trial) % (2 * MBJ_ONE),
                           TRIAL_NEW(trial, mbj_transform, model->joint_count),
                           TRIAL_NEW(trial, mbj_transform, model->joint_count));
    }
}

/* Any two models may be a braid and its wearer. */
static void try_braid(Trial *trial) {
    const mbj_model *wearer = trial_load(trial, (int)(trial_roll(trial) % MOST_TRIED));
    const mbj_model *model = trial_load(trial, (int)(trial_roll(trial) % MOST_TRIED));
    mbj_braid braid = {.joint = (int32_t)(trial_roll(trial) % 4),
                       .offset = {(int32_t)trial_roll(trial), INT32_MIN, 1}};
    if (wearer && model) {
        mbj_hang_braid(&braid, wearer, TRIAL_NEW(trial, mbj_matrix, wearer->joint_count), model,
                       TRIAL_NEW(trial, mbj_matrix, model->joint_count));
    }
}

void trial_level(Trial *trial) {
    mbj_level level;
    bool is_open = mbj_open_level(&trial->file, &level) == MBJ_OK;
    level.flips = trial_roll(trial);
    for (int i = -1; is_tried(i, level.room_count, MOST_TRIED); i++) {
        try_room(trial, &level, i);
    }
    for (int i = -1; i < (is_open ? MOST_TRIED_ROWS : 1); i++) {
        try_rows(trial, &level, i);
    }
    for (int i = -1; is_tried(i, level.wav_count, MOST_TRIED); i++) {
        try_sample(trial, &level, i);
    }
    for (int i = -1; is_tried(i, level.animation_count, MOST_TRIED); i++) {
        try_machine(trial, &level, i);
    }
    try_braid(trial);
}
