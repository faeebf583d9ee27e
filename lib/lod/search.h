/* The reduction itself: a journal of edits that can be replayed up to any number of faces. */
#ifndef LOD_SEARCH_H
#define LOD_SEARCH_H

#include "lod/fit.h"

typedef struct {
    uint32_t index;
    LodFace face;
} Change;

/* A state worth stopping at: polished, with only collapses left to make. */
typedef struct {
    uint32_t change_count;
    uint32_t live_count;
} Checkpoint;

typedef struct {
    Change *changes;
    uint32_t change_count;
    Checkpoint *checkpoints; /* at least one, with ever fewer faces */
    uint32_t checkpoint_count;
} Journal;

/* Reduces until at most `goal` faces are left, or no collapse is. The goal only ends the search,
 * so the journal for a higher one is a prefix. `barrier` is as for fit_create(). The caller rewinds
 * `scratch`, which may be `arena`. */
Journal search_run(Arena *arena, Arena *scratch, const Wedges *wedges, Effort effort, uint32_t goal,
                   float barrier);

/* The faces at the first checkpoint with at most `goal` of them, or else at the last. */
LodFace *journal_replay(Arena *arena, const Journal *journal, const Wedges *wedges, uint32_t goal);

#endif
