/* Rooms from maps of their sectors, and boxes. */
#include "sample_level/plan.h"

#include <assert.h>
#include <string.h>

enum { DOORWAY = 1, FLOOR_SLANT = 2, WALL_CLICKS = -127, STEP_CLICKS = 2 };

/* A sector's corners in the order that makes its floor clockwise from above, and the way to the
 * neighbour beyond the edge from each corner to the next. */
static const int32_t corners[4][2] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
static const int32_t neighbours[4][2] = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}};

uint32_t plan_next(uint32_t *count, size_t capacity) {
    assert(*count < capacity);
    (void)capacity;
    return (*count)++;
}

uint32_t plan_add_floor_data(Plan *plan, const int32_t *words, size_t count) {
    if (plan->floor_data.count == 0) {
        *PLAN_ADD(plan->floor_data) = 0; /* index 0 means none */
    }
    uint32_t first = plan->floor_data.count;
    for (size_t w = 0; w < count; w++) {
        *PLAN_ADD(plan->floor_data) = words[w];
    }
    return first;
}

/* Light falls off with height. */
static void add_quad(PlanRoom *room, PlanPoint a, PlanPoint b, PlanPoint c, PlanPoint d,
                     uint32_t texture) {
    const PlanPoint points[4] = {a, b, c, d};
    PlanFace *face = PLAN_ADD(room->surface.faces);
    *face = (PlanFace){.corner_count = 4, .texture = texture};
    for (int k = 0; k < 4; k++) {
        face->vertices[k] = room->surface.vertices.count;
        uint32_t shade = 3584 + (uint32_t)(room->bottom - points[k].y);
        *PLAN_ADD(room->surface.vertices) = (PlanVertex){.at = points[k], .shade = shade};
    }
}

static bool is_doorway(char cell) {
    return cell >= '0' && cell <= '9';
}

static void add_cell(PlanRoom *room, const char *const *map, int32_t column, int32_t row) {
    char cell = map[row][column];
    PlanPoint low[4], high[4];
    for (int k = 0; k < 4; k++) {
        bool is_raised = cell == '^' || (cell == '/' && corners[k][1] == 1);
        low[k] = (PlanPoint){(column + corners[k][0]) * PLAN_SECTOR,
                             room->bottom - (is_raised ? STEP_CLICKS * PLAN_CLICK : 0),
                             (row + corners[k][1]) * PLAN_SECTOR};
        high[k] = (PlanPoint){low[k].x, room->top, low[k].z};
    }
    add_quad(room, low[0], low[1], low[2], low[3], TILE_FLOOR);
    add_quad(room, high[3], high[2], high[1], high[0], TILE_CEILING);
    for (int k = 0; k < 4; k++) {
        int next = (k + 1) % 4;
        char beside = map[row + neighbours[k][1]][column + neighbours[k][0]];
        if (beside == '#') {
            add_quad(room, high[k], high[next], low[next], low[k], TILE_WALL);
        } else if (is_doorway(beside)) {
            *PLAN_ADD(room->portals) = (PlanPortal){(uint32_t)(beside - '0'),
                                                    {-neighbours[k][0], 0, -neighbours[k][1]},
                                                    {high[k], high[next], low[next], low[k]}};
        }
    }
}

static PlanSector sector_of(Plan *plan, const PlanRoom *room, char cell) {
    PlanSector sector = {.below = PLAN_NO_ROOM,
                         .above = PLAN_NO_ROOM,
                         .floor = room->bottom / PLAN_CLICK,
                         .ceiling = room->top / PLAN_CLICK};
    if (cell == '#') {
        sector.floor = sector.ceiling = WALL_CLICKS;
    } else if (is_doorway(cell)) {
        sector.floor_data =
            plan_add_floor_data(plan, (int32_t[]){PLAN_END | DOORWAY, cell - '0'}, 2);
    } else if (cell == '/') {
        sector.floor_data =
            plan_add_floor_data(plan, (int32_t[]){PLAN_END | FLOOR_SLANT, STEP_CLICKS << 8}, 2);
    }
    if (cell == '/' || cell == '^') {
        sector.floor -= STEP_CLICKS;
    }
    return sector;
}

PlanRoom *plan_add_room(Plan *plan, PlanPoint floor, int32_t height, const char *const *map,
                        uint32_t rows) {
    PlanRoom *room = PLAN_ADD(plan->rooms);
    *room = (PlanRoom){.x = floor.x,
                       .z = floor.z,
                       .bottom = floor.y,
                       .top = floor.y - height,
                       .columns = (uint32_t)strlen(map[0]),
                       .rows = rows,
                       .alternate = -1};
    assert(room->columns * rows <= COUNT_OF(room->sectors));
    for (uint32_t column = 0; column < room->columns; column++) {
        for (uint32_t row = 0; row < rows; row++) {
            char cell = map[row][column];
            room->sectors[column * rows + row] = sector_of(plan, room, cell);
            if (cell != '#' && !is_doorway(cell)) {
                add_cell(room, map, (int32_t)column, (int32_t)row);
            }
        }
    }
    return room;
}

PlanMesh *plan_add_box(Plan *plan, PlanPoint min, PlanPoint max, uint32_t texture) {
    /* Bits 0, 1 and 2 of a vertex's number say whether it has the higher X, Y and Z. */
    static const uint32_t sides[6][4] = {{0, 1, 3, 2}, {5, 4, 6, 7}, {4, 0, 2, 6},
                                         {1, 5, 7, 3}, {4, 5, 1, 0}, {2, 3, 7, 6}};
    *PLAN_ADD(plan->mesh_pointers) = plan->meshes.count;
    PlanMesh *mesh = PLAN_ADD(plan->meshes);
    for (int v = 0; v < 8; v++) {
        PlanPoint at = {v & 1 ? max.x : min.x, v & 2 ? max.y : min.y, v & 4 ? max.z : min.z};
        *PLAN_ADD(mesh->surface.vertices) = (PlanVertex){.at = at, .shade = v & 2 ? 5120 : 4096};
    }
    for (size_t s = 0; s < COUNT_OF(sides); s++) {
        PlanFace *face = PLAN_ADD(mesh->surface.faces);
        *face = (PlanFace){.corner_count = 4, .texture = texture};
        memcpy(face->vertices, sides[s], sizeof face->vertices);
    }
    return mesh;
}
