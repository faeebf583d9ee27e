/* A level's gameplay records, to their tables and back. Each is laid out as its row is. */
#include "pack/level.h"

#include "mbj_gameplay_format.h"
#include "model/gameplay.h"
#include "pack/level_table.h"

SAME(ROLE_PUSHABLE, MBJ_ROLE_PUSHABLE);
SAME(AI_LAST_KIND, MBJ_AI_EXTRA_2);
SAME(LEVEL_FULL_MASK, MBJ_FULL_MASK);
SAME(TRIGGER_CLIMBING, MBJ_TRIGGER_CLIMBING);
SAME(MASK_CLEAR_ALL, MBJ_MASK_CLEAR_ALL);
SAME(ACTION_OTHER, MBJ_ACTION_OTHER);
SAME(ACTION_FLAG_WITH_FLIP, MBJ_ACTION_FLAG_WITH_FLIP);
SAME(CAMERA_SINK, MBJ_CAMERA_SINK);
SAME(SOURCE_FLIPPED, MBJ_SOUND_SOURCE_FLIPPED);
SAME(NAV_BOX_CLOSED, MBJ_NAV_BOX_CLOSED);
SAME(NAV_LINK_HANG, MBJ_NAV_LINK_HANG);
SAME(ZONE_FLYER, MBJ_ZONE_FLYER);
SAME(LIGHT_MODE_SUNSET, MBJ_LIGHT_MODE_SUNSET);
SAME(VERTEX_STILL, MBJ_VERTEX_STILL);

/* Each list's table, its row, and its fields in a Gameplay. */
#define FOR_EACH_LIST(DO)                                                                          \
    DO(MBJ_PLAY_SKY, mbj_sky_row, skies, sky_count)                                                \
    DO(MBJ_PLAY_BRAID, mbj_braid, braids, braid_count)                                             \
    DO(MBJ_PLAY_BEHAVIORS, mbj_behavior, behaviors, behavior_count)                                \
    DO(MBJ_PLAY_TRIGGERS, mbj_trigger, triggers, trigger_count)                                    \
    DO(MBJ_PLAY_ACTIONS, mbj_action, actions, action_count)                                        \
    DO(MBJ_PLAY_FIXED_CAMERAS, mbj_fixed_camera, fixed_cameras, fixed_camera_count)                \
    DO(MBJ_PLAY_FLYBY_CAMERAS, mbj_flyby_camera, flyby_cameras, flyby_camera_count)                \
    DO(MBJ_PLAY_CINEMATIC_FRAMES, mbj_view, cinematic_frames, cinematic_frame_count)               \
    DO(MBJ_PLAY_SOUND_SOURCES, mbj_sound_source, sound_sources, sound_source_count)                \
    DO(MBJ_PLAY_AI_OBJECTS, mbj_ai_object, ai_objects, ai_object_count)                            \
    DO(MBJ_PLAY_NAV_BOXES, mbj_nav_box, nav_boxes, nav_box_count)                                  \
    DO(MBJ_PLAY_NAV_LINKS, mbj_nav_link, nav_links, nav_link_count)                                \
    DO(MBJ_PLAY_ZONES, mbj_zones_row, zones, zones_count)                                          \
    DO(MBJ_PLAY_MODEL_SPHERES, mbj_range, model_spheres, model_spheres_count)                      \
    DO(MBJ_PLAY_SPHERES, mbj_sphere, spheres, sphere_count)                                        \
    DO(MBJ_PLAY_ROOM_EFFECTS, mbj_room_effects_row, room_effects, room_effects_count)              \
    DO(MBJ_PLAY_VERTEX_EFFECTS, mbj_effect_row, vertex_effects, vertex_effect_count)

#define CHECK_LIST(table, Row, items, count) SAME(sizeof *((Gameplay *)0)->items, sizeof(Row));
FOR_EACH_LIST(CHECK_LIST)

/* A search for the floor never ends in a wall or in a floor that is all open. */
static bool has_solid_floor(const LevelSector *sector) {
    const LevelPlane *halves = sector->floor.halves;
    return !(sector->flags & SECTOR_WALL) && (halves[0].room == NONE || halves[1].room == NONE);
}

static int32_t trigger_of(const LevelSector *sector) {
    return sector->trigger;
}

static int32_t box_of(const LevelSector *sector) {
    return sector->box;
}

/* A run goes on through the cells that no query asks about. */
static void pack_runs(Writer *writer, const Level *level, mbj_play_table table,
                      int32_t (*value_of)(const LevelSector *)) {
    mbj_run_row *runs = NULL;
    uint32_t count = 0;
    int32_t value = NONE;
    for (uint32_t s = 0; s < level->sector_count; s++) {
        if (has_solid_floor(&level->sectors[s]) && value_of(&level->sectors[s]) != value) {
            value = value_of(&level->sectors[s]);
            *ARENA_PUSH(writer->arena, runs, count) = (mbj_run_row){(int32_t)s, value};
        }
    }
    pack_rows(writer, mbj_play_tags[table], runs, count, sizeof *runs);
}

void pack_gameplay(Writer *writer, const Level *level) {
    const Gameplay *play = level->gameplay;
    if (!play) {
        return;
    }
#define PACK_LIST(table, Row, items, count)                                                        \
    pack_rows(writer, mbj_play_tags[table], play->items, play->count, sizeof(Row));
    FOR_EACH_LIST(PACK_LIST)
    pack_runs(writer, level, MBJ_PLAY_TRIGGER_RUNS, trigger_of);
    pack_runs(writer, level, MBJ_PLAY_BOX_RUNS, box_of);
}

static void *unpack_rows(Arena *arena, const mbj_gameplay *tables, mbj_play_table table,
                         size_t row_bytes, uint32_t *count) {
    *count = tables->private_tables[table].count;
    uint8_t *rows = arena_alloc(arena, *count, row_bytes);
    for (uint32_t r = 0; r < *count; r++) {
        if (table == MBJ_PLAY_ACTIONS) { /* its kind says what its target is checked against */
            mbj_get_action(tables, (int)r, (void *)(rows + r * row_bytes));
        } else {
            mbj_read_play_row(tables, (int)r, rows + r * row_bytes, table);
        }
    }
    return rows;
}

void unpack_gameplay(Arena *arena, const mbj_gameplay *tables, Level *level) {
    Gameplay *play = level->gameplay = ARENA_NEW(arena, Gameplay, 1);
#define UNPACK_LIST(table, Row, items, count)                                                      \
    play->items = unpack_rows(arena, tables, table, sizeof(Row), &play->count);
    FOR_EACH_LIST(UNPACK_LIST)
    for (uint32_t s = 0; s < level->sector_count; s++) {
        LevelSector *sector = &level->sectors[s];
        int cell = has_solid_floor(sector) ? (int)s : MBJ_NONE;
        sector->trigger = mbj_cell_value(tables, cell, MBJ_PLAY_TRIGGER_RUNS);
        sector->box = mbj_cell_value(tables, cell, MBJ_PLAY_BOX_RUNS);
    }
}
