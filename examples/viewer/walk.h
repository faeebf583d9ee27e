/* A walk through a level. */
#ifndef VIEWER_WALK_H
#define VIEWER_WALK_H

#include "figure.h"
#include "mbj_level.h"

typedef struct {
    mbj_level level;
    Figure *figures; /* one for each model of the file */
    int room;        /* the camera's */
    mbj_visible_room *visible;
    int visible_count;
    GLuint sprite_corners;
} Walk;

/* Stands where the player starts, or in the middle of `room` if that is not MBJ_NONE. */
void walk_start(Walk *walk, Figure *figures, int room, Camera *camera);
void walk_free(Walk *walk);

/* Moves ahead by less than a sector, unless a wall or a high step is in the way. */
void walk_move(Walk *walk, Camera *camera, float distance);

/* Draws the blended parts, or the others, of all that can be seen through the portals. */
void walk_draw(Walk *walk, Gpu *gpu, const Camera *camera, uint32_t milliseconds, bool is_blended);

#endif
