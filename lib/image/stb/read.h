/* The formats that stb_image reads. Only read.c uses the guards in this folder. */
#ifndef IMAGE_STB_READ_H
#define IMAGE_STB_READ_H

#include "image/format.h"

bool png_read(Job *job, ImageFile file, Image *image);
bool tga_read(Job *job, ImageFile file, Image *image);
bool jpeg_read(Job *job, ImageFile file, Image *image);

/* For a format that needs no guard. */
bool stb_read(Job *job, ImageFile file, Image *image);

#endif
