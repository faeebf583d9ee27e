/* What the runtime's files share. Not part of the public API.
 *
 * Sums that a damaged file could overflow are made in unsigned types, where they wrap. The code
 * assumes two's complement, and that a right shift of a negative number keeps its sign. */
#ifndef MBJ_PRIVATE_H
#define MBJ_PRIVATE_H

#include "mbj_bits.h"

#if defined(__GNUC__)
#define mbj_clear(memory, bytes) __builtin_memset(memory, 0, bytes)
#define mbj_copy(to, from, bytes) __builtin_memcpy(to, from, bytes)
#else
#include <string.h>
#define mbj_clear(memory, bytes) memset(memory, 0, bytes)
#define mbj_copy(to, from, bytes) memcpy(to, from, bytes)
#endif

/* Tested in plain `if` statements, so that every build compiles all of the code. */
#ifdef MBJ_VERTEX_ANIMATION_ONLY
#define MBJ_ALL_KINDS 0
#else
#define MBJ_ALL_KINDS 1
#endif

#if MBJ_ALL_KINDS || defined(MBJ_KEEP_LEAN_PLAYER)
#define MBJ_HAS_LEAN 1
#else
#define MBJ_HAS_LEAN 0
#endif

MBJ_BEGIN_PRIVATE

enum {
    MBJ_LANES = 4, /* values per vertex in every array */
    /* Loops take vertices four at a time, and so may run this far past the last. */
    MBJ_SPARE_VERTICES = 3,
    MBJ_NEAR_VALUES = MBJ_LANES * MBJ_NEAR_RESIDUALS, /* in the list of short residuals */
    MBJ_FRACTION_BITS = 16,
    MBJ_ROTATION_BITS = 30
};

/* Vertices that have the same joints and belong to the same levels of detail. */
typedef struct mbj_run {
    uint32_t first;
    uint16_t count;
    uint16_t filled; /* while loading */
    uint8_t coarsest_lod;
    uint8_t influence_count;
    uint8_t slots[MBJ_MAX_INFLUENCES];   /* into the part's joints */
    uint16_t joints[MBJ_MAX_INFLUENCES]; /* into the palette */
} mbj_run;

typedef struct mbj_joint {
    const char *name;
    int parent;
    int is_unused;           /* 1 if it moves no vertex, as many joints of a rig do not */
    int32_t translation[3];  /* in its parent's space: patches and the braid need it unrounded */
    int32_t pivot[4];        /* the last column of `bind` and a zero, for one vector load */
    mbj_matrix bind;         /* to the mesh's space: the model's, less the rest pose's origin */
    mbj_matrix inverse_bind; /* from the mesh's space */
} mbj_joint;

/* A palette entry as the skinning kernels take it. */
typedef struct mbj_narrow_matrix {
    int16_t rows[3][MBJ_LANES]; /* the fourth of each may be anything: it meets a vertex's zero */
    int32_t offsets[3];         /* to add to a position, with as many bits of fraction */
    int32_t is_scaled;          /* then the rest is not set; read only if the model has scale */
} mbj_narrow_matrix;

/* The box around the rest positions that follow one palette entry. */
typedef struct mbj_joint_box {
    int16_t min[3], max[3];
} mbj_joint_box;

static inline int mbj_is_empty(const mbj_joint_box *box) {
    return box->min[0] > box->max[0];
}

typedef struct mbj_skin_entry {
    const char *name;
    int texture;
} mbj_skin_entry;

/* How one point follows from earlier points of the same key. The SSE2 kernel loads the first 16
 * bytes as one. */
typedef struct mbj_predictor {
    int16_t weights[MBJ_MAX_TAPS];
    uint8_t contexts[2]; /* in a key that starts a group, and in one that continues it */
    uint8_t carries;     /* the previous key's residual carries over */
    uint16_t taps[MBJ_MAX_TAPS];
} mbj_predictor;

/* One state of the entropy decoder. */
typedef struct mbj_state {
    uint8_t state_bits;
    uint8_t all_bits; /* state bits, and those that pick a near residual */
    uint8_t residual; /* the first near residual to pick from, or MBJ_NEAR_RESIDUALS + width */
    uint8_t next;     /* plus the state bits */
} mbj_state;

typedef struct mbj_vertex_codec {
    uint32_t key_count;
    uint32_t step;
    uint32_t offset_bits, centre_bits;
    mbj_bits table;
    uint32_t data_offset; /* in the animation chunk */
    mbj_predictor *predictors;
    mbj_state *states;
    int16_t *near_residuals; /* times the step */
    uint32_t context_count;
    uint32_t carried_bytes; /* of a residual for each point that carries */
} mbj_vertex_codec;

/* The fields that the most code uses come first, where Thumb's short loads reach them. */
typedef struct mbj_loaded {
    mbj_model model;
    uint32_t normal_mode;
    uint32_t run_count;
    uint32_t point_count;
    mbj_run *runs;
    uint16_t *points; /* per vertex */
    mbj_joint *joints;
    mbj_joint_box *joint_boxes;
    mbj_skin_entry *skins;
    uint16_t *uv_cycles; /* per vertex */
    uint32_t flags;
    uint32_t slot_count;
    uint32_t anchor; /* the palette entry that a skinned pose's origin follows */
    mbj_pose rest;   /* its origin and shift serve every kind */
    mbj_file file;
    mbj_span animation;
    const uint8_t *clips;
    uint32_t animation_codec;
    uint32_t has_patches;

    mbj_range *ranges;
    uint16_t *slots;
    int16_t *normal_sums;
    uint16_t lod_points[MBJ_MAX_LODS];
    mbj_vertex_codec vertex_codec;
} mbj_loaded;

struct mbj_player {
    const mbj_model *model;

    /* Vertex animation. */
    mbj_pose held[2];
    int held_keys[2];
    int carried_key; /* the key whose residuals are in `residuals` */
    int lod;
    int is_lean;
    int16_t *residuals; /* of the points that carry */

    /* Skeletons. */
    mbj_transform *joints;
    mbj_matrix *palette;
    struct mbj_cursor *cursor;
    struct mbj_track *tracks;
};

static inline const mbj_loaded *mbj_inside(const mbj_model *model) {
    return (const mbj_loaded *)(const void *)model;
}

/* A model's public arrays are const to a game, but the loader fills them. */
MBJ_ALWAYS_INLINE void *mbj_drop_const(const void *array) {
    void *writable;
    mbj_copy(&writable, &array, sizeof writable); /* a cast would trip -Wcast-qual */
    return writable;
}

#define MBJ_WRITABLE(Type, array) ((Type *)mbj_drop_const(array))

static inline int mbj_has_keys(const mbj_model *model) {
    return !MBJ_ALL_KINDS || model->kind == MBJ_VERTEX_ANIMATED;
}

/* Whether `index` is at least 0 and below `count`, which is not negative. */
static inline int mbj_is_index(int index, int count) {
    return (unsigned)index < (unsigned)count;
}

static inline int32_t mbj_add(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a + (uint32_t)b);
}

static inline int32_t mbj_shift_left(int32_t value, int shift) {
    return (int32_t)((uint32_t)value << shift);
}

/* `weight` is at most MBJ_ONE. `out` may be `a` or `b`. */
void mbj_mix_vectors(const int32_t a[3], const int32_t b[3], uint32_t weight, int32_t out[3]);

/* Rounded to the nearest. It wraps instead of overflowing. */
int32_t mbj_times_power_of_two(int32_t value, int exponent);

/* Writes the 16.16 unit vector from one point to another, or zeros. Returns their distance. */
uint32_t mbj_direction(const int32_t from[3], const int32_t to[3], int32_t direction[3]);

int mbj_clamp_lod(const mbj_model *model, int lod);

/* ---- memory.c ---- */

/* Hands out arrays from the caller's memory. With no `base` it only counts. */
typedef struct mbj_layout {
    uint8_t *base;
    size_t used;
} mbj_layout;

/* NULL for an empty array. */
void *mbj_take(mbj_layout *layout, size_t bytes);

/* Zeroes and accepts the caller's memory, if it will do. */
int mbj_claim(mbj_layout *layout, void *memory, size_t bytes, size_t needed);

/* Sets up a pose and takes its arrays. */
void mbj_lay_out_pose(mbj_layout *layout, const mbj_model *model, mbj_pose *pose);

/* ---- Loading. These return 0 for a damaged file. ---- */

int mbj_load_geometry(mbj_loaded *loaded, uint32_t offset);
int mbj_load_joints(mbj_loaded *loaded, mbj_bits *bits);
void mbj_find_unused_joints(mbj_loaded *loaded); /* once the mesh is loaded */
int mbj_load_vertex_codec(mbj_vertex_codec *codec, const mbj_loaded *loaded, uint32_t offset);

/* Where a piece of mesh goes in its model. */
typedef struct mbj_placement {
    mbj_part *part;
    uint32_t run_count; /* of the model, so far */
    uint32_t first_slot;
    uint16_t start[5]; /* the first vertex's x, y, z, u and v */
    uint32_t step[5];
    mbj_range unfilled[MBJ_MAX_LODS]; /* the part's indices that no piece has written yet */
} mbj_placement;

int mbj_load_piece(mbj_loaded *loaded, mbj_placement *placement, uint32_t offset);

/* Reads where a piece is, and where it goes, and loads it. */
MBJ_ALWAYS_INLINE int mbj_place_piece(mbj_loaded *loaded, mbj_bits *bits,
                                      mbj_placement *placement) {
    uint32_t offset = mbj_read_number(bits);
    placement->first_slot = mbj_read_number(bits);
    for (int value = 0; value < 5; value++) {
        placement->start[value] = (uint16_t)mbj_read(bits, 16);
        placement->step[value] = mbj_read_number(bits);
    }
    return mbj_load_piece(loaded, placement, offset);
}

MBJ_ALWAYS_INLINE int mbj_is_part_full(const mbj_loaded *loaded, const mbj_placement *placement) {
    for (int lod = 0; lod < loaded->model.lod_count; lod++) {
        if (placement->unfilled[lod].count > 0) {
            return 0;
        }
    }
    return 1;
}

MBJ_ALWAYS_INLINE void mbj_grow_joint_box(mbj_joint_box *box, const int16_t *position) {
    for (int axis = 0; axis < 3; axis++) {
        int value = position[axis];
        box->min[axis] = (int16_t)(value < box->min[axis] ? value : box->min[axis]);
        box->max[axis] = (int16_t)(value > box->max[axis] ? value : box->max[axis]);
    }
}

/* The stream at an offset in the geometry chunk. */
void mbj_start_geometry(mbj_bits *bits, const mbj_loaded *loaded, uint32_t offset);

/* ---- Clips ---- */

/* NULL if the index is out of range. */
const uint8_t *mbj_clip_record(const mbj_model *model, int clip);

static inline uint32_t mbj_clip_last_frame(const uint8_t *record) {
    return mbj_u16(record + MBJ_CLIP_LENGTH_AT) & (MBJ_CLIP_LOOPS - 1);
}

/* Sets all of `keys` but its poses. A key beyond the model's last is MBJ_NONE. */
void mbj_find_keys(const mbj_model *model, int clip, uint32_t frame, mbj_keys *keys);

/* ---- Vertex animation ---- */

typedef struct mbj_key_header {
    uint32_t continues; /* it carries residuals over from the key before */
    uint32_t offset;
    int32_t centre[3]; /* model units */
    int32_t reach[3];  /* model units */
} mbj_key_header;

void mbj_read_key_header(const mbj_loaded *loaded, uint32_t key, mbj_key_header *header);

/* Sets all of a pose but its normals. It leaves those in `scratch`, as mbj_derive_normals() does.
 */
void mbj_decode_key(mbj_player *player, int key, int16_t *scratch, mbj_pose *pose);

/* For the keys that a lean player holds. The second is its mbj_mix_poses(). */
void mbj_decode_lean_key(mbj_player *player, int key, mbj_pose *scratch, mbj_pose *held);
void mbj_mix_lean_keys(const mbj_pose *a, const mbj_pose *b, uint32_t weight, mbj_pose *pose);

/* Sets all of a mix but its vertices. It puts the nearer pose in `a`, which keeps the weight within
 * 16 signed bits, and returns the weight that the kernels take. */
static inline uint32_t mbj_start_mix(const mbj_pose **a, const mbj_pose **b, uint32_t weight,
                                     mbj_pose *pose) {
    if (weight > MBJ_ONE / 2) {
        const mbj_pose *nearer = *b;
        *b = *a;
        *a = nearer;
        weight = weight < MBJ_ONE ? MBJ_ONE - weight : 0;
    }
    if ((*b)->is_hidden) {
        *b = *a;
    }
    weight &= ~1U; /* the kernels take 15 bits */
    pose->lod = (*a)->lod > (*b)->lod ? (*a)->lod : (*b)->lod;
    pose->is_hidden = (*a)->is_hidden;
    mbj_mix_vectors((*a)->origin, (*b)->origin, weight, pose->origin);
    return weight;
}

/* Writes the short residuals, MBJ_LANES values apart. */
void mbj_list_near_residuals(int16_t *residuals);

/* Bits that pick a near residual, or the width of each axis of one that is spelled out. */
extern const uint8_t mbj_symbol_bits[MBJ_SYMBOL_COUNT];

/* The near symbols share out the list in order: 1, 8, 8, 16, 32 and 64 entries. */
static inline uint32_t mbj_first_near_residual(uint32_t symbol) {
    return symbol < 2 ? symbol : (2U << symbol) + 1;
}

/* ---- Normals ---- */

enum {
    MBJ_INVERSE_ROOTS = 97,
    MBJ_MAX_POINT_FACES = 258 /* with more, a point's sum of normals could overflow */
};

extern const int8_t mbj_octant_normals[MBJ_OCTANT_NORMALS][3];
extern const uint8_t mbj_inverse_roots[MBJ_INVERSE_ROOTS];

void mbj_table_normal(uint32_t code, int8_t *normal);

/* Gives each vertex of a pose's level of detail its point's position, or the normal that the point
 * starts with. */
void mbj_spread_points(const mbj_loaded *loaded, mbj_pose *pose, const int16_t *points,
                       int are_normals);

/* `sums` has room for a position per point. Each point then starts with the bytes of its normal. */
void mbj_derive_normals(const mbj_loaded *loaded, const mbj_pose *pose, int16_t *sums);

/* ---- Rotations ---- */

#define MBJ_QUARTER_TURN 0x40000000U

/* The angle has 2^32 to a turn. The result is in units of 1 / MBJ_ROTATION_ONE. */
int32_t mbj_sine(uint32_t angle);

/* Turns about Z, then X, then Y. Angles have MBJ_ANGLE_BITS to a turn, and wrap. */
void mbj_rotation_from_angles(const int32_t angles[3], int32_t rotation[4]);

/* Along the shorter arc. `out` may be `a`. */
void mbj_slerp(const int32_t a[4], const int32_t b[4], uint32_t weight, int32_t out[4]);

/* Leaves the translation as it is. */
void mbj_matrix_from_rotation(const int32_t q[4], mbj_matrix *matrix);

/* `b` acts first, and is in the usual units. `a` and `out` are in those of `matrix_shift`. `out`
 * may be either. */
void mbj_multiply(const mbj_matrix *a, const mbj_matrix *b, int matrix_shift, mbj_matrix *out);

void mbj_rest_joints(const mbj_model *model, mbj_transform *joints);

/* 1, 1, 2, 3, 4, 6, 8, 12 and so on. */
static inline uint32_t mbj_step_from_code(uint32_t code) {
    return code < 2 ? 1 : (2 + (code & 1)) << ((code >> 1) - 1);
}

MBJ_END_PRIVATE

#endif
