/* A patch: the faces that a compact mesh codes together, as the decoder and the converters' encoder
 * both hold them. docs/format-meshes.md specifies it. Not part of the public API.
 *
 * Points, faces and tiles count from 1. Number 0 means none, and its record holds zeros. Face `f`
 * has the corners from 4 * f, and a corner also stands for the edge from it to the next. */
#ifndef MBJ_PATCH_H
#define MBJ_PATCH_H

#include "mbj_coder.h"

MBJ_BEGIN_PRIVATE

enum {
    MBJ_QUAD = 4,
    MBJ_MAX_PATCH_FACES = 16382, /* so that a corner's number fits 16 bits */
    MBJ_MAX_POINT_CORNERS = 255,
    MBJ_MAX_LAYERS = 16, /* parts that share a patch */
    MBJ_PATCH_SHIFT_BITS = 4,
    MBJ_RECTANGLE_COUNT_BITS = 16,
    MBJ_RECTANGLE_WIDTH_BITS = 4,
    MBJ_MESH_RATE = 6,
    MBJ_WIDEST_GRID = 12, /* as a shift */
    MBJ_COLOR_GRID = 3,   /* it follows the axes' */
    MBJ_RECENT_TILES = 32,
    MBJ_MIRRORED = 4, /* in a face's turn */
    MBJ_TURNS = 2 * MBJ_QUAD,
    MBJ_LONGEST_NUMBER = 16 /* in bits */
};

typedef struct mbj_point {
    int16_t position[3];
    uint16_t last_corner;
    uint16_t shaded_corner; /* the last that has its colour and normal */
    uint8_t corner_count;
    uint8_t is_off_grid;
} mbj_point;

typedef struct mbj_corner {
    uint16_t point;
    uint16_t earlier;     /* at the same point */
    uint16_t across;      /* the edge that runs the other way; an edge without one is open */
    uint16_t vertices[2]; /* 1 + those of its front and back, within their part */
    uint8_t color[4];
    uint8_t normal;
} mbj_corner;

enum { MBJ_FACING_UP, MBJ_FACING_DOWN, MBJ_FACING_WALL, MBJ_FACINGS };

typedef struct mbj_face {
    uint16_t tile;
    uint8_t corner_count;
    uint8_t lod;
    uint8_t has_back;
    uint8_t turn;  /* the tile's corner that `first` wears */
    uint8_t split; /* steps from `first`: to a quad's diagonal, or to the side of a triangle that
                    * cuts across its tile */
    /* These follow from its shape. */
    uint8_t first; /* corner */
    uint8_t facing;
    int8_t normal[3];
    int16_t top; /* the height of `first` */
    uint16_t perimeter;
} mbj_face;

enum { MBJ_TILE_U, MBJ_TILE_V, MBJ_TILE_CYCLE, MBJ_TILE_VALUES };

/* Four places on a texture, which faces wear in any of eight ways. */
typedef struct mbj_tile {
    uint16_t values[MBJ_TILE_VALUES][MBJ_QUAD];
    uint16_t rectangle; /* for an encoder: 1 + its index among the file's, or 0 */
    uint16_t last_face;
    uint16_t layer;
} mbj_tile;

/* The kinds of value that a patch is made of. Those before the digits are numbers. */
typedef enum mbj_value_kind {
    MBJ_VALUE_COUNT,
    MBJ_VALUE_GRID_STEP,
    MBJ_VALUE_RISE,
    MBJ_VALUE_FREE_STEP,
    MBJ_VALUE_TILE,
    MBJ_VALUE_COLOR,
    MBJ_VALUE_DIGIT,
    MBJ_VALUE_FLAG,
    MBJ_VALUE_HAS_FACE,
    MBJ_VALUE_CLOSES,
    MBJ_VALUE_IN_COLUMN,
    MBJ_VALUE_IS_RECENT,
    MBJ_VALUE_TURN,
    MBJ_VALUE_SPLIT,
    MBJ_VALUE_DIRECTION,
    MBJ_VALUE_KINDS
} mbj_value_kind;

enum { MBJ_VALUE_CONTEXTS = 2, MBJ_MESH_ENTRIES = 3972 };

/* What a MBJ_VALUE_COUNT counts, and what a MBJ_VALUE_FLAG says. */
enum {
    MBJ_COUNT_FACES,
    MBJ_COUNT_GRID,
    MBJ_COUNT_LOD,
    MBJ_COUNT_POINTS_BACK,
    MBJ_COUNT_TILES_BACK,
    MBJ_COUNT_RECTANGLES_ON,
    MBJ_COUNT_LAYER,
    MBJ_COUNTS
};

enum {
    MBJ_FLAG_QUAD,
    MBJ_FLAG_OFF_GRID,
    MBJ_FLAG_OLD_POINT,
    MBJ_FLAG_NEW_TILE,
    MBJ_FLAG_RECTANGLE,
    MBJ_FLAG_BACK,
    MBJ_FLAG_AS_POINT,
    MBJ_FLAG_FLAT,
    MBJ_FLAG_SIGN_DIFFERS,
    MBJ_FLAGS
};

/* Which corner of its face. The first two are coded only where a face lies across no edge. */
enum {
    MBJ_CORNER_FIRST,
    MBJ_CORNER_SECOND,
    MBJ_CORNER_TIP,
    MBJ_CORNER_THIRD,
    MBJ_CORNER_FOURTH,
    MBJ_CORNER_ROLES
};

/* A context is a number whose digits are classes, and these are how many each digit has. A size's
 * class is its bit length, and a valence is how many corners meet at a point. The last class of
 * either takes all that is larger. */
enum {
    MBJ_SITUATIONS = 8,     /* that the caller of a flag may tell apart */
    MBJ_FLAG_HISTORIES = 4, /* its last two values */

    MBJ_GATE_VALENCES = 4,
    MBJ_GATE_SLOPES = 3, /* level, falling or rising */
    MBJ_ANGLES = 9,      /* see mbj_angle_class() */
    MBJ_PIVOT_VALENCES = 5,
    MBJ_MISS_SIZES = 10, /* from where a corner is expected to a point that would close an edge */
    MBJ_RISE_SIZES = 8,  /* the same, to a point in its column */
    MBJ_COLUMN_VALENCES = 6,

    MBJ_PROGRESSES = 3, /* the first axis, a later one, or one after a miss */
    MBJ_STRIDE_SIZES = 9,
    MBJ_STEP_ROLES = 3, /* a third corner, a fourth, or one with no edge before it */
    MBJ_LEANS = 3,      /* the normal is square to the axis, against the step, or with it */
    MBJ_EDGE_SIZES = 8,

    MBJ_WEAR_SIZES = 4,  /* of the faces to each tile so far */
    MBJ_LIKENESSES = 16, /* four ways in which a face may be like a tile's last */
    MBJ_RANK_SIZES = 6,
    MBJ_LAST_SPLITS = 7, /* none; or each of three, at an even or odd turn from this face */
    MBJ_SLOPES = 11      /* of a colour: none, or five sizes either way */
};

/* What all the patches of a file share, at the start of its geometry chunk. */
typedef struct mbj_mesh_tables {
    uint32_t widths[4]; /* of a rectangle's u, width, v and height */
    uint32_t rectangle_bits;
    mbj_bits rectangles;
    mbj_bits priors;
} mbj_mesh_tables;

typedef struct mbj_patch_counts {
    uint32_t points, faces, tiles;
} mbj_patch_counts;

typedef struct mbj_patch {
    mbj_point *points;
    mbj_corner *corners;
    mbj_face *faces;
    mbj_tile *tiles;
    mbj_patch_counts counts, room;
    int is_damaged;
    int has_colors, has_normals, has_cycles;
    int grid[MBJ_COLOR_GRID + 1]; /* the shift of each axis, and of colours */
    uint32_t lod;                 /* of the face that is being coded */

    void *coder;
    mbj_odds odds;
    int contexts[MBJ_VALUE_CONTEXTS]; /* of the value that is being coded */
    struct {
        uint16_t rectangle;
        uint8_t flags[MBJ_FLAGS];
        uint16_t tiles[MBJ_RECENT_TILES];
    } memory; /* of the latest values */
    mbj_mesh_tables tables;
    int nearness[MBJ_OCTANT_NORMALS];
} mbj_patch;

/* Takes a patch and its arrays from zeroed memory. NULL if the layout only counts. */
mbj_patch *mbj_lay_out_patch(mbj_layout *layout, const mbj_patch_counts *room);

/* `tables` starts as zeros. Any bytes give some tables. */
void mbj_read_mesh_tables(const mbj_span *chunk, mbj_mesh_tables *tables);
void mbj_load_mesh_priors(mbj_patch *patch);
void mbj_get_rectangle(const mbj_mesh_tables *tables, uint32_t index, mbj_tile *tile);

/* Sets the contexts of the next value, each clamped to its range. Returns its number of nodes. */
int mbj_expect(mbj_patch *patch, mbj_value_kind kind, int first, int second);

/* ---- Shape ---- */

enum { MBJ_NEXT = 1, MBJ_OPPOSITE = 2, MBJ_PREVIOUS = 11 }; /* 11 is -1 modulo both 3 and 4 */

/* The corner that lies `steps` further round its face. */
uint32_t mbj_corner_after(const mbj_patch *patch, uint32_t corner, uint32_t steps);

/* That corner's point. */
uint32_t mbj_point_after(const mbj_patch *patch, uint32_t corner, uint32_t steps);

/* From one point to another, modulo 2^16. */
void mbj_point_offset(const mbj_patch *patch, uint32_t from, uint32_t to, int offset[3]);
void mbj_cross(const int a[3], const int b[3], int product[3]);

static inline int mbj_is_open(const mbj_patch *patch, uint32_t corner) {
    return corner % MBJ_QUAD < patch->faces[corner / MBJ_QUAD].corner_count &&
           !patch->corners[corner].across;
}

/* Finds the latest open edge of the current level of detail that leaves `point` (MBJ_NEXT) or
 * reaches it (MBJ_PREVIOUS), and whose far end is, or is not, the point `other`. Returns that end's
 * corner. */
uint32_t mbj_find_open_edge(const mbj_patch *patch, uint32_t point, uint32_t side, uint32_t other,
                            int is_other);

/* From 0 for edges from `pivot` that run alike, through 4 for a right angle, to 8. It leans toward
 * 4 as their lengths differ. */
int mbj_angle_class(const mbj_patch *patch, uint32_t pivot, uint32_t a, uint32_t b);

/* Joins a face whose points are known to those before it, and sets what follows from its shape. */
void mbj_link_face(mbj_patch *patch, uint32_t number);

/* ---- Looks ---- */

/* Which of its tile's corners a corner wears. */
uint32_t mbj_tile_corner(const mbj_patch *patch, uint32_t corner);

/* Returns 0 for a damaged stream. `patch` has its tables, and knows what its model has. */
int mbj_decode_patch(mbj_patch *patch, const mbj_span *chunk, uint32_t offset);

MBJ_END_PRIVATE

#endif
