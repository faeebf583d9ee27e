/* Wavefront OBJ models, with their material libraries. */
#ifndef FORMATS_OBJ_H
#define FORMATS_OBJ_H

#include "formats/read.h"

Detector obj_detect;
Reader obj_read;
ImageLister obj_list_images;

#endif
