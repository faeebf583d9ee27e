/* A clip as keys to be joined by straight lines, which is what other formats play. */
#ifndef FORMATS_EXPORT_KEYS_H
#define FORMATS_EXPORT_KEYS_H

#include "formats/export/scene.h"

typedef struct {
    float frame; /* from the clip's start */
    float value[4];
} Key;

typedef struct {
    Key *keys; /* at least one, in order */
    uint32_t count;
    uint32_t components;
} Keys;

/* The frames from a clip's start to its end. Looping vertex animation takes one more, to blend back
 * to its first frame. */
uint32_t clip_length(const Model *model, const Clip *clip);

/* A joint's transform to its parent's space. */
ScaledRigid joint_local(const Model *model, uint32_t joint, Moment moment);
Key channel_key(ScaledRigid local, Channel channel);

/* Keys of joint_local(), the first and the last at the clip's ends. A step becomes a short ramp,
 * unless the keys are to be played as steps. */
Keys joint_keys(Arena *arena, const Model *model, const Clip *clip, uint32_t joint, Channel channel,
                bool as_steps);

/* Whether every key has this value. */
bool keys_hold(const Keys *keys, const Key *value);

/* The frames of vertex animation that the scene's clips show. */
typedef struct {
    uint32_t *frames;
    uint32_t count;
    uint32_t *target_of_frame;
    bool has_hidden_frames;
} MorphTargets;

MorphTargets morph_targets(Arena *arena, const Scene *scene, const Model *model);

/* One key per frame. Its value is the number of the target to show. */
Keys morph_keys(Arena *arena, const Model *model, const Clip *clip, const MorphTargets *targets);

/* Steps between 1, where the model shows, and 0, in each of `components`. */
Keys visibility_keys(Arena *arena, const Model *model, const Clip *clip, uint32_t components);

/* Turns each key's `frame` into a time, at `rate` units a frame. Of two keys that then coincide,
 * the earlier moves back a step, or goes if there is no room. Rotations get the sign that makes the
 * way from the one before the shorter. */
void keys_to_times(Keys *keys, double rate, bool rounds);

#endif
