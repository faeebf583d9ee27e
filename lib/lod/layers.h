/* How far a mesh's pictures are from the source's, and what an edit would do to that.
 *
 * The loss is dot_loss() summed over a picture, as an area in units, for the average view. */
#ifndef LOD_LAYERS_H
#define LOD_LAYERS_H

#include "lod/mesh.h"
#include "lod/picture.h"

typedef struct Layers Layers;

/* Draws the mesh in `count` albums, numbered from `first`. `pixels` is as for album_create(). */
Layers *layers_create(Arena *arena, const Scene *scene, const Mesh *mesh, uint32_t first,
                      uint32_t count, float pixels);

/* The growth in loss. Any value from `bound` upward stands for one that is, or very likely is. */
float layers_judge(Layers *layers, const Fan *fan, const Edit *edit, float bound);

/* Follows an edit. */
void layers_apply(Layers *layers, const Fan *fan, const Edit *edit);

#endif
