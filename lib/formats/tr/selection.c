/* Finds records by id, and says which of them are kept. */
#include "formats/tr/reader.h"

void tr_set_id(Interner *ids, uint32_t id, uint32_t index) {
    uint32_t number = intern(ids, &id, sizeof id, NULL);
    ids->entries[number].value = index;
}

/* Lists a block whose records start with a 32-bit id. Of several with one id, the last counts. */
static Interner index_ids(Arena *arena, const TrBlock *block) {
    Interner ids = {.arena = arena};
    for (uint32_t i = 0; i < block->count; i++) {
        Cursor record = tr_record(block, i);
        tr_set_id(&ids, cursor_u32(&record), i);
    }
    return ids;
}

int32_t tr_find_id(const Interner *ids, uint32_t id) {
    const Interned *entry = intern_find(ids, &id, sizeof id);
    return entry ? (int32_t)entry->value : NONE;
}

int32_t *tr_new_numbers(const TrReader *reader, uint32_t count) {
    int32_t *numbers = ARENA_NEW(reader->job->scratch, int32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = NONE;
    }
    return numbers;
}

static bool is_within(IdRange range, uint32_t id) {
    return range.first <= id && id <= range.last;
}

bool tr_reads_everything(const TrReader *reader) {
    const LevelOptions *options = reader->options;
    return options->objects.count == 0 && options->statics.count == 0 && options->rooms.count == 0;
}

bool tr_is_selected(const TrReader *reader, const IdRanges *selection, uint32_t id) {
    for (uint32_t r = 0; r < selection->count; r++) {
        if (is_within(selection->ranges[r], id)) {
            return true;
        }
    }
    return tr_reads_everything(reader);
}

int32_t tr_link_to_room(TrReader *reader, uint32_t room) {
    if (room >= reader->file->room_count) {
        tr_note_defect(reader, DEFECT_ROOM_LINK);
        return NONE;
    }
    return tr_is_selected(reader, &reader->options->rooms, room) ? (int32_t)room : NONE;
}

static bool has_id_within(const TrBlock *block, IdRange range) {
    for (uint32_t i = 0; i < block->count; i++) {
        Cursor record = tr_record(block, i);
        if (is_within(range, cursor_u32(&record))) {
            return true;
        }
    }
    return false;
}

static bool has_object(const TrFile *file, IdRange range) {
    return has_id_within(&file->moveables, range) || has_id_within(&file->sequences, range);
}

static bool has_static(const TrFile *file, IdRange range) {
    return has_id_within(&file->statics, range);
}

static bool has_room(const TrFile *file, IdRange range) {
    return range.first <= range.last && range.first < file->room_count;
}

static bool check_selection(const TrReader *reader, const IdRanges *selection,
                            bool (*matches)(const TrFile *, IdRange), const char *what) {
    for (uint32_t r = 0; r < selection->count; r++) {
        IdRange range = selection->ranges[r];
        if (!matches(reader->file, range)) {
            return range.first == range.last
                       ? job_fail(reader->job, reader->path, "the level has no %s %u", what,
                                  range.first)
                       : job_fail(reader->job, reader->path, "the level has no %s from %u to %u",
                                  what, range.first, range.last);
        }
    }
    return true;
}

bool tr_check_selections(const TrReader *reader) {
    const LevelOptions *options = reader->options;
    return check_selection(reader, &options->objects, has_object, "object") &&
           check_selection(reader, &options->statics, has_static, "static") &&
           check_selection(reader, &options->rooms, has_room, "room");
}

/* An object or static is kept if it is selected, and no later one has its id. */
static bool keeps(TrReader *reader, const IdRanges *selection, const Interner *ids, TrPlace record,
                  uint32_t index) {
    if (!tr_is_selected(reader, selection, record.number)) {
        return false;
    }
    if (tr_find_id(ids, record.number) != (int32_t)index) {
        reader->place = record;
        tr_note_defect(reader, DEFECT_REPEATED_ID);
        return false;
    }
    return true;
}

static void select_statics(TrReader *reader) {
    const TrBlock *statics = &reader->file->statics;
    reader->static_ids = index_ids(reader->job->scratch, statics);
    reader->static_numbers = ARENA_NEW(reader->job->scratch, int32_t, statics->count);
    int32_t kept_count = 0;
    for (uint32_t s = 0; s < statics->count; s++) {
        Cursor record = tr_record(statics, s);
        TrPlace place = {"static", cursor_u32(&record)};
        bool is_kept = keeps(reader, &reader->options->statics, &reader->static_ids, place, s);
        reader->static_numbers[s] = is_kept ? kept_count++ : NONE;
    }
}

/* A whole level keeps every animation, and a selection those of its objects. */
static void select_objects(TrReader *reader) {
    const TrFile *file = reader->file;
    Arena *scratch = reader->job->scratch;
    reader->object_ids = index_ids(scratch, &file->moveables);
    bool *is_used = ARENA_NEW(scratch, bool, file->animations.count);
    for (uint32_t i = 0; i < file->moveables.count; i++) {
        TrObject *object = &reader->objects[i];
        TrPlace place = {"object", object->id};
        object->is_kept = keeps(reader, &reader->options->objects, &reader->object_ids, place, i);
        for (uint32_t c = 0; c < object->animations.count; c++) {
            is_used[object->animations.first + c] = object->is_kept;
        }
    }
    reader->animation_numbers = ARENA_NEW(scratch, int32_t, file->animations.count);
    int32_t kept_count = 0;
    for (uint32_t a = 0; a < file->animations.count; a++) {
        bool is_kept = is_used[a] || tr_reads_everything(reader);
        reader->animation_numbers[a] = is_kept ? kept_count++ : NONE;
    }
}

/* A selection keeps the entities that stand in its rooms. */
static void select_entities(TrReader *reader) {
    const TrBlock *entities = &reader->file->entities;
    reader->entity_numbers = tr_new_numbers(reader, entities->count);
    int32_t kept_count = 0;
    for (uint32_t e = 0; e < entities->count; e++) {
        Cursor record = tr_record(entities, e);
        cursor_i16(&record); /* the type */
        if (tr_is_selected(reader, &reader->options->rooms, (uint32_t)cursor_i16(&record))) {
            reader->entity_numbers[e] = kept_count++;
        }
    }
}

void tr_select_records(TrReader *reader) {
    select_statics(reader);
    select_objects(reader);
    select_entities(reader);
}
