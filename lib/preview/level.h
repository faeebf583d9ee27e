/* Pictures of a level. */
#ifndef PREVIEW_LEVEL_H
#define PREVIEW_LEVEL_H

#include "mbj_level.h"
#include "preview/stage.h"

/* Fill the canvas. */
void level_draw_from_above(Stage *stage, const mbj_level *level);
bool level_draw_from_room(Stage *stage, mbj_level level);

#endif
