/* What a patch's coder knows of the faces so far, and the tables that it starts from. */
#include "mbj_patch.h"

enum {
    STEP_STRIDES = 2 * MBJ_PROGRESSES * MBJ_STRIDE_SIZES,
    STEP_EDGES = MBJ_STEP_ROLES * MBJ_LEANS * MBJ_EDGE_SIZES,
    DIGIT_CLASSES = (int)MBJ_VALUE_DIGIT * MBJ_LONGEST_NUMBER,
    CLOSING_ROLES = MBJ_CORNER_ROLES - MBJ_CORNER_TIP,
    MOST_NEIGHBOURS = 2,    /* more are rare, and share the last class */
    OFFERED_DIRECTIONS = 8, /* likewise */
    TILE_PLACES = (int)MBJ_TILE_VALUES * MBJ_QUAD,
    FLAG_SITUATIONS = (int)MBJ_FLAGS * MBJ_SITUATIONS,
    FLAG_HISTORIES = (int)MBJ_FLAGS * MBJ_FLAG_HISTORIES,
    GATE_FACINGS = 1 + (int)MBJ_FACINGS * MBJ_GATE_SLOPES,
    CLOSING_ANGLES = CLOSING_ROLES * MBJ_ANGLES * MBJ_PIVOT_VALENCES,
    COLUMN_RISES = (int)MBJ_CORNER_ROLES * MBJ_RISE_SIZES
};

/* Each kind of value, in the order of mbj_value_kind: its nodes, and the classes of its two
 * contexts. A number has a node for zero, one for its sign, and one for each usual bit length. */
#define EACH_VALUE_KIND(ROW)                                                                       \
    ROW(COUNT, 12, MBJ_COUNTS, 1)                                                                  \
    ROW(GRID_STEP, 4, STEP_STRIDES, STEP_EDGES)                                                    \
    ROW(RISE, 6, STEP_STRIDES, STEP_EDGES)                                                         \
    ROW(FREE_STEP, 9, STEP_STRIDES, STEP_EDGES)                                                    \
    ROW(TILE, 12, TILE_PLACES, 2)                                                                  \
    ROW(COLOR, 8, 2 * MBJ_SLOPES + 3, 3 * MBJ_SLOPES)                                              \
    ROW(DIGIT, 1, DIGIT_CLASSES, DIGIT_CLASSES)                                                    \
    ROW(FLAG, 1, FLAG_SITUATIONS, FLAG_HISTORIES)                                                  \
    ROW(HAS_FACE, 1, 2 * MBJ_GATE_VALENCES * MBJ_GATE_VALENCES, GATE_FACINGS)                      \
    ROW(CLOSES, 1, CLOSING_ANGLES, 2 * CLOSING_ROLES * MBJ_MISS_SIZES)                             \
    ROW(IN_COLUMN, 1, COLUMN_RISES, MBJ_COLUMN_VALENCES)                                           \
    ROW(IS_RECENT, 1, 2 * MBJ_LIKENESSES, 1 + (MOST_NEIGHBOURS + 1) * MBJ_RANK_SIZES)              \
    ROW(TURN, MBJ_TURNS - 1, MBJ_TURNS + 1, 1 + 2 * MBJ_FACINGS)                                   \
    ROW(SPLIT, 2, 2 * (MBJ_TURNS + 1), 2 * MBJ_LAST_SPLITS)                                        \
    ROW(DIRECTION, 1, OFFERED_DIRECTIONS, MBJ_OCTANT_NORMALS)

/* A kind has an entry for each of its nodes, under each class of each context. */
#define ENTRY_RANGE(kind, nodes, first, second)                                                    \
    FIRST_OF_##kind, LAST_OF_##kind = FIRST_OF_##kind + (nodes) * ((int)(first) + (second)) - 1,
enum { EACH_VALUE_KIND(ENTRY_RANGE) ENTRY_COUNT };
typedef char entries_fit_their_table[ENTRY_COUNT == (int)MBJ_MESH_ENTRIES ? 1 : -1];

#define KIND_ROW(kind, nodes, first, second) {FIRST_OF_##kind, nodes, {first, second}},
static const struct {
    uint16_t first_entry;
    uint8_t nodes;
    uint8_t classes[MBJ_VALUE_CONTEXTS];
} value_kinds[MBJ_VALUE_KINDS] = {EACH_VALUE_KIND(KIND_ROW)};

mbj_patch *mbj_lay_out_patch(mbj_layout *layout, const mbj_patch_counts *room) {
    mbj_patch *patch = (mbj_patch *)mbj_take(layout, sizeof *patch);
    void *probabilities = mbj_take(layout, sizeof(uint16_t) << MBJ_LOGIT_CLASS_BITS);
    void *entries = mbj_take(layout, MBJ_MESH_ENTRIES * sizeof(uint16_t));
    void *points = mbj_take(layout, (room->points + 1) * sizeof(mbj_point));
    void *corners = mbj_take(layout, (room->faces + 1) * MBJ_QUAD * sizeof(mbj_corner));
    void *faces = mbj_take(layout, (room->faces + 1) * sizeof(mbj_face));
    void *tiles = mbj_take(layout, (room->tiles + 1) * sizeof(mbj_tile));
    if (!patch) {
        return NULL;
    }
    patch->odds.probabilities = (uint16_t *)probabilities;
    patch->odds.entries = (uint16_t *)entries;
    patch->points = (mbj_point *)points;
    patch->corners = (mbj_corner *)corners;
    patch->faces = (mbj_face *)faces;
    patch->tiles = (mbj_tile *)tiles;
    patch->room = *room;
    patch->faces[0].corner_count = MBJ_QUAD;
    mbj_tabulate_probabilities(patch->odds.probabilities);
    return patch;
}

int mbj_expect(mbj_patch *patch, mbj_value_kind kind, int first, int second) {
    const uint8_t *classes = value_kinds[kind].classes;
    int first_entry = value_kinds[kind].first_entry, nodes = value_kinds[kind].nodes;
    patch->contexts[0] = first_entry + nodes * mbj_limit(first, classes[0] - 1);
    patch->contexts[1] = first_entry + nodes * (classes[0] + mbj_limit(second, classes[1] - 1));
    return nodes;
}

void mbj_read_mesh_tables(const mbj_span *chunk, mbj_mesh_tables *tables) {
    mbj_bits *bits = &tables->rectangles;
    mbj_start_bits(bits, chunk, 0);
    uint32_t count = mbj_read(bits, MBJ_RECTANGLE_COUNT_BITS);
    for (int i = 0; i < 4; i++) {
        tables->widths[i] = 1 + mbj_read(bits, MBJ_RECTANGLE_WIDTH_BITS);
        tables->rectangle_bits += tables->widths[i];
    }
    tables->priors = *bits;
    mbj_skip(&tables->priors, count * tables->rectangle_bits);
}

/* Most priors are zero, so each of the others comes after a count of zeros. */
void mbj_load_mesh_priors(mbj_patch *patch) {
    mbj_bits bits = patch->tables.priors;
    mbj_clear(patch->odds.entries, MBJ_MESH_ENTRIES * sizeof(uint16_t));
    for (uint32_t i = mbj_read_code(&bits, 0); i < MBJ_MESH_ENTRIES;
         i += 1 + mbj_read_code(&bits, 0)) {
        int32_t prior = mbj_unzigzag(1 + mbj_read_code(&bits, 0));
        patch->odds.entries[i] = (uint16_t)mbj_shift_left(prior, MBJ_LOGIT_BITS);
    }
}

void mbj_get_rectangle(const mbj_mesh_tables *tables, uint32_t index, mbj_tile *tile) {
    const uint32_t *widths = tables->widths;
    mbj_bits bits = tables->rectangles;
    mbj_skip(&bits, index * tables->rectangle_bits);
    for (int axis = 0; axis < 2; axis++) {
        uint32_t least = mbj_read(&bits, widths[2 * axis]);
        uint32_t most = least + mbj_read(&bits, widths[2 * axis + 1]);
        uint16_t *values = tile->values[axis];
        values[0] = values[1 + 2 * axis] = (uint16_t)least;
        values[2] = values[3 - 2 * axis] = (uint16_t)most;
    }
}

uint32_t mbj_corner_after(const mbj_patch *patch, uint32_t corner, uint32_t steps) {
    uint32_t place = corner % MBJ_QUAD;
    int is_quad = patch->faces[corner / MBJ_QUAD].corner_count == MBJ_QUAD;
    return corner - place + (is_quad ? (place + steps) % MBJ_QUAD : (place + steps) % 3);
}

uint32_t mbj_point_after(const mbj_patch *patch, uint32_t corner, uint32_t steps) {
    return patch->corners[mbj_corner_after(patch, corner, steps)].point;
}

void mbj_point_offset(const mbj_patch *patch, uint32_t from, uint32_t to, int offset[3]) {
    for (int axis = 0; axis < 3; axis++) {
        offset[axis] =
            (int16_t)(patch->points[to].position[axis] - patch->points[from].position[axis]);
    }
}

/* Of 16-bit vectors, so that it cannot overflow. */
void mbj_cross(const int a[3], const int b[3], int product[3]) {
    for (int axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
        product[axis] = a[u] * b[v] - a[v] * b[u];
    }
}

uint32_t mbj_find_open_edge(const mbj_patch *patch, uint32_t point, uint32_t side, uint32_t other,
                            int is_other) {
    uint32_t corner = patch->points[point].last_corner;
    for (; corner; corner = patch->corners[corner].earlier) {
        uint32_t far = mbj_corner_after(patch, corner, side);
        if (!patch->corners[side == MBJ_NEXT ? corner : far].across &&
            patch->faces[corner / MBJ_QUAD].lod == patch->lod &&
            (patch->corners[far].point == other) == is_other) {
            return far;
        }
    }
    return 0;
}

int mbj_angle_class(const mbj_patch *patch, uint32_t pivot, uint32_t a, uint32_t b) {
    int to_a[3], to_b[3];
    mbj_point_offset(patch, pivot, a, to_a);
    mbj_point_offset(patch, pivot, b, to_b);
    uint32_t squares = 0, apart = 0;
    for (int axis = 0; axis < 3; axis++) {
        uint32_t u = (uint32_t)to_a[axis], v = (uint32_t)to_b[axis];
        squares += u * u + v * v;
        apart += (u - v) * (u - v);
    }
    return squares ? mbj_limit((int)((4 * apart + squares / 2) / squares), MBJ_ANGLES - 1) : 0;
}

static void find_normal(const mbj_patch *patch, const mbj_corner *corners, mbj_face *face) {
    enum { NORMAL_LIMIT = 64 }; /* each axis is scaled to less */
    int diagonals[2][3], normal[3];
    mbj_point_offset(patch, corners[0].point, corners[2].point, diagonals[0]);
    mbj_point_offset(patch, corners[1].point, corners[3 % face->corner_count].point, diagonals[1]);
    mbj_cross(diagonals[0], diagonals[1], normal);
    face->facing = normal[1] > 0   ? MBJ_FACING_UP
                   : normal[1] < 0 ? MBJ_FACING_DOWN
                                   : MBJ_FACING_WALL;
    int step = 1;
    for (int axis = 0; axis < 3; axis++) {
        int needed = mbj_abs(normal[axis]) / NORMAL_LIMIT + 1;
        step = needed > step ? needed : step;
    }
    for (int axis = 0; axis < 3; axis++) {
        face->normal[axis] = (int8_t)(normal[axis] / step);
    }
}

/* The first corner's edge runs furthest down a wall, or furthest along x on any other face. */
void mbj_link_face(mbj_patch *patch, uint32_t number) {
    mbj_face *face = &patch->faces[number];
    uint32_t first = MBJ_QUAD * number, end = first + face->corner_count;
    find_normal(patch, &patch->corners[first], face);
    int furthest = INT32_MIN, perimeter = 0;
    for (uint32_t c = first; c < end; c++) {
        mbj_corner *corner = &patch->corners[c];
        uint32_t next = mbj_point_after(patch, c, MBJ_NEXT);
        corner->across = (uint16_t)mbj_find_open_edge(patch, corner->point, MBJ_PREVIOUS, next, 1);
        patch->corners[corner->across].across = (uint16_t)(corner->across ? c : 0);
        int edge[3];
        mbj_point_offset(patch, corner->point, next, edge);
        perimeter += mbj_abs(edge[0]) + mbj_abs(edge[1]) + mbj_abs(edge[2]);
        int reach = face->facing == MBJ_FACING_WALL ? -edge[1] : 2 * edge[0] + edge[2];
        if (reach > furthest) {
            furthest = reach;
            face->first = (uint8_t)(c - first);
            face->top = patch->points[corner->point].position[1];
        }
    }
    face->perimeter = (uint16_t)perimeter;
    for (uint32_t c = first; c < end; c++) {
        mbj_point *point = &patch->points[patch->corners[c].point];
        patch->is_damaged |= point->corner_count++ == MBJ_MAX_POINT_CORNERS;
        patch->corners[c].earlier = point->last_corner;
        point->last_corner = (uint16_t)c;
    }
}

uint32_t mbj_tile_corner(const mbj_patch *patch, uint32_t corner) {
    const mbj_face *face = &patch->faces[corner / MBJ_QUAD];
    uint32_t steps = mbj_corner_after(patch, corner, MBJ_PREVIOUS + 1U - face->first) % MBJ_QUAD;
    steps += face->corner_count < MBJ_QUAD && steps > face->split;
    return (face->turn & MBJ_MIRRORED ? face->turn - steps : face->turn + steps) % MBJ_QUAD;
}
