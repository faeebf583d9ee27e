/* An animation's rate and length. glTF stores times, and no rate. */
#ifndef FORMATS_GLTF_READ_CLIPS_H
#define FORMATS_GLTF_READ_CLIPS_H

#include "formats/gltf/read/scene.h"

/* A time this near to a jump, in seconds, may lie on either side of it. */
#define JUMP_MARGIN 0.001

/* A clip from frame 0, at the lowest rate that keeps the animation's keys. A skeleton can hold keys
 * on half frames too. Its count of frames may be past the limit. */
Clip animation_clip(const GltfScene *scene, const Animation *animation, ModelKind kind);

/* The count of frames that reach the last key, or one past the limit. */
uint32_t animation_frames(const Animation *animation, float fps);

/* Exporters write constant channels as steps too, and those do not count. */
bool animation_moves_in_steps(const Animation *animation);

bool animation_is_near_jump(const Animation *animation, double time);

/* morphs.c: whether any morph weight moves a point. */
bool scene_morphs(const GltfScene *scene);

/* Makes the model vertex-animated, and gives how far it strays at half frames. If it would be past
 * the limits, it is left as it was. */
bool scene_sample_frames(const GltfScene *scene, Model *model, float *error);

#endif
