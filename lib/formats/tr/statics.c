/* Statics, and their places in rooms. */
#include "formats/tr/axes.h"
#include "formats/tr/builder.h"

enum { STATIC_NO_COLLISION = 1 };

static void read_static(TrReader *reader, uint32_t index) {
    Level *level = reader->level;
    Cursor record = tr_record(&reader->file->statics, index);
    LevelStatic item = {.id = cursor_u32(&record)};
    uint32_t pointer = cursor_u16(&record);
    item.visible = tr_read_box(&record);
    item.collision = tr_read_box(&record);
    item.is_solid = !(reader->game->has_static_flags && cursor_u16(&record) & STATIC_NO_COLLISION);

    TrBuilder builder = tr_start_model(reader, "static", item.id);
    tr_add_mesh(&builder, pointer, (Vec3){0, 0, 0}, 0);
    item.model = tr_finish_model(&builder);
    level->statics[level->static_count++] = item;
}

static LevelPlacedStatic read_placed_static(TrReader *reader, Cursor record) {
    LevelPlacedStatic placed = {.position = tr_read_point(&record)};
    placed.yaw = tr_read_yaw(&record);
    placed.tint = reader->game->placed_tint(cursor_u16(&record));
    cursor_seek(&record, record.bytes.size - TR_WORD_BYTES); /* the id comes last in every game */
    int32_t index = tr_find_id(&reader->static_ids, cursor_u16(&record));
    if (index == NONE) {
        tr_note_defect(reader, DEFECT_PLACED_STATIC);
    }
    placed.static_index = index == NONE ? NONE : reader->static_numbers[index];
    return placed;
}

void tr_read_statics(TrReader *reader) {
    Level *level = reader->level;
    uint32_t count = reader->file->statics.count;
    level->statics = ARENA_NEW(reader->job->arena, LevelStatic, count);
    for (uint32_t s = 0; s < count; s++) {
        if (reader->static_numbers[s] != NONE) {
            read_static(reader, s);
        }
    }
    for (uint32_t r = 0; r < level->room_count; r++) {
        const TrBlock *places = &reader->file->rooms[r].statics;
        LevelRoom *room = &level->rooms[r];
        reader->place = (TrPlace){"room", r};
        room->placed_statics.first = level->placed_static_count;
        room->placed_statics.count = room->model == NONE ? 0 : places->count;
        for (uint32_t p = 0; p < room->placed_statics.count; p++) {
            level->placed_statics[level->placed_static_count++] =
                read_placed_static(reader, tr_record(places, p));
        }
    }
}
