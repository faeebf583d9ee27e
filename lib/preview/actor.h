/* Posing a model through the runtime, and drawing the pose. */
#ifndef PREVIEW_ACTOR_H
#define PREVIEW_ACTOR_H

#include "preview/stage.h"

/* Where and how one instance appears. */
typedef struct {
    Vec3 position;
    float yaw; /* radians */
    Vec3 tint;
    int skin;
} Placement;

/* Sets the pose and the joints' matrices. `frame` is 16.16, and `lod` may exceed the model's. */
void actor_pose(Stage *stage, Actor *actor, int clip, uint32_t frame, uint32_t lod);

/* A joint's place in the stage's units. */
Vec3 actor_joint(const Stage *stage, const Actor *actor, int joint);

/* Adds the vertices that are drawn. */
void actor_frame(Stage *stage, const Actor *actor, Framing *framing);

void actor_draw(Stage *stage, const Actor *actor, const Placement *placement);

#endif
