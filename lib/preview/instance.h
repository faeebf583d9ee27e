/* Posing a model through the runtime, and drawing the pose. */
#ifndef PREVIEW_INSTANCE_H
#define PREVIEW_INSTANCE_H

#include "preview/renderer.h"

/* From the runtime's colours, in which NEUTRAL_COLOR is 1. */
static inline Vec3 color_from_integers(const int32_t color[3]) {
    return vec3_scale(vec3_from_integers(color), 1.0F / NEUTRAL_COLOR);
}

/* Where and how an instance is drawn. */
typedef struct {
    Vec3 position;
    float yaw; /* radians */
    int skin;
    const mbj_lighting *lighting; /* NULL for a light that follows the camera */
} Placement;

/* Sets the pose and the joints' matrices. `frame` is 16.16, and `lod` may exceed the model's. */
void instance_pose(Renderer *renderer, ModelInstance *instance, int clip, uint32_t frame,
                   uint32_t lod);

/* The file's model, loaded and posed at the start of a clip. NULL if there is nothing to draw. */
ModelInstance *instance_at_start(Renderer *renderer, int model, int clip);

/* A joint's place in the renderer's units. */
Vec3 instance_joint(const Renderer *renderer, const ModelInstance *instance, int joint);

/* Adds the vertices that are drawn. */
void instance_frame(Renderer *renderer, const ModelInstance *instance, Framing *framing);

void instance_draw(Renderer *renderer, const ModelInstance *instance, const Placement *placement);

#endif
