/* A model's reduction: a quadric pass where that is called for, then rounds of the search, each of
 * which leaves a fixed share of the faces, and a last stretch to the goal. */
#ifndef LOD_REDUCE_H
#define LOD_REDUCE_H

#include "lod/search.h"

/* What all of a model's LODs are made from and compared with. */
typedef struct {
    Source source;
    Scene scene;
    bool fast;
    bool uses_pictures;                  /* as well as distances */
    bool is_in_level;                    /* so it gets less effort */
    const Neighbourhood *neighbourhoods; /* NULL if no vertex may move */
} ReductionInput;

/* `may_move` says whether some reduction will want to move vertices. */
ReductionInput *reduction_input_create(Arena *arena, const Asset *asset, const Model *model,
                                       bool fast, bool may_move);

/* How far a reduction has come. A copy goes on independently, given a copy of the mesh. */
typedef struct {
    const ReductionInput *input;
    const Wedges *wedges;
    const SourceSurface *surface; /* NULL until the search needs it */
    const uint32_t *bodies;
    ReducedMesh reduced;
    uint32_t view_sets_used;
    bool has_had_quadrics;
    bool has_visible_error; /* in pictures */
    bool is_stuck;          /* no collapse is left */

    /* The caller's to set. */
    bool is_finest; /* the next LOD takes the source's place, so its vertices and UVs may move */
    float barrier;  /* a distance that the search tries not to pass, or infinity */
} Reduction;

/* It starts as the source. */
Reduction reduction_create(Arena *arena, const ReductionInput *input);

Reduction reduction_copy(Arena *arena, const Reduction *reduction);

/* Whether a whole step (a round, or the quadric pass) still leaves more than `goal` faces. Such a
 * step is the same for all lower goals. */
bool reduction_has_step(const Reduction *reduction, uint32_t goal);

/* Takes the next whole step. The mesh has two faces or more. `scratch` may be `arena`, here and
 * below. */
void reduction_step(Arena *arena, Arena *scratch, Reduction *reduction);

/* Leaves at most `goal` faces, or else the fewest that it can. */
void reduction_finish(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal);

/* Notes that the mesh, as `lod`, goes into the file. The LODs after it keep its offsets and UVs,
 * and draw on its vertices where they can. */
void reduction_commit(Arena *arena, Reduction *reduction, const Lod *lod);

#endif
