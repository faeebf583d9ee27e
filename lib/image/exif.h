/* The one Exif tag that bears on pixels. */
#ifndef IMAGE_EXIF_H
#define IMAGE_EXIF_H

#include "base/bytes.h"

/* What the orientation tag in a JPEG file's Exif segment asks of a viewer, such as "mirrored".
 * NULL if it asks for nothing, or is absent or damaged. */
const char *exif_orientation(Bytes segment);

#endif
