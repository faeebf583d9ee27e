/* DirectDraw surfaces: plain pixels, and BC1 to BC3. */
#ifndef IMAGE_DDS_H
#define IMAGE_DDS_H

#include "image/format.h"

bool dds_read(Job *job, ImageFile file, Image *image);

#endif
