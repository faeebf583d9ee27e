/* Where to stand in a room. */
#ifndef PREVIEW_VIEWPOINT_H
#define PREVIEW_VIEWPOINT_H

#include "mbj_level.h"
#include "model/vecmath.h"

typedef struct {
    Vec3 eye, target;
} Viewpoint;

/* The place with the longest clear view of one of the room's portals, or of its middle. */
Viewpoint viewpoint_in_room(const mbj_level *level, int room);

#endif
