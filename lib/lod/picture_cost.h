/* How far a mesh's pictures are from the source's, and what an edit would do to that.
 *
 * The loss is pixel_loss() summed over a picture, as an area in units, for the average view. */
#ifndef LOD_PICTURE_COST_H
#define LOD_PICTURE_COST_H

#include "lod/mesh.h"
#include "lod/picture.h"

typedef struct PictureCost PictureCost;

/* Draws the mesh in `count` view sets, numbered from `first`. `surface_pixels` is as for
 * view_set_create(). */
PictureCost *picture_cost_create(Arena *arena, const Scene *scene, const Mesh *mesh, uint32_t first,
                                 uint32_t count, float surface_pixels);

/* The growth in loss. Once that is very likely to reach `bound`, it stops with an estimate. */
float picture_cost_of_edit(PictureCost *cost, const Fan *fan, const Edit *edit, float bound);

/* Call it for each edit that the mesh takes. */
void picture_cost_apply(PictureCost *cost, const Fan *fan, const Edit *edit);

#endif
