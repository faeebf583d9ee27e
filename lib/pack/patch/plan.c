/* Puts a piece's polygons in the order in which the decoder grows them, and finds their points,
 * grid and tiles. */
#include "pack/patch/plan.h"

#include "base/intern.h"

#include <stdlib.h>
#include <string.h>

/* From one position to another. */
typedef struct {
    int16_t from[3], to[3];
    uint16_t lod;
} EdgeKey;

typedef struct {
    uint16_t values[MBJ_TILE_VALUES][MBJ_QUAD];
    uint16_t layer;
} TileKey;

typedef struct {
    const PolygonList *list;
    mbj_patch *patch;
    Interner edges;       /* each valued with 1 + the first of the polygons' corners that have it */
    uint32_t *next_alike; /* likewise, by corner */
    bool *is_placed;
    Interner points, tiles;
} Planner;

static EdgeKey edge_key(const int16_t from[3], const int16_t to[3], uint32_t lod) {
    return (EdgeKey){{from[0], from[1], from[2]}, {to[0], to[1], to[2]}, (uint16_t)lod};
}

static void list_edges(Planner *planner) {
    for (uint32_t i = MBJ_QUAD * planner->list->polygon_count; i-- > 0;) {
        const Polygon *polygon = &planner->list->polygons[i / MBJ_QUAD];
        uint32_t c = i % MBJ_QUAD;
        if (c < polygon->corner_count) {
            EdgeKey key =
                edge_key(polygon->corners[c].position,
                         polygon->corners[(c + 1) % polygon->corner_count].position, polygon->lod);
            uint32_t number = intern(&planner->edges, &key, sizeof key, NULL);
            planner->next_alike[i] = planner->edges.entries[number].value;
            planner->edges.entries[number].value = i + 1;
        }
    }
}

/* 1 + the corner at which a polygon that is still to be placed runs back along a gate, or 0. */
static uint32_t find_across(Planner *planner, uint32_t gate) {
    const mbj_patch *patch = planner->patch;
    EdgeKey key = edge_key(patch->points[mbj_point_after(patch, gate, MBJ_NEXT)].position,
                           patch->points[patch->corners[gate].point].position,
                           patch->faces[gate / MBJ_QUAD].lod);
    Interned *edge = intern_find(&planner->edges, &key, sizeof key);
    while (edge && edge->value && planner->is_placed[(edge->value - 1) / MBJ_QUAD]) {
        edge->value = planner->next_alike[edge->value - 1];
    }
    return edge ? edge->value : 0;
}

static uint16_t point_of(Planner *planner, const int16_t position[3]) {
    mbj_patch *patch = planner->patch;
    uint32_t number = 1 + intern(&planner->points, position, 3 * sizeof *position, NULL);
    memcpy(patch->points[number].position, position, 3 * sizeof *position);
    patch->counts.points = planner->points.count;
    return (uint16_t)number;
}

/* ---- Tiles ---- */

/* Where a triangle's UVs have their longest side, which is a rectangle's diagonal. */
static uint8_t longest_uv_side(const PatchCorner *const corners[3], uint32_t first) {
    uint8_t longest = 0;
    int most = 0;
    for (uint8_t side = 0; side < 3; side++) {
        const uint16_t *from = corners[(first + side) % 3]->uv,
                       *to = corners[(first + side + 1) % 3]->uv;
        int length = abs(to[0] - from[0]) + abs(to[1] - from[1]);
        longest = length > most ? side : longest;
        most = length > most ? length : most;
    }
    return longest;
}

/* The tile that the face wears with its present turn. A triangle's is made a parallelogram. */
static TileKey worn_tile(const mbj_patch *patch, uint32_t number,
                         const PatchCorner *const corners[]) {
    TileKey key = {0};
    uint32_t count = patch->faces[number].corner_count;
    uint32_t missing = 0 + 1 + 2 + 3;
    for (uint32_t c = 0; c < count; c++) {
        uint32_t place = mbj_tile_corner(patch, MBJ_QUAD * number + c);
        key.values[MBJ_TILE_U][place] = corners[c]->uv[0];
        key.values[MBJ_TILE_V][place] = corners[c]->uv[1];
        key.values[MBJ_TILE_CYCLE][place] = corners[c]->cycle;
        missing -= place;
    }
    for (int axis = 0; axis < 2 && count < MBJ_QUAD; axis++) {
        uint16_t *values = key.values[axis];
        values[missing] =
            (uint16_t)(values[missing ^ 1] + values[missing ^ 3] - values[missing ^ 2]);
    }
    return key;
}

static bool sorts_before(const TileKey *a, const TileKey *b) {
    for (int i = 0; i < 2 * MBJ_QUAD; i++) {
        if (a->values[i % 2][i / 2] != b->values[i % 2][i / 2]) {
            return a->values[i % 2][i / 2] < b->values[i % 2][i / 2];
        }
    }
    return false;
}

/* Of its eight turns, a face takes the one whose tile sorts first, so that equal tiles meet. */
static void choose_tile(Planner *planner, uint32_t number, const PatchCorner *const corners[],
                        uint8_t layer) {
    mbj_patch *patch = planner->patch;
    mbj_face *face = &patch->faces[number];
    TileKey best = worn_tile(patch, number, corners);
    uint8_t best_turn = 0;
    for (face->turn = 1; face->turn < MBJ_TURNS; face->turn++) {
        TileKey key = worn_tile(patch, number, corners);
        if (sorts_before(&key, &best)) {
            best = key;
            best_turn = face->turn;
        }
    }
    face->turn = best_turn;
    best.layer = layer;
    face->tile = (uint16_t)(1 + intern(&planner->tiles, &best, sizeof best, NULL));
    patch->counts.tiles = planner->tiles.count;
    mbj_tile *tile = &patch->tiles[face->tile];
    memcpy(tile->values, best.values, sizeof best.values);
    tile->layer = layer;
}

/* ---- Faces ---- */

/* The face starts at this corner of the polygons. */
static void place_face(Planner *planner, uint32_t start) {
    mbj_patch *patch = planner->patch;
    const Polygon *polygon = &planner->list->polygons[start / MBJ_QUAD];
    uint32_t number = ++patch->counts.faces;
    planner->is_placed[start / MBJ_QUAD] = true;
    mbj_face *face = &patch->faces[number];
    face->corner_count = polygon->corner_count;
    patch->lod = face->lod = polygon->lod;
    face->has_back = polygon->has_back;
    const PatchCorner *corners[MBJ_QUAD];
    for (uint32_t c = 0; c < MBJ_QUAD; c++) {
        corners[c] = &polygon->corners[(start % MBJ_QUAD + c) % polygon->corner_count];
    }
    for (uint32_t c = 0; c < polygon->corner_count; c++) {
        mbj_corner *corner = &patch->corners[MBJ_QUAD * number + c];
        corner->point = point_of(planner, corners[c]->position);
        corner->normal = corners[c]->normal_code;
        memcpy(corner->color, corners[c]->color, sizeof corner->color);
    }
    mbj_link_face(patch, number);
    face->split = face->corner_count == MBJ_QUAD ? (start + face->first) % 2
                                                 : longest_uv_side(corners, face->first);
    choose_tile(planner, number, corners, polygon->layer);
}

static void place_faces(Planner *planner) {
    const mbj_patch *patch = planner->patch;
    uint32_t gate = MBJ_QUAD;
    for (uint32_t seed = 0; seed < planner->list->polygon_count && !patch->is_damaged; seed++) {
        if (!planner->is_placed[seed]) {
            place_face(planner, MBJ_QUAD * seed);
        }
        for (; gate < MBJ_QUAD * (patch->counts.faces + 1) && !patch->is_damaged; gate++) {
            uint32_t across = mbj_is_open(patch, gate) ? find_across(planner, gate) : 0;
            if (across) {
                place_face(planner, across - 1);
            }
        }
    }
}

/* ---- The grid, and the colours' step ---- */

static bool is_on_grid(const mbj_point *point, int across, int up) {
    return mbj_low_bits((uint32_t)(point->position[0] | point->position[2]), (uint32_t)across) ==
               0 &&
           mbj_low_bits((uint32_t)point->position[1], (uint32_t)up) == 0;
}

/* The grid that spares the most bits, if it holds at least half of the points. */
static void choose_grid(mbj_patch *patch) {
    uint32_t most_spared = 0;
    for (int across = 1; across <= MBJ_WIDEST_GRID; across++) {
        for (int up = 0; up <= (across > 2 ? across - 2 : 0); up++) {
            uint32_t held = 0;
            for (uint32_t p = 1; p <= patch->counts.points; p++) {
                held += is_on_grid(&patch->points[p], across, up);
            }
            uint32_t spared = held * (uint32_t)(2 * across + up);
            if (2 * held > patch->counts.points && spared > most_spared) {
                most_spared = spared;
                patch->grid[0] = patch->grid[2] = across;
                patch->grid[1] = up;
            }
        }
    }
    for (uint32_t p = 1; p <= patch->counts.points; p++) {
        patch->points[p].is_off_grid =
            !is_on_grid(&patch->points[p], patch->grid[0], patch->grid[1]);
    }
}

static void shift_colors(mbj_patch *patch) {
    mbj_corner *end = patch->corners + MBJ_QUAD * (patch->counts.faces + 1);
    uint32_t all_bits = 0;
    for (const mbj_corner *corner = patch->corners; corner < end; corner++) {
        all_bits |= (uint32_t)(corner->color[0] | corner->color[1] | corner->color[2]);
    }
    patch->grid[MBJ_COLOR_GRID] = all_bits ? (int)mbj_trailing_zeros(all_bits) : 0;
    for (mbj_corner *corner = patch->corners; corner < end; corner++) {
        for (int channel = 0; channel < 3; channel++) {
            corner->color[channel] >>= patch->grid[MBJ_COLOR_GRID];
        }
    }
}

bool plan_patch(Arena *scratch, const PolygonList *list, mbj_patch *patch) {
    ArenaMark mark = arena_mark(scratch);
    Planner planner = {.list = list,
                       .patch = patch,
                       .edges.arena = scratch,
                       .next_alike = ARENA_NEW(scratch, uint32_t, MBJ_QUAD * list->polygon_count),
                       .is_placed = ARENA_NEW(scratch, bool, list->polygon_count),
                       .points.arena = scratch,
                       .tiles.arena = scratch};
    list_edges(&planner);
    place_faces(&planner);
    choose_grid(patch);
    shift_colors(patch);
    arena_rewind(scratch, mark);
    return !patch->is_damaged;
}
