/* The floating-point player of a subject, whichever its kind. */
#ifndef BENCH_FLOAT_PLAYER_H
#define BENCH_FLOAT_PLAYER_H

#include "baselines/animator.h"
#include "baselines/md2_player.h"
#include "baselines/skinner.h"
#include "subject.h"

typedef struct {
    const Drawn *drawn;
    size_t model_bytes;
    const Md2Player *md2; /* either this, or the rest */
    Animator **animators; /* for each timeline that has a clip */
    const Skinner *skinner;
    const Matrix *palette; /* which the animators share */
} FloatPlayer;

/* In the job's scratch arena. */
bool float_player_create(Job *job, const Subject *subject, FloatPlayer *player);

/* The frame that a looping clip has reached. */
float float_player_clip_frame(const FloatPlayer *player, const Clip *clip, uint32_t milliseconds);

void float_player_play(const FloatPlayer *player, const Clip *clip, float frame);

/* In the model's axes. */
Vec3 float_player_vector(const FloatPlayer *player, const float *vector);

#endif
