/* Writes a compact texture's stream, a block at a time. */
#ifndef TEXTURE_COMPACT_STREAM_H
#define TEXTURE_COMPACT_STREAM_H

#include "base/range_encoder.h"
#include "texture/compact/choose.h"

/* The table that a texture's indices point into, and the index of each texel. */
typedef struct {
    mbj_compact_kind kind;
    uint32_t entry_count;
    uint8_t table[256 * MBJ_RGBA];
    uint8_t *indices; /* NULL if there is one entry */
} IndexPlane;

/* For the program that trains the priors. */
typedef struct {
    const uint8_t *priors;
    void (*on_decision)(void *context, const mbj_contexts *contexts, int node, int bit);
    void *context;
} CompactTraining;

typedef struct {
    RangeEncoder encoder;
    size_t first_coded; /* byte */
    mbj_history history;
    uint32_t entry_count;
    const CompactTraining *training;
} CompactStream;

/* `training` may be NULL. */
CompactStream stream_begin(Arena *arena, uint32_t width, const IndexPlane *plane,
                           const CompactTraining *training);

/* Completes the block's `etc`, as the decoder will see it. `indices` has 16, along the rows. */
void stream_put_block(CompactStream *stream, ChosenBlock *block, const uint8_t *indices);

Bytes stream_finish(CompactStream *stream);

#endif
