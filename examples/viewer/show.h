/* Models that play in step, such as a body and its weapon, with a camera that circles them. */
#ifndef VIEWER_SHOW_H
#define VIEWER_SHOW_H

#include "figure.h"

typedef struct {
    Figure *figures;
    int figure_count;
    int clip, skin; /* of the first figure; the others follow the clip by its name */
    float middle[3];
    float distance;
    int lod; /* of the first figure, as last drawn */
} Show;

void show_start(Show *show, Figure *figures, int count, Camera *camera);

/* Sets the camera's eye from its angles, after multiplying its distance by `zoom`. */
void show_orbit(Show *show, Camera *camera, float zoom);

void show_draw(Show *show, Gpu *gpu, const Camera *camera, uint32_t frame, bool is_blended);

#endif
