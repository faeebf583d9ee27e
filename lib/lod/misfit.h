/* How well a mesh fits the source, and what an edit would do to that.
 *
 * The misfit is the squared distance, summed over the poses and integrated over both surfaces:
 * from samples on the source to the faces that own them, and from each face back to the source. */
#ifndef LOD_MISFIT_H
#define LOD_MISFIT_H

#include "lod/mesh.h"
#include "lod/original.h"

typedef struct Misfit Misfit;

/* Draws as many samples as the faces that are left need. `barrier` is a distance in source units
 * that edits should not pass, or infinity. */
Misfit *misfit_create(Arena *arena, const Original *original, const Mesh *mesh,
                      uint32_t samples_per_face, float barrier);

/* The misfit of an average face. */
float misfit_typical(const Misfit *misfit);

/* Gets ready to judge or make edits of this fan. */
void misfit_focus(Misfit *misfit, const Fan *fan);

/* The growth in misfit. Any value from `bound` upward stands for one that is. */
float misfit_judge(Misfit *misfit, const Edit *edit, float bound);

/* Whether the edit would turn a face over in more than a quarter of the poses. */
bool misfit_folds(const Misfit *misfit, const Edit *edit);

/* Follows an edit that the mesh has taken, and ends the focus. */
void misfit_apply(Misfit *misfit, const Edit *edit);

#endif
