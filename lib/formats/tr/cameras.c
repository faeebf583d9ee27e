/* Fixed cameras and sinks, flybys and cinematic frames. Until here, an action's target is the
 * source's number for a camera or a sequence. A selection keeps what its actions name. */
#include "formats/tr/axes.h"
#include "formats/tr/reader.h"

enum { KEEPS_VIEW = 1, SEQUENCE_AT = 24, SEQUENCES = 256, ORDERS = 256 };

/* Only the actions tell a camera from a sink. One that none names has no effect, and is a camera.
 */
static LevelFixedCamera read_fixed_camera(TrReader *reader, uint32_t index, bool is_view,
                                          bool is_sink) {
    Cursor record = tr_record(&reader->file->cameras, index);
    LevelFixedCamera camera = {.position = tr_read_point(&record), .room = NONE, .box = NONE};
    uint32_t room_or_strength = cursor_u16(&record);
    uint32_t flags_or_box = cursor_u16(&record);
    reader->place = (TrPlace){"camera", index};
    if (is_sink) {
        camera.flags = CAMERA_SINK;
        camera.strength = (int16_t)room_or_strength;
        camera.box = tr_kept_box(reader, flags_or_box);
    }
    if (is_view || (!is_sink && room_or_strength < reader->file->room_count)) {
        camera.room = tr_link_to_room(reader, room_or_strength);
        camera.flags |= flags_or_box & KEEPS_VIEW ? CAMERA_LOCKED : 0;
    }
    return camera;
}

/* Which of `count` targets the actions of one kind name. */
static bool *find_targets(const TrReader *reader, LevelActionKind kind, uint32_t count) {
    const Gameplay *play = reader->level->gameplay;
    bool *is_named = ARENA_NEW(reader->job->scratch, bool, count);
    for (uint32_t a = 0; a < play->action_count; a++) {
        if (play->actions[a].kind == kind && (uint32_t)play->actions[a].target < count) {
            is_named[play->actions[a].target] = true;
        }
    }
    return is_named;
}

static void renumber_targets(TrReader *reader, LevelActionKind kind, const int32_t *numbers,
                             uint32_t count) {
    Gameplay *play = reader->level->gameplay;
    for (uint32_t a = 0; a < play->action_count; a++) {
        LevelAction *action = &play->actions[a];
        if (action->kind != kind) {
            continue;
        }
        action->target = (uint32_t)action->target < count ? numbers[action->target] : NONE;
        if (action->target == NONE) {
            reader->place = (TrPlace){"action", a};
            tr_note_defect(reader, DEFECT_TRIGGER_TARGET);
        }
    }
}

static void read_fixed_cameras(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    uint32_t count = reader->file->cameras.count;
    const bool *is_view = find_targets(reader, ACTION_CAMERA, count);
    const bool *is_sink = find_targets(reader, ACTION_SINK, count);
    int32_t *numbers = tr_new_numbers(reader, count);
    for (uint32_t c = 0; c < count; c++) {
        if (is_view[c] || is_sink[c] || tr_reads_everything(reader)) {
            numbers[c] = (int32_t)play->fixed_camera_count;
            *ARENA_PUSH(reader->job->arena, play->fixed_cameras, play->fixed_camera_count) =
                read_fixed_camera(reader, c, is_view[c], is_sink[c]);
        }
    }
    renumber_targets(reader, ACTION_CAMERA, numbers, count);
    renumber_targets(reader, ACTION_SINK, numbers, count);
}

static LevelFlybyCamera read_flyby_camera(TrReader *reader, uint32_t index) {
    Cursor record = tr_record(&reader->file->flyby_cameras, index);
    LevelFlybyCamera camera = {.view.position = tr_read_point(&record)};
    camera.view.target = tr_read_point(&record);
    camera.sequence = cursor_u8(&record);
    camera.order = cursor_u8(&record);
    camera.view.fov = cursor_u16(&record);
    camera.view.roll = cursor_i16(&record);
    camera.timer = cursor_u16(&record);
    camera.speed = cursor_u16(&record);
    camera.flags = cursor_u16(&record);
    reader->place = (TrPlace){"flyby camera", index};
    camera.room = tr_link_to_room(reader, cursor_u32(&record));
    return camera;
}

/* Its sequence, then its order in that, as one number. */
static uint32_t rank_of(const TrBlock *cameras, uint32_t index) {
    Cursor record = tr_record(cameras, index);
    cursor_seek(&record, SEQUENCE_AT);
    uint32_t sequence = cursor_u8(&record);
    return sequence * ORDERS + cursor_u8(&record);
}

/* A counting sort. Cameras of one rank stay in the file's order. */
static uint32_t *sort_flyby_cameras(Arena *scratch, const TrBlock *cameras) {
    uint32_t *starts = ARENA_NEW(scratch, uint32_t, SEQUENCES * ORDERS + 1);
    uint32_t *order = ARENA_NEW(scratch, uint32_t, cameras->count);
    for (uint32_t c = 0; c < cameras->count; c++) {
        starts[rank_of(cameras, c) + 1]++;
    }
    for (uint32_t rank = 0; rank < SEQUENCES * ORDERS; rank++) {
        starts[rank + 1] += starts[rank];
    }
    for (uint32_t c = 0; c < cameras->count; c++) {
        order[starts[rank_of(cameras, c)]++] = c;
    }
    return order;
}

static void read_flybys(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    const TrBlock *cameras = &reader->file->flyby_cameras;
    const bool *is_named = find_targets(reader, ACTION_FLYBY, SEQUENCES);
    const uint32_t *order = sort_flyby_cameras(reader->job->scratch, cameras);
    int32_t *firsts = tr_new_numbers(reader, SEQUENCES);
    for (uint32_t c = 0; c < cameras->count; c++) {
        uint32_t sequence = rank_of(cameras, order[c]) / ORDERS;
        if (!is_named[sequence] && !tr_reads_everything(reader)) {
            continue;
        }
        if (firsts[sequence] == NONE) {
            firsts[sequence] = (int32_t)play->flyby_camera_count;
        }
        *ARENA_PUSH(reader->job->arena, play->flyby_cameras, play->flyby_camera_count) =
            read_flyby_camera(reader, order[c]);
    }
    renumber_targets(reader, ACTION_FLYBY, firsts, SEQUENCES);
}

static void read_cinematic_frames(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    const TrBlock *frames = &reader->file->cinematic_frames;
    play->cinematic_frame_count = tr_reads_everything(reader) ? frames->count : 0;
    play->cinematic_frames = ARENA_NEW(reader->job->arena, LevelView, play->cinematic_frame_count);
    for (uint32_t f = 0; f < play->cinematic_frame_count; f++) {
        Cursor record = tr_record(frames, f);
        LevelView *view = &play->cinematic_frames[f];
        view->target = tr_point(tr_read_vector16(&record));
        view->position = tr_point(tr_read_vector16(&record));
        view->fov = cursor_u16(&record);
        view->roll = cursor_i16(&record);
    }
}

void tr_read_cameras(TrReader *reader) {
    read_fixed_cameras(reader);
    read_flybys(reader);
    read_cinematic_frames(reader);
}
