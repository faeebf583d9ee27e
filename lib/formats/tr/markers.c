/* Sound sources and AI objects. A selection keeps those that are in its rooms. */
#include "formats/tr/axes.h"
#include "formats/tr/reader.h"

enum { PLAYS_FLIPPED = 0x40, PLAYS_UNFLIPPED = 0x80 };

static bool holds(const LevelBox *box, LevelPoint at) {
    return box->min.x <= at.x && at.x <= box->max.x && box->min.y <= at.y && at.y <= box->max.y &&
           box->min.z <= at.z && at.z <= box->max.z;
}

/* A sound source names no room. */
static bool is_place_kept(const TrReader *reader, LevelPoint at) {
    const Level *level = reader->level;
    bool is_kept = tr_reads_everything(reader);
    for (uint32_t r = 0; r < level->room_count && !is_kept; r++) {
        is_kept = level->rooms[r].model != NONE && holds(&level->rooms[r].bounds, at);
    }
    return is_kept;
}

static void read_sound_sources(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    for (uint32_t s = 0; s < reader->file->sound_sources.count; s++) {
        Cursor record = tr_record(&reader->file->sound_sources, s);
        LevelSoundSource source = {.position = tr_read_point(&record)};
        source.sound = cursor_u16(&record);
        uint32_t flags = cursor_u16(&record);
        source.flags |= flags & PLAYS_UNFLIPPED ? SOURCE_UNFLIPPED : 0;
        source.flags |= flags & PLAYS_FLIPPED ? SOURCE_FLIPPED : 0;
        if (is_place_kept(reader, source.position)) {
            *ARENA_PUSH(reader->job->arena, play->sound_sources, play->sound_source_count) = source;
        }
    }
}

static void read_ai_objects(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    for (uint32_t o = 0; o < reader->file->ai_objects.count; o++) {
        Cursor record = tr_record(&reader->file->ai_objects, o);
        LevelAiObject object = {.type = cursor_u16(&record)};
        uint32_t room = cursor_u16(&record);
        if (!tr_is_selected(reader, &reader->options->rooms, room)) {
            continue;
        }
        reader->place = (TrPlace){"AI object", o};
        object.kind = tr_ai_kind(reader->game, object.type);
        object.room = tr_link_to_room(reader, room);
        object.position = tr_read_point(&record);
        object.code = cursor_i16(&record);
        object.settings = cursor_u16(&record);
        object.yaw = tr_read_yaw(&record);
        *ARENA_PUSH(reader->job->arena, play->ai_objects, play->ai_object_count) = object;
    }
}

void tr_read_markers(TrReader *reader) {
    read_sound_sources(reader);
    read_ai_objects(reader);
}
