/* Lines of text in a picture. */
#ifndef PREVIEW_LABEL_H
#define PREVIEW_LABEL_H

#include "preview/canvas.h"

enum { LABEL_HEIGHT = 14 }; /* pixels, at scale 1 */

/* Paints a band of the picture, in pixels, as a background for text. */
void label_clear(Image *picture, Rectangle band);

/* Clears a band, and writes as much of the text on it as fits. Each
 * character beyond ASCII shows as '?'. */
void label_draw(Image *picture, Rectangle band, int scale, const char *text);

#endif
