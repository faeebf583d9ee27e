/* The steps from a piece's triangles to the stream of its patch. */
#ifndef PACK_PATCH_PLAN_H
#define PACK_PATCH_PLAN_H

#include "pack/encoded.h"

/* A corner in fixed point. Those with equal bytes are one vertex. */
typedef struct {
    int16_t position[3]; /* steps from the piece's joint */
    uint16_t uv[2];      /* steps from zero, modulo 2^16 */
    uint16_t cycle;
    uint8_t color[4];
    int8_t normal[3];
    uint8_t normal_code;
} PatchCorner;

/* A triangle, or a quad that is cut from corner 0 to corner 2. */
typedef struct {
    PatchCorner corners[MBJ_QUAD];
    uint8_t corner_count;
    uint8_t lod, layer;
    bool has_back;
} Polygon;

/* One of a model's pieces, in all the parts that it has triangles in. */
typedef struct {
    EncodedPiece *layers[MBJ_MAX_LAYERS];
    uint32_t layer_count;
    Polygon *polygons; /* by level of detail */
    uint32_t polygon_count;
    uint32_t shift; /* that has been taken off every position */
} PolygonList;

/* The model's pieces that a patch can hold. */
PolygonList *gather_polygons(Arena *arena, const Encoded *encoded, uint32_t *count);

/* Sets every value of a patch that has room for the list, as the decoder will find it. False if
 * too many corners meet at a point. */
bool plan_patch(Arena *scratch, const PolygonList *list, mbj_patch *patch);

/* Codes a planned patch with the entries that it holds, which learn from it. */
Bytes write_patch(Arena *arena, mbj_patch *patch);

#endif
