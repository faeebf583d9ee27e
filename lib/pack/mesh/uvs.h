/* How finely a part's UVs are stored, and what is done when 16 bits cannot hold them. */
#ifndef PACK_MESH_UVS_H
#define PACK_MESH_UVS_H

#include "model/asset.h"

typedef struct {
    float tolerance;
    int exponent; /* of the coarsest step that keeps every UV within the tolerance */
} UvPrecision;

/* One for each of the model's parts. */
UvPrecision *choose_uv_precisions(Arena *arena, const Asset *asset, const Model *model);

/* The model itself if each of its triangles fits a draw call; else a copy in `arena` that does. */
const Model *fit_uvs(Job *job, Arena *arena, const Asset *asset, const Model *model, bool warns);

#endif
