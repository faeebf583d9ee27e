/* The encoder of compact textures. docs/textures.md explains it. */
#ifndef TEXTURE_COMPACT_H
#define TEXTURE_COMPACT_H

#include "model/asset.h"
#include "texture/alpha.h"
#include "texture/compact/stream.h"

typedef struct {
    Image image;                  /* at the size to store; a cut-out's alpha is solid or clear */
    const bool *is_shown;         /* for each texel, SHOWN_OR_NEARLY */
    const bool *is_shown_exactly; /* the others are coded as well, but not measured */
    AlphaKind alpha;
    bool hides_clear; /* no material shows the colours of clear texels */
    Zones zones;      /* if there are any, they set the quality */
} CompactSource;

typedef struct {
    Bytes bytes; /* in the job's arena */
    float psnr;  /* of what the runtime unpacks: of the colours or of alpha, whichever is less */
    bool is_reached;
} CompactResult;

/* The fewest bytes that reach `psnr`, or else the best that there is. With a `psnr` of 0, it aims a
 * little below what plain ETC1 gives when it is fitted quickly; a source with zones
 * aims at their allowances. */
CompactResult compact_encode(Job *job, const CompactSource *source, float psnr);

/* Codes an opaque image as ETC1 blocks, about `loss` dB below the default, with the training's
 * priors, and tells it each decision. Returns the bytes that it took. */
size_t compact_train(Arena *scratch, const CompactSource *source, float loss,
                     const CompactTraining *training);

#endif
