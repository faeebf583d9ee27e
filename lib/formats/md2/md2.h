/* Quake II models. */
#ifndef FORMATS_MD2_H
#define FORMATS_MD2_H

#include "formats/read.h"

Detector md2_detect;
Reader md2_read;
ImageLister md2_list_images;

#endif
