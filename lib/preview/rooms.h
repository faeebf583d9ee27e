/* Drawing what the runtime lists for a level's rooms. */
#ifndef PREVIEW_ROOMS_H
#define PREVIEW_ROOMS_H

#include "preview/renderer.h"

typedef struct {
    mbj_visible_room *items;
    int count;
} RoomList;

/* Fills the canvas, and sorts the list. A camera whose room is MBJ_NONE sees no sky. */
void rooms_draw(Renderer *renderer, const mbj_gameplay *play, RoomList rooms,
                const mbj_camera *camera);

#endif
