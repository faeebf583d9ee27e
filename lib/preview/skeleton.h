/* A posed skeleton, for drawing over its model. */
#ifndef PREVIEW_SKELETON_H
#define PREVIEW_SKELETON_H

#include "preview/instance.h"

void skeleton_draw(Renderer *renderer, const ModelInstance *instance);

#endif
