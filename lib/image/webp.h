/* Still WebP images, lossy and lossless. */
#ifndef IMAGE_WEBP_H
#define IMAGE_WEBP_H

#include "image/format.h"

bool webp_read(Job *job, ImageFile file, Image *image);

#endif
