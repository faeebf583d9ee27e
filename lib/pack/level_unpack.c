/* Reads every table back through the runtime, which brings each index and range within its list. */
#include "pack/level.h"

#include "mbj_audio_format.h"
#include "mbj_gameplay_format.h"

typedef struct {
    Arena *arena;
    mbj_level tables;
} Source;

/* Fills `items` and `count` from a table, through a function that gives one item. */
#define UNPACK_LIST(source, table, item_at, items, length)                                         \
    do {                                                                                           \
        (length) = (source)->tables.private_tables[table].count;                                   \
        (items) = arena_alloc((source)->arena, length, sizeof *(items));                           \
        for (uint32_t i = 0; i < (length); i++) {                                                  \
            (items)[i] = item_at(&(source)->tables, (int)i);                                       \
        }                                                                                          \
    } while (0)

static LevelPoint point(const int32_t from[3]) {
    return (LevelPoint){from[0], from[1], from[2]};
}

static LevelBox box(const mbj_box *from) {
    return (LevelBox){point(from->min), point(from->max)};
}

static LevelRange range(mbj_range from) {
    return (LevelRange){from.first, from.count};
}

static LevelColor color(const int32_t from[3]) {
    return (LevelColor){(uint8_t)from[0], (uint8_t)from[1], (uint8_t)from[2]};
}

static float real(int32_t fixed) {
    return (float)fixed / MBJ_ONE;
}

static Vec3 vector(const int32_t from[3]) {
    return (Vec3){real(from[0]), real(from[1]), real(from[2])};
}

static LevelRoom room_at(const mbj_level *tables, int index) {
    mbj_room row;
    mbj_grid_row grid;
    mbj_get_room(tables, index, &row);
    mbj_read_row(tables, index, &grid, MBJ_TABLE_GRIDS);
    return (LevelRoom){.model = row.model,
                       .flags = row.flags,
                       .bounds = box(&row.bounds),
                       .ambient = color(row.ambient),
                       .alternate = row.alternate,
                       .flip_group = row.flip_group % LEVEL_FLIP_GROUPS,
                       .portals = range(row.portals),
                       .lights = range(row.lights),
                       .placed_statics = range(row.placed_statics),
                       .placed_sprites = range(row.placed_sprites),
                       .grid_x = grid.x,
                       .grid_z = grid.z,
                       .grid_rows = grid.rows,
                       .sectors = range(grid.cells)};
}

static LevelPortal portal_at(const mbj_level *tables, int index) {
    mbj_portal row;
    mbj_get_portal(tables, index, &row);
    return (LevelPortal){row.room, vector(row.normal), box(&row.bounds)};
}

static LevelLight light_at(const mbj_level *tables, int index) {
    mbj_light row;
    mbj_get_light(tables, index, &row);
    return (LevelLight){.kind = (LevelLightKind)row.kind,
                        .position = point(row.position),
                        .color = color(row.color),
                        .intensity = real(row.intensity),
                        .inner_radius = row.inner_radius,
                        .outer_radius = row.outer_radius,
                        .direction = vector(row.direction),
                        .inner_cosine = real(row.inner_cosine),
                        .outer_cosine = real(row.outer_cosine)};
}

static LevelPlacedStatic placed_static_at(const mbj_level *tables, int index) {
    mbj_placed_static row;
    mbj_get_placed_static(tables, index, &row);
    return (LevelPlacedStatic){row.static_index, point(row.position), (uint16_t)row.yaw,
                               color(row.tint)};
}

static LevelPlacedSprite placed_sprite_at(const mbj_level *tables, int index) {
    mbj_placed_sprite row;
    mbj_get_placed_sprite(tables, index, &row);
    return (LevelPlacedSprite){row.sprite, point(row.position), color(row.tint)};
}

static LevelSurface surface_at(const mbj_level *tables, int index) {
    mbj_surface_row row;
    mbj_read_row(tables, index, &row, MBJ_TABLE_SURFACES);
    LevelSurface surface = {.split = row.split == MBJ_SPLIT_SUM ? SPLIT_SUM : SPLIT_DIFFERENCE};
    for (int h = 0; h < 2; h++) {
        const mbj_plane *half = &row.halves[h];
        surface.halves[h] = (LevelPlane){half->height, half->rise_x, half->rise_z, half->room};
    }
    return surface;
}

static LevelSector sector_at(const mbj_level *tables, int index) {
    int32_t cell;
    mbj_sector_row row;
    mbj_read_row(tables, index, &cell, MBJ_TABLE_CELLS);
    mbj_read_row(tables, cell, &row, MBJ_TABLE_SECTORS);
    return (LevelSector){.floor = surface_at(tables, row.surfaces[MBJ_FLOOR]),
                         .ceiling = surface_at(tables, row.surfaces[MBJ_CEILING]),
                         .doorway = row.doorway,
                         .flags = cell == MBJ_NONE ? SECTOR_WALL : row.flags};
}

static LevelStatic static_at(const mbj_level *tables, int index) {
    mbj_static row;
    mbj_get_static(tables, index, &row);
    return (LevelStatic){row.id, row.model, row.is_solid != 0, box(&row.visible),
                         box(&row.collision)};
}

static LevelSequence sequence_at(const mbj_level *tables, int index) {
    mbj_sequence row;
    mbj_get_sequence(tables, index, &row);
    return (LevelSequence){row.type, range(row.sprites)};
}

static LevelEntity entity_at(const mbj_level *tables, int index) {
    mbj_entity row;
    mbj_get_entity(tables, index, &row);
    return (LevelEntity){.type = row.type,
                         .model = row.model,
                         .animation = row.animation,
                         .sequence = row.sequence,
                         .room = row.room,
                         .position = point(row.position),
                         .yaw = (uint16_t)row.yaw,
                         .tint = color(row.tint),
                         .flags = row.flags,
                         .code = row.code};
}

static LevelAnimation animation_at(const mbj_level *tables, int index) {
    mbj_animation_row row;
    mbj_read_row(tables, index, &row, MBJ_TABLE_ANIMATIONS);
    mbj_motion_row motion;
    mbj_read_row(tables, row.motion, &motion, MBJ_TABLE_MOTIONS);
    return (LevelAnimation){.model = row.model,
                            .clip = row.clip,
                            .state = (uint32_t)row.state,
                            .tick_count = row.last_tick % LIMIT_FRAMES + 1,
                            .next = row.next,
                            .next_tick = row.next_tick,
                            .forward = {motion.forward.speed, motion.forward.acceleration},
                            .sideways = {motion.sideways.speed, motion.sideways.acceleration},
                            .changes = range(row.changes),
                            .events = range(row.events)};
}

static LevelStateChange change_at(const mbj_level *tables, int index) {
    mbj_change_row row;
    mbj_read_row(tables, index, &row, MBJ_TABLE_CHANGES);
    return (LevelStateChange){(uint32_t)row.goal, range(row.dispatches)};
}

static LevelDispatch dispatch_at(const mbj_level *tables, int index) {
    mbj_dispatch_row row;
    mbj_read_row(tables, index, &row, MBJ_TABLE_DISPATCHES);
    return (LevelDispatch){range(row.ticks), row.animation, row.tick};
}

static LevelEvent event_at(const mbj_level *tables, int index) {
    mbj_event_row row;
    mbj_read_row(tables, index, &row, MBJ_TABLE_EVENTS);
    const int32_t *values = row.event.values;
    return (LevelEvent){
        (LevelEventKind)row.event.kind, row.tick, {values[0], values[1], values[2]}};
}

static int32_t mapped_sound_at(const mbj_level *tables, int index) {
    int32_t sound;
    mbj_read_row(tables, index, &sound, MBJ_TABLE_SOUND_MAP);
    return sound;
}

static LevelSound sound_at(const mbj_level *tables, int index) {
    mbj_sound row;
    mbj_read_row(tables, index, &row, MBJ_TABLE_SOUNDS);
    return (LevelSound){range(row.wavs), real(row.volume), real(row.chance),
                        real(row.pitch), row.radius,       row.flags};
}

static Bytes sample_at(const mbj_level *tables, int index) {
    uint32_t size;
    const uint8_t *data = mbj_stored_sample(tables, index, &size);
    return (Bytes){data, size};
}

static void unpack_rooms(const Source *from, Level *level) {
    UNPACK_LIST(from, MBJ_TABLE_ROOMS, room_at, level->rooms, level->room_count);
    UNPACK_LIST(from, MBJ_TABLE_PORTALS, portal_at, level->portals, level->portal_count);
    UNPACK_LIST(from, MBJ_TABLE_LIGHTS, light_at, level->lights, level->light_count);
    UNPACK_LIST(from, MBJ_TABLE_CELLS, sector_at, level->sectors, level->sector_count);
}

static void unpack_contents(const Source *from, Level *level) {
    UNPACK_LIST(from, MBJ_TABLE_PLACED_STATICS, placed_static_at, level->placed_statics,
                level->placed_static_count);
    UNPACK_LIST(from, MBJ_TABLE_PLACED_SPRITES, placed_sprite_at, level->placed_sprites,
                level->placed_sprite_count);
    UNPACK_LIST(from, MBJ_TABLE_STATICS, static_at, level->statics, level->static_count);
    UNPACK_LIST(from, MBJ_TABLE_SEQUENCES, sequence_at, level->sequences, level->sequence_count);
    UNPACK_LIST(from, MBJ_TABLE_ENTITIES, entity_at, level->entities, level->entity_count);
}

static void unpack_machine(const Source *from, Level *level) {
    UNPACK_LIST(from, MBJ_TABLE_ANIMATIONS, animation_at, level->animations,
                level->animation_count);
    UNPACK_LIST(from, MBJ_TABLE_CHANGES, change_at, level->state_changes,
                level->state_change_count);
    UNPACK_LIST(from, MBJ_TABLE_DISPATCHES, dispatch_at, level->dispatches, level->dispatch_count);
    UNPACK_LIST(from, MBJ_TABLE_EVENTS, event_at, level->events, level->event_count);
}

static void unpack_sounds(const Source *from, Level *level) {
    UNPACK_LIST(from, MBJ_TABLE_SOUND_MAP, mapped_sound_at, level->sound_map,
                level->sound_id_count);
    UNPACK_LIST(from, MBJ_TABLE_SOUNDS, sound_at, level->sounds, level->sound_count);
    UNPACK_LIST(from, MBJ_TABLE_SAMPLES, sample_at, level->samples, level->sample_count);
}

static bool check_rows(Job *job, const char *path, const struct mbj_level_table *tables,
                       int table_count) {
    for (int t = 0; t < table_count; t++) {
        if (tables[t].count > LEVEL_MOST_RECORDS) {
            return job_fail(job, path, "level: a table has %u rows; the limit is %d",
                            tables[t].count, LEVEL_MOST_RECORDS);
        }
    }
    return true;
}

bool unpack_level(Job *job, const char *path, const mbj_file *file, Asset *asset) {
    mbj_gameplay play;
    asset->level = NULL;
    mbj_result result = mbj_open_gameplay(file, &play);
    if (result != MBJ_OK) {
        return result == MBJ_ERROR_NOT_FOUND || job_fail(job, path, "level: a table is damaged");
    }
    if (!check_rows(job, path, play.level.private_tables, MBJ_TABLE_COUNT) ||
        !check_rows(job, path, play.private_tables, MBJ_PLAY_TABLE_COUNT)) {
        return false;
    }
    Source source = {job->arena, play.level};
    asset->level = ARENA_NEW(job->arena, Level, 1);
    asset->level->origin = "MBJ";
    unpack_rooms(&source, asset->level);
    unpack_contents(&source, asset->level);
    unpack_machine(&source, asset->level);
    unpack_gameplay(job->arena, &play, asset->level);
    unpack_sounds(&source, asset->level);
    return true;
}
