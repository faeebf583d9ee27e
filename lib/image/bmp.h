/* Windows and OS/2 bitmaps. */
#ifndef IMAGE_BMP_H
#define IMAGE_BMP_H

#include "image/format.h"

bool bmp_read(Job *job, ImageFile file, Image *image);

#endif
