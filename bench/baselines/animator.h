/* A floating-point player of a skeleton's uncompressed keys. */
#ifndef BENCH_BASELINES_ANIMATOR_H
#define BENCH_BASELINES_ANIMATOR_H

#include "baselines/matrix.h"

typedef struct {
    const Model *model;
    int32_t first_frame;
    Rigid *keys; /* every joint, in its parent's space, at each whole and half frame */
    Matrix *inverse_binds;
    Matrix *globals;
    Matrix *palette; /* with the identity after the last joint's entry */
    size_t model_bytes;
} Animator;

/* For a model with one timeline and at least one clip. */
Animator *animator_create(Arena *arena, const Model *model);

/* Sets the palette. `frame` counts from the clip's start, and is at most its last. */
void animator_play(const Animator *animator, const Clip *clip, float frame);

/* A frame of a clip of an animator's timeline. */
typedef struct {
    const Animator *animator;
    const Clip *clip;
    float frame;
} AnimatorMoment;

/* Sets the palette of the first's animator, `share` of the way to the second's pose. */
void animator_fade(AnimatorMoment first, AnimatorMoment second, float share);

#endif
