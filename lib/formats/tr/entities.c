/* Entities. A selection keeps those that stand in its rooms. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/reader.h"

enum { STARTS_HIDDEN = 0x100, ACTIVATION_MASK = 0x3E00, LIT_BY_ROOM = 0xFFFF };

static void find_type(const TrReader *reader, LevelEntity *entity) {
    int32_t index = tr_find_id(&reader->object_ids, (uint32_t)entity->type);
    entity->model = entity->animation = entity->sequence = NONE;
    if (index == NONE) {
        entity->sequence = tr_find_id(&reader->sequence_ids, (uint32_t)entity->type);
        return;
    }
    const TrObject *object = &reader->objects[index];
    entity->model = object->model;
    if (object->animations.count > 0) {
        entity->animation = reader->animation_numbers[object->animations.first];
    }
}

static LevelEntity read_entity(const TrReader *reader, Cursor record) {
    LevelEntity entity = {.type = cursor_i16(&record)};
    find_type(reader, &entity);
    entity.room = cursor_i16(&record);
    entity.position = tr_read_point(&record);
    entity.yaw = tr_read_yaw(&record);
    uint32_t shade = cursor_u16(&record);
    entity.tint = (LevelColor){NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR};
    if (shade != LIT_BY_ROOM) {
        entity.tint = tr1_shade(shade);
        entity.flags |= ENTITY_TINTED;
    }
    entity.code = reader->game->has_entity_code ? cursor_i16(&record) : 0;
    cursor_seek(&record, record.bytes.size - TR_WORD_BYTES); /* the flags come last in every game */
    uint32_t flags = cursor_u16(&record);
    entity.flags |= flags & STARTS_HIDDEN ? ENTITY_HIDDEN : 0;
    entity.flags |= (flags & ACTIVATION_MASK) == ACTIVATION_MASK ? ENTITY_ACTIVE : 0;
    return entity;
}

void tr_read_entities(TrReader *reader) {
    const TrFile *file = reader->file;
    Level *level = reader->level;
    level->entities = ARENA_NEW(reader->job->arena, LevelEntity, file->entities.count);
    LevelEntity *last_lara = NULL;
    for (uint32_t e = 0; e < file->entities.count; e++) {
        LevelEntity entity = read_entity(reader, tr_record(&file->entities, e));
        if (!tr_is_selected(reader, &reader->options->rooms, (uint32_t)entity.room)) {
            continue;
        }
        if ((uint32_t)entity.room >= file->room_count) {
            reader->place = (TrPlace){"entity", e};
            tr_note_defect(reader, DEFECT_ENTITY_ROOM);
            entity.room = NONE;
        }
        last_lara = entity.type == TR_LARA ? &level->entities[level->entity_count] : last_lara;
        level->entities[level->entity_count++] = entity;
    }
    if (last_lara) {
        last_lara->flags |= ENTITY_PLAYER;
    }
}
