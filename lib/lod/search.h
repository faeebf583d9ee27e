/* The reduction itself: a journal of edits that can be replayed up to any number of faces. */
#ifndef LOD_SEARCH_H
#define LOD_SEARCH_H

#include "lod/fit.h"

typedef struct {
    uint32_t index;
    Face face;
} Change;

/* A state worth stopping at: polished, with only collapses left to make. */
typedef struct {
    uint32_t change_count;
    uint32_t live_count;
} Stop;

typedef struct {
    Change *changes;
    uint32_t change_count;
    Stop *stops; /* at least one, with ever fewer faces */
    uint32_t stop_count;
} Journal;

/* Reduces until at most `goal` faces are left, or no collapse is. The goal only ends the search,
 * so the journal for a higher one is a prefix. `barrier` is as for fit_create(). The caller rewinds
 * `scratch`, which may be `arena`. */
Journal search_run(Arena *arena, Arena *scratch, const Pins *pins, Effort effort, uint32_t goal,
                   float barrier);

/* The faces at the first stop with at most `goal` of them, or else at the last. */
Face *journal_replay(Arena *arena, const Journal *journal, const Pins *pins, uint32_t goal);

#endif
