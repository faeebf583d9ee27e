/* What the MS3D and OBJ readers do alike to a mesh and its materials. */
#ifndef FORMATS_SURFACE_H
#define FORMATS_SURFACE_H

#include "model/asset.h"

/* One empty static model, named after the file. */
Asset asset_of_one_model(Arena *arena, const char *path);

/* The grey that editors give to faces with no material. */
Material material_plain_grey(const char *name);

/* Brings colours, opacity and shininess into their ranges. False if one is NaN or infinite. */
bool material_clamp(Material *material);

/* Makes every normal a unit vector. One that is zero becomes the average of the faces at its point
 * that are in its triangle's smoothing group; `groups` has a number for each triangle. */
void surface_complete_normals(Arena *scratch, Model *model, const uint32_t *groups);

/* Closes up the points that the triangles use, with their influences, keeping their order. */
void surface_drop_unused_points(Arena *scratch, Model *model);

#endif
