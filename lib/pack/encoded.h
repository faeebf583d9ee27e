/* One model on its way into the file: what each stage of the packer hands to the next. */
#ifndef PACK_ENCODED_H
#define PACK_ENCODED_H

#include "mbj_patch.h"
#include "model/asset.h"
#include "model/pose.h"
#include "pack/bit_writer.h"
#include "pack/grid.h"

enum { PIECE_VALUES = 5 }; /* x, y, z, u and v */

/* A source point in fixed point. Points with equal bytes weld. */
typedef struct {
    int16_t position[3];             /* steps from the grid's origin */
    uint16_t coded_point;            /* instead, for vertex animation: its number in each key */
    uint16_t joints[MAX_INFLUENCES]; /* palette entries, ascending */
    int16_t weights[MAX_INFLUENCES];
    uint32_t influence_count; /* 0 unless skinned */
} FixedPoint;

typedef struct {
    int32_t angles[3];      /* MBJ_BIND_ANGLE_BITS to a turn */
    int32_t translation[3]; /* model units */
    Rigid bind;             /* the same, as the runtime will see it */
} FixedJoint;

/* A layer of a patch, which takes the place of a piece's own stream. */
typedef struct {
    const Bytes *stream; /* NULL for none */
    uint32_t layer, shift;
} PatchUse;

typedef struct {
    uint32_t source_piece;
    PatchUse patch;
    Bytes stream;
    uint32_t first_slot;
    uint16_t start[PIECE_VALUES];
    uint32_t step[PIECE_VALUES];
} EncodedPiece;

typedef struct {
    uint32_t source_part;
    int uv_exponent;
    int32_t uv_origin[2];
    float uv_tolerance;
    uint16_t *joints; /* ascending */
    uint32_t joint_count;
    EncodedPiece *pieces;
    uint32_t piece_count;
    uint32_t triangle_counts[LIMIT_LODS];
    const Corner **corners[LIMIT_LODS]; /* the source of each index, for verification */
} EncodedPart;

typedef struct {
    uint32_t take; /* skinned models only */
    uint32_t start;
    float error; /* once verified, at the frames that no earlier clip has */
} EncodedClip;

typedef struct {
    FrameSpan span;
    float aim;
    Bytes stream;
} EncodedTake;

typedef struct {
    Job *job;
    Arena *arena; /* for all that is kept here */
    const Asset *asset;
    const Model *model;
    float size;
    float tolerance; /* promised */
    float aim;       /* what the codecs work to; lowered if verification fails */
    uint32_t normal_mode;
    uint32_t max_joints;
    uint32_t animation_codec;

    Grid grid;
    FixedPoint *points;
    int8_t *point_lods; /* the coarsest level that draws each point, or NONE */
    float mesh_error;   /* of the rest positions, as scale may enlarge it */
    float weight_error;
    uint32_t weight_bits;
    FixedJoint *joints;
    uint32_t anchor;
    float *gains; /* the most that each palette entry is enlarged, or 1; skinned models only */
    uint32_t matrix_shift;

    EncodedPart *parts;
    uint32_t part_count;
    uint32_t flags;
    uint32_t vertex_count, index_count, run_count, slot_count;
    uint32_t point_count;
    uint32_t lod_points[LIMIT_LODS];
    mbj_patch_counts patch_room; /* zeros if it has no patches */

    EncodedClip *clips;
    EncodedTake *takes;
    uint32_t take_count;
    BitWriter codec_tables; /* after the offset of the keys */
    uint32_t key_count, key_step, key_offset_bits, key_centre_bits, context_count;
    Bytes keys;

    float max_error; /* once verified */
} Encoded;

/* The stages. pack.c runs them. */

/* Vertex animation: sets the grid, each point's number, the clips and the keys. */
void encode_vertex_animation(Encoded *encoded);

/* Other kinds: sets the grid, the points and the joints. */
void quantize_rest_pose(Encoded *encoded);

/* Skinned models: sets the clips and the takes. */
void encode_takes(Encoded *encoded);

/* After verification: encodes again, with a lower aim, the takes whose error is over `bound`.
 * Returns false, having done nothing, unless those are some but fewer than half. */
bool refit_takes(Encoded *encoded, float bound);

/* Sets the parts and their counts. */
bool encode_mesh(Encoded *encoded);

#endif
