/* Rooms and heights from the sector grids, by following doorways and openings from room to room.
 * Sums wrap instead of overflowing, and no walk takes more steps than the level has rooms. */
#include "mbj_level_format.h"
#include "mbj_private.h"

/* A vertical line through the level, and where it crosses one room. */
typedef struct probe {
    const mbj_level *level;
    int32_t x, z;
    int steps_left;
    int room, cell;
    mbj_sector_row sector;
    uint32_t dx, dz; /* from the sector's lowest corner */
} probe;

static int32_t clamp(int32_t value, int32_t least, int32_t most) {
    if (value > most) {
        value = most;
    }
    return value < least ? least : value;
}

/* A place outside the grid takes the nearest sector of its outer ring. */
static int32_t nearest_cell(const mbj_grid_row *grid, int32_t x, int32_t z) {
    int32_t rows = (int32_t)grid->rows;
    int32_t columns = (int32_t)(grid->cells.count / grid->rows);
    int32_t row = clamp(z >> MBJ_SECTOR_SHIFT, 0, rows - 1);
    /* The ring's corners lead nowhere, so a diagonal step tries the doorway beside one. */
    int32_t inset = (row == 0 || row == rows - 1) && columns > 2;
    int32_t column = clamp(x >> MBJ_SECTOR_SHIFT, inset, columns - 1 - inset);
    return (int32_t)grid->cells.first + column * rows + row;
}

/* Moves the probe into a room, and on through any doorways. A room without a grid is all wall. */
static void enter(probe *at, int room) {
    do {
        mbj_grid_row grid;
        int32_t sector = MBJ_NONE;
        mbj_read_row(at->level, mbj_shown_room(at->level, room), &grid, MBJ_TABLE_GRIDS);
        uint32_t x = (uint32_t)at->x - (uint32_t)grid.x;
        uint32_t z = (uint32_t)at->z - (uint32_t)grid.z;
        if (grid.rows > 0 && grid.rows <= grid.cells.count) {
            at->cell = (int)nearest_cell(&grid, (int32_t)x, (int32_t)z);
            mbj_read_row(at->level, at->cell, &sector, MBJ_TABLE_CELLS);
        }
        if (mbj_read_row(at->level, sector, &at->sector, MBJ_TABLE_SECTORS) != MBJ_OK) {
            at->sector.flags = MBJ_SECTOR_WALL;
        }
        at->room = room;
        at->dx = x % MBJ_SECTOR_SIZE;
        at->dz = z % MBJ_SECTOR_SIZE;
        room = at->sector.doorway;
    } while (--at->steps_left > 0 && room != MBJ_NONE);
}

static void start(probe *at, const mbj_level *level, int room, int32_t x, int32_t z) {
    at->level = level;
    at->x = x;
    at->z = z;
    at->steps_left = level->room_count;
    enter(at, room);
}

/* Finds the height of the probe's floor or ceiling. Returns the room beyond it, if the probe may
 * go there, or MBJ_NONE. */
static int measure_height(const probe *at, int side, int32_t *height) {
    mbj_surface_row surface;
    int is_wall = (at->sector.flags & MBJ_SECTOR_WALL) != 0;
    mbj_read_row(at->level, is_wall ? MBJ_NONE : at->sector.surfaces[side], &surface,
                 MBJ_TABLE_SURFACES);
    int is_second =
        surface.split == MBJ_SPLIT_SUM ? at->dx + at->dz > MBJ_SECTOR_SIZE : at->dx > at->dz;
    const mbj_plane *plane = &surface.halves[is_second];
    uint32_t rise = (uint32_t)plane->rise_x * at->dx + (uint32_t)plane->rise_z * at->dz;
    int32_t rounded = (int32_t)(rise + MBJ_SECTOR_SIZE / 2) >> MBJ_SECTOR_SHIFT;
    *height = (int32_t)((uint32_t)plane->height + (uint32_t)rounded);
    return at->steps_left > 0 ? (int)plane->room : MBJ_NONE;
}

/* Passes through floors or ceilings until one is solid or, if there is a `y`, holds it in. */
static int32_t pass_through(probe *at, int side, const int32_t *y) {
    for (;;) {
        int32_t height;
        int beyond = measure_height(at, side, &height);
        if (beyond == MBJ_NONE || (y && (side == MBJ_FLOOR ? *y >= height : *y <= height))) {
            return height;
        }
        enter(at, beyond);
    }
}

int mbj_track_room(const mbj_level *level, int room, const int32_t point[3]) {
    probe at;
    if (!mbj_is_index(room, level->room_count)) {
        return MBJ_NONE;
    }
    start(&at, level, room, point[0], point[2]);
    pass_through(&at, MBJ_FLOOR, &point[1]);
    pass_through(&at, MBJ_CEILING, &point[1]);
    return at.room;
}

int mbj_floor_cell(const mbj_level *level, int room, int32_t x, int32_t z) {
    probe down;
    start(&down, level, room, x, z);
    pass_through(&down, MBJ_FLOOR, NULL);
    return down.sector.flags & MBJ_SECTOR_WALL ? MBJ_NONE : down.cell;
}

int mbj_probe_heights(const mbj_level *level, int room, int32_t x, int32_t z,
                      mbj_heights *heights) {
    probe down;
    start(&down, level, room, x, z);
    probe up = down;
    int32_t floor_y = pass_through(&down, MBJ_FLOOR, NULL);
    int32_t ceiling_y = pass_through(&up, MBJ_CEILING, NULL);
    heights->flags = down.sector.flags | (up.sector.flags & MBJ_SECTOR_WALL);
    if (heights->flags & MBJ_SECTOR_WALL) {
        floor_y = ceiling_y = 0;
    }
    heights->floor = floor_y;
    heights->ceiling = ceiling_y;
    return floor_y < ceiling_y;
}
