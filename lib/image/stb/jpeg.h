/* A guard for stb_image, which overruns a Huffman table of more than 256 codes, and reads unset
 * memory where a JPEG file lacks a table, a scan or part of a scan. It may then abort, or give
 * pixels that differ from run to run. */
#ifndef IMAGE_STB_JPEG_H
#define IMAGE_STB_JPEG_H

#include "image/format.h"

/* Call it before stb_image sees even the header. The caller has checked the signature. `exif` gets
 * the Exif segment, or no bytes. */
bool jpeg_check(Job *job, ImageFile file, Bytes *exif);

#endif
