/* How well a mesh fits the source, and what an edit would do to that.
 *
 * The cost is the squared distance, summed over the poses and integrated over both surfaces:
 * from samples on the source to the faces that own them, and from each face back to the source. */
#ifndef LOD_DISTANCE_COST_H
#define LOD_DISTANCE_COST_H

#include "lod/mesh.h"
#include "lod/source_surface.h"

typedef struct DistanceCost DistanceCost;

/* Draws as many samples as the faces that are left need. `barrier` is a distance in source units
 * that edits should not pass, or infinity. */
DistanceCost *distance_cost_create(Arena *arena, const SourceSurface *surface, const Mesh *mesh,
                                   uint32_t samples_per_face, float barrier);

/* The cost of an average face. */
float distance_cost_typical(const DistanceCost *distance);

/* Call it before scoring or applying edits of this fan. */
void distance_cost_select_fan(DistanceCost *distance, const Fan *fan);

/* The growth in cost. It may stop early, with any value from `bound` up. */
float distance_cost_of_edit(DistanceCost *distance, const Edit *edit, float bound);

/* Whether the edit would turn a face over in more than a quarter of the poses. */
bool distance_cost_folds(const DistanceCost *distance, const Edit *edit);

/* Call it once the mesh has taken the edit. No fan is selected afterwards. */
void distance_cost_apply(DistanceCost *distance, const Edit *edit);

#endif
