/* Turns each of a level's lists into the rows that the runtime reads. Equal sectors, surfaces,
 * motions and samples are stored once. */
#include "pack/level.h"

#include "pack/level_table.h"

SAME(LEVEL_SECTOR_SIZE, MBJ_SECTOR_SIZE);
SAME(ROOM_REFLECTIONS, MBJ_ROOM_REFLECTIONS);
SAME(LIGHT_FOG, MBJ_LIGHT_FOG);
SAME(SPLIT_DIFFERENCE, MBJ_SPLIT_DIFFERENCE);
SAME(SECTOR_TRIGGER_HELD, MBJ_SECTOR_TRIGGER_HELD);
SAME(ENTITY_CLEAR_BODY, MBJ_ENTITY_CLEAR_BODY);
SAME(EVENT_EFFECT, MBJ_EVENT_EFFECT);
SAME(SOUND_RANDOM_VOLUME, MBJ_SOUND_RANDOM_VOLUME);

/* Initializers for arrays of three. */
#define XYZ(point)                                                                                 \
    { (point).x, (point).y, (point).z }
#define RGB(color)                                                                                 \
    { (color).r, (color).g, (color).b }
#define FIXED_XYZ(vector)                                                                          \
    { fixed((vector).x), fixed((vector).y), fixed((vector).z) }

/* Writes `count` items as a table, through a function that gives one item's row. */
#define PACK_LIST(writer, table, Row, row_of, items, count)                                        \
    do {                                                                                           \
        Row(*rows)[1] = arena_alloc((writer)->arena, count, sizeof(Row));                          \
        for (uint32_t i = 0; i < (count); i++) {                                                   \
            *rows[i] = row_of(&(items)[i]);                                                        \
        }                                                                                          \
        pack_table(writer, table, rows, count, sizeof(Row));                                       \
    } while (0)

static int32_t fixed(float value) {
    return (int32_t)lroundf(clamp_float(value, INT16_MIN, INT16_MAX) * MBJ_ONE);
}

static mbj_box box(LevelBox from) {
    return (mbj_box){XYZ(from.min), XYZ(from.max)};
}

static mbj_range range(LevelRange from) {
    return (mbj_range){from.first, from.count};
}

static mbj_room room_row(const LevelRoom *room) {
    return (mbj_room){.model = room->model,
                      .alternate = room->alternate,
                      .flip_group = room->flip_group,
                      .flags = room->flags,
                      .bounds = box(room->bounds),
                      .ambient = RGB(room->ambient),
                      .portals = range(room->portals),
                      .lights = range(room->lights),
                      .placed_statics = range(room->placed_statics),
                      .placed_sprites = range(room->placed_sprites)};
}

static mbj_grid_row grid_row(const LevelRoom *room) {
    return (mbj_grid_row){room->grid_x, room->grid_z, room->grid_rows, range(room->sectors)};
}

static mbj_portal portal_row(const LevelPortal *portal) {
    return (mbj_portal){portal->room, FIXED_XYZ(portal->normal), box(portal->bounds)};
}

static mbj_light light_row(const LevelLight *light) {
    return (mbj_light){.kind = (int32_t)light->kind,
                       .position = XYZ(light->position),
                       .color = RGB(light->color),
                       .intensity = fixed(light->intensity),
                       .inner_radius = light->inner_radius,
                       .outer_radius = light->outer_radius,
                       .direction = FIXED_XYZ(light->direction),
                       .inner_cosine = fixed(light->inner_cosine),
                       .outer_cosine = fixed(light->outer_cosine)};
}

static mbj_placed_static placed_static_row(const LevelPlacedStatic *placed) {
    return (mbj_placed_static){placed->static_index, XYZ(placed->position), placed->yaw,
                               RGB(placed->tint)};
}

static mbj_placed_sprite placed_sprite_row(const LevelPlacedSprite *placed) {
    return (mbj_placed_sprite){placed->sprite, XYZ(placed->position), RGB(placed->tint)};
}

static mbj_static static_row(const LevelStatic *item) {
    return (mbj_static){item->id, item->model, item->is_solid, box(item->visible),
                        box(item->collision)};
}

static mbj_sequence sequence_row(const LevelSequence *sequence) {
    return (mbj_sequence){sequence->type, range(sequence->sprites)};
}

static mbj_entity entity_row(const LevelEntity *entity) {
    return (mbj_entity){.type = entity->type,
                        .model = entity->model,
                        .animation = entity->animation,
                        .sequence = entity->sequence,
                        .room = entity->room,
                        .position = XYZ(entity->position),
                        .yaw = entity->yaw,
                        .tint = RGB(entity->tint),
                        .flags = entity->flags,
                        .code = entity->code};
}

static mbj_animation_row animation_row(const LevelAnimation *animation, Interner *motions) {
    mbj_motion_row motion = {{animation->forward.speed, animation->forward.acceleration},
                             {animation->sideways.speed, animation->sideways.acceleration}};
    return (mbj_animation_row){.model = animation->model,
                               .clip = animation->clip,
                               .state = (int32_t)animation->state,
                               .last_tick = animation->tick_count - 1,
                               .next = animation->next,
                               .next_tick = animation->next_tick,
                               .changes = range(animation->changes),
                               .events = range(animation->events),
                               .motion = (int32_t)intern(motions, &motion, sizeof motion, NULL)};
}

static mbj_change_row change_row(const LevelStateChange *change) {
    return (mbj_change_row){(int32_t)change->goal, range(change->dispatches)};
}

static mbj_dispatch_row dispatch_row(const LevelDispatch *dispatch) {
    return (mbj_dispatch_row){range(dispatch->ticks), dispatch->animation, dispatch->tick};
}

static mbj_event_row event_row(const LevelEvent *event) {
    const int32_t *values = event->values;
    return (mbj_event_row){event->tick, {(int32_t)event->kind, {values[0], values[1], values[2]}}};
}

static mbj_sound sound_row(const LevelSound *sound) {
    return (mbj_sound){range(sound->samples), fixed(sound->volume), fixed(sound->chance),
                       fixed(sound->pitch),   sound->radius,        sound->flags};
}

static int32_t share_surface(Interner *surfaces, const LevelSurface *surface) {
    mbj_surface_row row = {.split = (int32_t)surface->split};
    for (int h = 0; h < 2; h++) {
        const LevelPlane *half = &surface->halves[h];
        row.halves[h] = (mbj_plane){half->height, half->rise_x, half->rise_z, half->room};
    }
    return (int32_t)intern(surfaces, &row, sizeof row, NULL);
}

static void pack_shared_rows(Writer *writer, mbj_table table, const Interner *shared,
                             size_t row_bytes) {
    Buffer rows = {.arena = writer->arena};
    for (uint32_t r = 0; r < shared->count; r++) {
        buffer_put(&rows, shared->entries[r].key.data, row_bytes);
    }
    pack_table(writer, table, rows.data, shared->count, row_bytes);
}

static void pack_sectors(Writer *writer, const Level *level) {
    Interner surfaces = {.arena = writer->arena};
    Interner sectors = {.arena = writer->arena};
    uint32_t *cells = ARENA_NEW(writer->arena, uint32_t, level->sector_count);
    for (uint32_t s = 0; s < level->sector_count; s++) {
        const LevelSector *sector = &level->sectors[s];
        mbj_sector_row row = {.doorway = sector->doorway, .flags = sector->flags};
        row.surfaces[MBJ_FLOOR] = share_surface(&surfaces, &sector->floor);
        row.surfaces[MBJ_CEILING] = share_surface(&surfaces, &sector->ceiling);
        cells[s] = intern(&sectors, &row, sizeof row, NULL);
    }
    pack_table(writer, MBJ_TABLE_CELLS, cells, level->sector_count, sizeof *cells);
    pack_shared_rows(writer, MBJ_TABLE_SECTORS, &sectors, sizeof(mbj_sector_row));
    pack_shared_rows(writer, MBJ_TABLE_SURFACES, &surfaces, sizeof(mbj_surface_row));
}

static void pack_rooms(Writer *writer, const Level *level) {
    PACK_LIST(writer, MBJ_TABLE_ROOMS, mbj_room, room_row, level->rooms, level->room_count);
    PACK_LIST(writer, MBJ_TABLE_GRIDS, mbj_grid_row, grid_row, level->rooms, level->room_count);
    PACK_LIST(writer, MBJ_TABLE_PORTALS, mbj_portal, portal_row, level->portals,
              level->portal_count);
    PACK_LIST(writer, MBJ_TABLE_LIGHTS, mbj_light, light_row, level->lights, level->light_count);
    pack_sectors(writer, level);
}

static void pack_contents(Writer *writer, const Level *level) {
    PACK_LIST(writer, MBJ_TABLE_PLACED_STATICS, mbj_placed_static, placed_static_row,
              level->placed_statics, level->placed_static_count);
    PACK_LIST(writer, MBJ_TABLE_PLACED_SPRITES, mbj_placed_sprite, placed_sprite_row,
              level->placed_sprites, level->placed_sprite_count);
    PACK_LIST(writer, MBJ_TABLE_STATICS, mbj_static, static_row, level->statics,
              level->static_count);
    PACK_LIST(writer, MBJ_TABLE_SEQUENCES, mbj_sequence, sequence_row, level->sequences,
              level->sequence_count);
    PACK_LIST(writer, MBJ_TABLE_ENTITIES, mbj_entity, entity_row, level->entities,
              level->entity_count);
}

static void pack_machine(Writer *writer, const Level *level) {
    Interner motions = {.arena = writer->arena};
    mbj_animation_row *animations =
        ARENA_NEW(writer->arena, mbj_animation_row, level->animation_count);
    for (uint32_t a = 0; a < level->animation_count; a++) {
        animations[a] = animation_row(&level->animations[a], &motions);
    }
    pack_table(writer, MBJ_TABLE_ANIMATIONS, animations, level->animation_count,
               sizeof *animations);
    pack_shared_rows(writer, MBJ_TABLE_MOTIONS, &motions, sizeof(mbj_motion_row));
    PACK_LIST(writer, MBJ_TABLE_CHANGES, mbj_change_row, change_row, level->state_changes,
              level->state_change_count);
    PACK_LIST(writer, MBJ_TABLE_DISPATCHES, mbj_dispatch_row, dispatch_row, level->dispatches,
              level->dispatch_count);
    PACK_LIST(writer, MBJ_TABLE_EVENTS, mbj_event_row, event_row, level->events,
              level->event_count);
}

static void pack_sounds(Writer *writer, const Level *level) {
    pack_table(writer, MBJ_TABLE_SOUND_MAP, level->sound_map, level->sound_id_count,
               sizeof *level->sound_map);
    PACK_LIST(writer, MBJ_TABLE_SOUNDS, mbj_sound, sound_row, level->sounds, level->sound_count);

    mbj_range *samples = ARENA_NEW(writer->arena, mbj_range, level->sample_count);
    for (uint32_t s = 0; s < level->sample_count; s++) {
        Bytes wave = level->samples[s];
        if (wave.size > 0) {
            /* Aligned, so that 16-bit samples can be played where they lie. */
            buffer_align(writer_chunk(writer, MBJ_CHUNK_WAVES), MBJ_CHUNK_ALIGNMENT);
            uint32_t offset = writer_share(writer, MBJ_CHUNK_WAVES, wave);
            samples[s] = (mbj_range){offset, (uint32_t)wave.size};
            bool is_wav = bytes_start_with(wave, "RIFF");
            writer_require(writer, is_wav ? MBJ_FORMAT_FIRST : MBJ_FORMAT_SECOND);
        }
    }
    pack_table(writer, MBJ_TABLE_SAMPLES, samples, level->sample_count, sizeof *samples);
}

void pack_level(Writer *writer, const Asset *asset) {
    if (asset->level) {
        pack_rooms(writer, asset->level);
        pack_contents(writer, asset->level);
        pack_machine(writer, asset->level);
        pack_gameplay(writer, asset->level);
        pack_sounds(writer, asset->level);
    }
}
