/* The layout of a level's gameplay tables, which are packed as its other tables are.
 * docs/format-gameplay.md explains each field. Not part of the public API. */
#ifndef MBJ_GAMEPLAY_FORMAT_H
#define MBJ_GAMEPLAY_FORMAT_H

#include "mbj_level_format.h"

MBJ_BEGIN_PRIVATE

typedef enum mbj_play_table {
    MBJ_PLAY_SKY,
    MBJ_PLAY_BRAID,
    MBJ_PLAY_BEHAVIORS,
    MBJ_PLAY_TRIGGERS,
    MBJ_PLAY_ACTIONS,
    MBJ_PLAY_TRIGGER_RUNS,
    MBJ_PLAY_FIXED_CAMERAS,
    MBJ_PLAY_FLYBY_CAMERAS,
    MBJ_PLAY_CINEMATIC_FRAMES,
    MBJ_PLAY_SOUND_SOURCES,
    MBJ_PLAY_AI_OBJECTS,
    MBJ_PLAY_NAV_BOXES,
    MBJ_PLAY_NAV_LINKS,
    MBJ_PLAY_ZONES,
    MBJ_PLAY_BOX_RUNS,
    MBJ_PLAY_MODEL_SPHERES,
    MBJ_PLAY_SPHERES,
    MBJ_PLAY_ROOM_EFFECTS,
    MBJ_PLAY_VERTEX_EFFECTS,
    MBJ_PLAY_TABLE_COUNT,
    /* Lists that columns point into, but that are not among these tables. */
    MBJ_PLAY_MODELS = MBJ_PLAY_TABLE_COUNT,
    MBJ_PLAY_SPRITES,
    MBJ_PLAY_ROOMS,
    MBJ_PLAY_ENTITIES
} mbj_play_table;

/* Each table's chunk. */
extern const uint32_t mbj_play_tags[MBJ_PLAY_TABLE_COUNT];

typedef struct mbj_sky_row {
    int32_t model;
    int32_t sprite; /* all of the texture */
} mbj_sky_row;

/* A value for every cell from one up to the next row's. */
typedef struct mbj_run_row {
    int32_t first_cell;
    int32_t value;
} mbj_run_row;

enum { MBJ_ZONE_KINDS = MBJ_ZONE_FLYER + 1 };

typedef struct mbj_zones_row {
    int32_t zones[2][MBJ_ZONE_KINDS]; /* unflipped, then flipped */
} mbj_zones_row;

typedef struct mbj_room_effects_row {
    int32_t light_mode;
    mbj_range effects;
} mbj_room_effects_row;

typedef struct mbj_effect_row {
    int32_t place[3]; /* from the least corner of the room's bounds */
    int32_t shade;
    uint32_t flags;
} mbj_effect_row;

/* Unpacks a row into its table's struct, and brings its indices and ranges within their lists. */
mbj_result mbj_read_play_row(const mbj_gameplay *play, int index, void *row, mbj_play_table table);

/* What a table of runs gives a cell, or MBJ_NONE. */
int mbj_cell_value(const mbj_gameplay *play, int cell, mbj_play_table runs);

MBJ_END_PRIVATE

#endif
