/* The exact floating-point poser: what the runtime's output is measured against. */
#ifndef MODEL_POSE_H
#define MODEL_POSE_H

#include "base/arena.h"
#include "model/model.h"

/* A moment of the animation. `frame` is on the source's scale, not counted from a clip's start. */
typedef struct {
    int32_t timeline; /* 0 for vertex animation; NONE for the rest pose */
    float frame;
} Moment;

#define MOMENT_REST ((Moment){NONE, 0})

/* NONE unless the model has a `rest_clip`. */
int32_t model_rest_clip(const Model *model);

/* How the model is shown while no clip plays: its rest clip, or else MOMENT_REST. */
Moment model_idle_moment(const Model *model);

typedef struct {
    const Model *model;
    Vec3 *points;    /* of the last pose */
    Affine *globals; /* each joint to model space */
    Rigid *unscaled; /* the same, were there no scale keys */
    Affine *palette; /* each joint's rest pose to its current pose */
    Rigid *inverse_binds;
} Poser;

Poser poser_create(Arena *arena, const Model *model);

/* Sets all but `points`. */
void poser_move_joints(Poser *poser, Moment moment);

/* Sets all, and returns `points`. */
const Vec3 *poser_pose(Poser *poser, Moment moment);

/* A track's value at a frame, relative to the bind pose. Its scale acts first. */
Rigid track_sample(const Track *track, float frame);
Vec3 track_sample_scale(const Track *track, float frame);

typedef enum { CHANNEL_TRANSLATION, CHANNEL_ROTATION, CHANNEL_SCALE, CHANNEL_COUNT } Channel;

uint32_t track_key_count(const Track *track, Channel channel);
float track_key_frame(const Track *track, Channel channel, uint32_t key);

/* Whether a channel changes, and only ever in steps. */
bool track_is_stepped(const Track *track, Channel channel);

/* Whether any track has a scale key. */
bool model_has_scale(const Model *model);

/* Frames that belong to one clip or to several that overlap. */
typedef struct {
    uint32_t timeline;
    int32_t first, last;
} FrameSpan;

/* The frames that the clips cover, in order, without those at which the model is hidden. */
FrameSpan *model_spans(Arena *arena, const Model *model, uint32_t *count);

/* Every moment at which the tolerance holds: the rest pose, then each whole and half frame of the
 * spans. */
Moment *model_moments(Arena *arena, const Model *model, uint32_t *count);

/* For each point, whether a triangle of lods[0] uses it. */
bool *model_drawn_points(Arena *arena, const Model *model);

/* By points, since the limits bound points times frames, but not triangles times frames. */
Box drawn_box(const Vec3 *points, const bool *is_drawn, uint32_t count);

/* The longest side of the box around the drawn points at rest, or in the largest pose if that is
 * zero. Without triangles, the joints stand in for the points. */
float model_size(Arena *scratch, const Model *model);
float model_largest_size(Arena *scratch, const Model *model); /* always of the largest pose */

#endif
