/* The steps from a model's triangles to its pieces. */
#ifndef PACK_MESH_H
#define PACK_MESH_H

#include "pack/encoded.h"

/* Corners with equal bytes are one vertex. */
typedef struct {
    int32_t uv[2];  /* steps of 2^uv_exponent, from zero */
    uint32_t point; /* the first source point with these fixed-point values */
    uint32_t piece;
    uint32_t uv_cycle;
    uint32_t normal;
    uint8_t color[4];
} PackVertex;

typedef struct {
    const Triangle *source;
    uint32_t lod;
    uint32_t vertices[3];
    uint32_t first_corner; /* the source corner that vertices[0] stands for */
    uint32_t edge_back;    /* indices back to the edge that it shares, or 0 */
} PackFace;

/* The faces of one source part at every level of detail, or some of them. */
typedef struct {
    const PackVertex *vertices;
    uint32_t vertex_count;
    PackFace *faces;
    uint32_t face_count;
} PartMesh;

/* Sets all of a vertex but its point and piece. */
void round_corner(const Encoded *encoded, const Corner *corner, int uv_exponent,
                  PackVertex *vertex);

/* Welds the corners of the mesh's faces. `first_points` maps each source point to the first that
 * is equal to it. */
void weld_part(const Encoded *encoded, const uint32_t *first_points, int uv_exponent,
               PartMesh *mesh);

/* What lasts from one draw call of a mesh to the next. */
typedef struct {
    uint32_t call_count;
    uint32_t *last_calls;  /* by vertex: the latest call that took it, counted from 1 */
    PackFace *passed_over; /* room for every face */
    size_t misses_left;
} Splitter;

Splitter splitter_create(Arena *arena, const PartMesh *mesh);

/* Moves to the front the faces that the next draw call takes, and sets the part's joints and UV
 * origin for them. Returns how many, or 0 after an error. */
uint32_t split_part(const Encoded *encoded, Splitter *splitter, PartMesh *mesh, EncodedPart *part);

/* Vertices that have the same joints and levels of detail. */
typedef struct {
    uint8_t finer_lods; /* counted from the coarsest, so that sorting puts those first */
    uint8_t influence_count;
    uint8_t slots[MAX_INFLUENCES];
} RunKey;

typedef struct {
    RunKey key;
    uint32_t count;
} Run;

/* A piece in the order in which it is written. Its vertices are numbered run by run. */
typedef struct {
    PackVertex *vertices;
    uint32_t *vertex_runs;
    uint32_t vertex_count;
    Run *runs;
    uint32_t run_count;
    PackFace *faces; /* by level of detail */
    uint32_t face_count;
} Piece;

/* `numbers` has a zero for each of the mesh's vertices, and is left so. */
Piece order_piece(const Encoded *encoded, const EncodedPart *part, PartMesh faces,
                  uint32_t *numbers);

/* Appends the piece to the part. */
void write_piece(Encoded *encoded, const Piece *piece, EncodedPart *part);

#endif
