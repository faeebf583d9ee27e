/* Posing a model through the runtime, and drawing the pose. */
#ifndef PREVIEW_INSTANCE_H
#define PREVIEW_INSTANCE_H

#include "preview/renderer.h"

/* Where and how an instance is drawn. */
typedef struct {
    Vec3 position;
    float yaw; /* radians */
    Vec3 tint;
    int skin;
} Placement;

/* Sets the pose and the joints' matrices. `frame` is 16.16, and `lod` may exceed the model's. */
void instance_pose(Renderer *renderer, ModelInstance *instance, int clip, uint32_t frame,
                   uint32_t lod);

/* A joint's place in the renderer's units. */
Vec3 instance_joint(const Renderer *renderer, const ModelInstance *instance, int joint);

/* Adds the vertices that are drawn. */
void instance_frame(Renderer *renderer, const ModelInstance *instance, Framing *framing);

void instance_draw(Renderer *renderer, const ModelInstance *instance, const Placement *placement);

#endif
