/* Image files in and out. */
#ifndef IMAGE_FILE_H
#define IMAGE_FILE_H

#include "base/bytes.h"
#include "base/image.h"
#include "base/job.h"

/* PCX, PNG, BMP, GIF, JPEG or TGA, told apart by their bytes. `path` is for messages. The pixels
 * go into the job's arena. */
bool image_decode(Job *job, const char *path, Bytes bytes, Image *image);

Bytes image_to_png(Arena *arena, const Image *image);

#endif
