/* A model's reduction: a quadric pass where that is called for, then rounds of the search, each of
 * which leaves a fixed share of the faces, and a last stretch to the goal. */
#ifndef LOD_REDUCE_H
#define LOD_REDUCE_H

#include "lod/search.h"

/* What all of a model's LODs are held against. */
typedef struct {
    Source source;
    Scene scene;
    bool fast;
    bool is_pictured;     /* pictures help to judge it */
    bool is_one_of_many;  /* so it gets less effort */
    const Guides *guides; /* NULL if no vertex may move */
} Subject;

/* `may_move` says whether some reduction will want to move vertices. */
Subject *subject_create(Arena *arena, const Asset *asset, const Model *model, bool fast,
                        bool may_move);

/* How far a reduction has come. A copy goes on independently, given a copy of the figure. */
typedef struct {
    const Subject *subject;
    const Wedges *wedges;
    const Original *original; /* NULL until the search needs it */
    const uint32_t *bodies;
    Figure figure;
    uint32_t albums_seen;
    bool has_had_quadrics;
    bool shows;    /* it has gone far enough for pictures to see */
    bool is_stuck; /* no collapse is left */

    /* The caller's to set. */
    bool is_finest; /* the next LOD takes the source's place, so its vertices and UVs may move */
    float barrier;  /* a distance that the search tries not to pass, or infinity */
} Reduction;

/* It starts as the source. */
Reduction reduction_create(Arena *arena, const Subject *subject);

Reduction reduction_copy(Arena *arena, const Reduction *reduction);

/* Whether the way to `goal` leads through a whole step that is the same for all lower goals. */
bool reduction_has_step(const Reduction *reduction, uint32_t goal);

/* Takes such a step, or the like of one. The figure has two faces or more. `scratch` may be
 * `arena`, here and below. */
void reduction_step(Arena *arena, Arena *scratch, Reduction *reduction);

/* Leaves at most `goal` faces, or else the fewest that it can. */
void reduction_finish(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal);

/* Notes that the figure, as `lod`, goes into the file. The LODs after it keep its offsets and UVs,
 * and draw on its vertices where they can. */
void reduction_ship(Arena *arena, Reduction *reduction, const Lod *lod);

#endif
