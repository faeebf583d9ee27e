/* The layout of a level's tables, shared by the runtime and the writer. docs/format-levels.md
 * explains each field. Not part of the public API.
 *
 * Every table is rows of 32-bit values, packed to the bits that each column needs. A row's columns
 * are the fields of one struct, in order: a public one from mbj_level.h, or one from here. */
#ifndef MBJ_LEVEL_FORMAT_H
#define MBJ_LEVEL_FORMAT_H

#include "mbj_compiler.h"
#include "mbj_format.h"
#include "mbj_level.h"

MBJ_BEGIN_PRIVATE

enum {
    MBJ_TABLE_ROW_COUNT_AT = 0,
    MBJ_TABLE_ROW_BITS_AT = 4,
    MBJ_TABLE_COLUMN_COUNT_AT = 6,
    MBJ_TABLE_HEADER_BYTES = 8,

    MBJ_COLUMN_BASE_AT = 0,
    MBJ_COLUMN_WIDTH_AT = 4,
    MBJ_COLUMN_SHIFT_AT = 5,
    MBJ_COLUMN_BYTES = 6,
    MBJ_MAX_COLUMNS = 64,

    MBJ_SECTOR_SHIFT = 10,
    MBJ_SECTOR_SIZE = 1 << MBJ_SECTOR_SHIFT
};

typedef enum mbj_table {
    MBJ_TABLE_ROOMS,
    MBJ_TABLE_PORTALS,
    MBJ_TABLE_LIGHTS,
    MBJ_TABLE_PLACED_STATICS,
    MBJ_TABLE_PLACED_SPRITES,
    MBJ_TABLE_GRIDS,
    MBJ_TABLE_CELLS,
    MBJ_TABLE_SECTORS,
    MBJ_TABLE_SURFACES,
    MBJ_TABLE_STATICS,
    MBJ_TABLE_SEQUENCES,
    MBJ_TABLE_ENTITIES,
    MBJ_TABLE_ANIMATIONS,
    MBJ_TABLE_CHANGES,
    MBJ_TABLE_DISPATCHES,
    MBJ_TABLE_EVENTS,
    MBJ_TABLE_MOTIONS,
    MBJ_TABLE_SOUND_MAP,
    MBJ_TABLE_SOUNDS,
    MBJ_TABLE_SAMPLES,
    MBJ_TABLE_COUNT,
    /* Lists that columns point into, but that are not tables. */
    MBJ_LIST_WAVE_BYTES = MBJ_TABLE_COUNT,
    MBJ_LIST_MODELS,
    MBJ_LIST_SPRITES
} mbj_table;

#define MBJ_CHUNK_WAVES MBJ_TAG('s', 'n', 'd', 'w')

/* Each table's chunk. */
extern const uint32_t mbj_table_tags[MBJ_TABLE_COUNT];

/* One for each room. A cell is the index of a sector. */
typedef struct mbj_grid_row {
    int32_t x, z;
    uint32_t rows;
    mbj_range cells;
} mbj_grid_row;

typedef struct mbj_sector_row {
    int32_t surfaces[2]; /* floor, ceiling */
    int32_t doorway;
    uint32_t flags;
} mbj_sector_row;

enum { MBJ_FLOOR, MBJ_CEILING };
enum { MBJ_SPLIT_SUM, MBJ_SPLIT_DIFFERENCE };

typedef struct mbj_plane {
    int32_t height, rise_x, rise_z;
    int32_t room;
} mbj_plane;

typedef struct mbj_surface_row {
    int32_t split;
    mbj_plane halves[2];
} mbj_surface_row;

typedef struct mbj_motion {
    int32_t speed, acceleration;
} mbj_motion;

typedef struct mbj_motion_row {
    mbj_motion forward, sideways;
} mbj_motion_row;

typedef struct mbj_animation_row {
    int32_t model, clip;
    int32_t state;
    uint32_t last_tick;
    int32_t next;
    uint32_t next_tick;
    mbj_range changes, events;
    int32_t motion;
} mbj_animation_row;

typedef struct mbj_change_row {
    int32_t goal;
    mbj_range dispatches;
} mbj_change_row;

typedef struct mbj_dispatch_row {
    mbj_range ticks;
    int32_t animation;
    uint32_t tick;
} mbj_dispatch_row;

typedef struct mbj_event_row {
    int32_t tick; /* MBJ_NONE for when the animation runs out */
    mbj_event event;
} mbj_event_row;

/* A field of a table's rows that is an index into a list, or a range of it. An array of them is
 * sorted by table, and ends with a table that is none. */
typedef struct mbj_reference {
    uint8_t table, offset, bytes, list;
} mbj_reference;

enum { MBJ_INDEX = sizeof(int32_t), MBJ_RANGE = sizeof(mbj_range) };

/* Leaves `table` as it is if the file has no such chunk. */
mbj_result mbj_open_table(const mbj_file *file, uint32_t tag, struct mbj_level_table *table);

/* mbj_read_row_start() for any set of tables and lists. */
mbj_result mbj_read_fields(const struct mbj_level_table *tables, int index, void *row,
                           uint32_t table, uint32_t bytes, const mbj_reference *field);

/* The cell that has the solid floor below a place, or MBJ_NONE in a wall. */
int mbj_floor_cell(const mbj_level *level, int room, int32_t x, int32_t z);

/* Unpacks a row into its table's struct, and brings its indices and ranges within their lists. */
mbj_result mbj_read_row(const mbj_level *level, int index, void *row, mbj_table table);

/* The same for the fields that lie within the first `bytes`, which must not split a range. */
mbj_result mbj_read_row_start(const mbj_level *level, int index, void *row, mbj_table table,
                              uint32_t bytes);

MBJ_END_PRIVATE

#endif
