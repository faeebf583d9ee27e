/* Drawing what the runtime lists for a level's rooms. */
#ifndef PREVIEW_ROOMS_H
#define PREVIEW_ROOMS_H

#include "preview/renderer.h"

typedef struct {
    mbj_visible_room *items;
    int count;
} RoomList;

/* Fills the canvas, and sorts the list. `eye_room` is MBJ_NONE for a camera outside the level. */
void rooms_draw(Renderer *renderer, const mbj_level *level, RoomList rooms, int eye_room);

#endif
