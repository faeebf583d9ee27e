/* A posed skeleton, for drawing over its model. */
#ifndef PREVIEW_SKELETON_H
#define PREVIEW_SKELETON_H

#include "preview/actor.h"

void skeleton_draw(Stage *stage, const Actor *actor);

#endif
