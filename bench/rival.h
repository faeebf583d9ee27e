/* The floating-point player of a subject, whichever its kind. */
#ifndef BENCH_RIVAL_H
#define BENCH_RIVAL_H

#include "baselines/animator.h"
#include "baselines/md2_player.h"
#include "baselines/skinner.h"
#include "subject.h"

typedef struct {
    const Drawn *drawn;
    size_t model_bytes;
    const Md2Player *md2; /* either this, or the other two */
    const Animator *animator;
    const Skinner *skinner;
} Rival;

/* In the job's scratch arena. */
bool rival_create(Job *job, const Subject *subject, Rival *rival);

/* The frame that a looping clip has reached. */
float rival_clip_frame(const Rival *rival, const Clip *clip, uint32_t milliseconds);

void rival_play(const Rival *rival, const Clip *clip, float frame);

/* In the model's axes. */
Vec3 rival_vector(const Rival *rival, const float *vector);

#endif
