/* Entities, and what their game makes of each type. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/reader.h"

enum { STARTS_HIDDEN = 0x100, MASK_SHIFT = 9, CLEAR_BODY = 0x8000, LIT_BY_ROOM = 0xFFFF };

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

static bool is_among(TrTypes types, int32_t type) {
    return types.first <= type && type <= types.last;
}

static bool is_marker(const TrGame *game, int32_t type) {
    const TrTypes *types = game->markers;
    while (types->last > 0 && !is_among(*types, type)) {
        types++;
    }
    return types->last > 0;
}

int32_t tr_ai_kind(const TrGame *game, int32_t type) {
    int32_t kind = AI_GUARD + type - game->first_ai_type;
    return game->first_ai_type > 0 && kind >= AI_GUARD && kind <= AI_LAST_KIND ? kind : AI_NOTHING;
}

static LevelBehavior behavior_of(const TrGame *game, int32_t type, uint32_t flags) {
    const TrRole *role = game->roles;
    while (role->types.last > 0 && !is_among(role->types, type)) {
        role++;
    }
    return (LevelBehavior){role->role, flags >> MASK_SHIFT & LEVEL_FULL_MASK,
                           tr_ai_kind(game, type), role->deck};
}

static LevelEntity read_entity(const TrReader *reader, Cursor record, LevelBehavior *behavior) {
    LevelEntity entity = {.type = cursor_i16(&record)};
    find_type(reader, &entity);
    entity.room = cursor_i16(&record);
    entity.position = tr_read_point(&record);
    entity.yaw = tr_read_yaw(&record);
    uint32_t shade = cursor_u16(&record);
    entity.tint = (LevelColor){NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR};
    if (shade != LIT_BY_ROOM) {
        entity.tint = reader->game->placed_tint(shade);
        entity.flags |= ENTITY_TINTED;
    }
    entity.code = reader->game->has_entity_code ? cursor_i16(&record) : 0;
    cursor_seek(&record, record.bytes.size - TR_WORD_BYTES); /* the flags come last in every game */
    uint32_t flags = cursor_u16(&record);
    entity.flags |= flags & STARTS_HIDDEN ? ENTITY_HIDDEN : 0;
    entity.flags |= flags & CLEAR_BODY ? ENTITY_CLEAR_BODY : 0;
    entity.flags |= is_marker(reader->game, entity.type) ? ENTITY_MARKER : 0;
    *behavior = behavior_of(reader->game, entity.type, flags);
    entity.flags |= behavior->mask == LEVEL_FULL_MASK ? ENTITY_ACTIVE : 0;
    return entity;
}

void tr_read_entities(TrReader *reader) {
    const TrFile *file = reader->file;
    Level *level = reader->level;
    level->entities = ARENA_NEW(reader->job->arena, LevelEntity, file->entities.count);
    Gameplay *play = level->gameplay;
    play->behaviors = ARENA_NEW(reader->job->arena, LevelBehavior, file->entities.count);
    LevelEntity *last_lara = NULL;
    for (uint32_t e = 0; e < file->entities.count; e++) {
        if (reader->entity_numbers[e] == NONE) {
            continue;
        }
        LevelEntity entity = read_entity(reader, tr_record(&file->entities, e),
                                         &play->behaviors[play->behavior_count++]);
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
