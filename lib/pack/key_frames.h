/* The times of a source's keys that fall between the moments at which the tolerance holds. */
#ifndef PACK_KEY_FRAMES_H
#define PACK_KEY_FRAMES_H

#include "base/arena.h"
#include "model/model.h"

typedef struct {
    float *frames; /* distinct and ascending */
    uint32_t count;
} KeyFrames;

/* One list for each timeline. A list with many keys to a step keeps an even sample of them, so that
 * measuring takes a time in proportion to the clips. */
KeyFrames *key_frames_between_steps(Arena *arena, const Model *model, uint32_t steps_per_frame);

#endif
