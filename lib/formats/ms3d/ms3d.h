/* MilkShape 3D models, binary and ASCII. */
#ifndef FORMATS_MS3D_H
#define FORMATS_MS3D_H

#include "formats/read.h"

Detector ms3d_detect_binary, ms3d_detect_ascii;
Reader ms3d_read; /* either kind */
ImageLister ms3d_list_images;

#endif
