/* How to play every moment of a model once, however its clips overlap. */
#ifndef PACK_CLIP_COVER_H
#define PACK_CLIP_COVER_H

#include "base/arena.h"
#include "model/model.h"

/* The steps of a clip that no earlier clip has, counted from its own start. There may be none. */
typedef struct {
    const Clip *clip;
    uint32_t first, end;
} ClipCover;

/* One for each clip, by timeline and then by time. Frames at which the model is hidden are left
 * out. */
ClipCover *cover_clips(Arena *arena, const Model *model, uint32_t steps_per_frame);

#endif
