/* A guard for stb_image, which leaves unset the colours that a BMP file's palette lacks, and reads
 * four colours too few after an OS/2 header. */
#ifndef IMAGE_STB_BMP_H
#define IMAGE_STB_BMP_H

#include "base/arena.h"
#include "base/bytes.h"

/* Replaces a file that has a palette by one with a Windows header and 256 colours, the added ones
 * black. Returns false if the palette is missing or cut. stb_image has accepted the header. */
bool bmp_fill_palette(Arena *arena, Bytes *bmp);

#endif
