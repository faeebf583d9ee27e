/* Pictures of a level. */
#ifndef PREVIEW_LEVEL_H
#define PREVIEW_LEVEL_H

#include "mbj_level.h"
#include "preview/renderer.h"

/* Fill the canvas. */
void level_draw_from_above(Renderer *renderer, const mbj_gameplay *play);
bool level_draw_from_room(Renderer *renderer, mbj_gameplay play);

#endif
