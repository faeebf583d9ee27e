/* How well a mesh fits the source, and what an edit would do to that.
 *
 * The misfit is the squared distance, summed over the poses and integrated over both surfaces:
 * from samples on the source to the faces that own them, and from each face back to the source. */
#ifndef LOD_FIT_H
#define LOD_FIT_H

#include "lod/mesh.h"

typedef struct {
    uint32_t pose_groups;
    uint32_t samples_per_face;
    bool is_fine;  /* 16 probes from a face back to the source, not 4 */
    bool polishes; /* flips edges and moves vertices as well as collapsing */
} Effort;

typedef struct Fit Fit;

/* `barrier` is a distance in source units that edits should not pass, or infinity. */
Fit *fit_create(Arena *arena, Mesh *mesh, Effort effort, float barrier);

/* Draws new samples, as many as the faces that are left need. */
void fit_resample(Fit *fit);

/* The misfit of an average face. */
float fit_typical(const Fit *fit);

/* Gets ready to judge or make edits of this fan. */
void fit_focus(Fit *fit, const Fan *fan);

/* The growth in misfit. Any value from `bound` upward stands for one that is. */
float fit_judge(Fit *fit, const Edit *edit, float bound);

/* Whether the edit would turn a face over in more than a quarter of the poses. */
bool fit_folds(const Fit *fit, const Edit *edit);

/* Changes the mesh, and ends the focus. */
void fit_apply(Fit *fit, const Edit *edit);

#endif
