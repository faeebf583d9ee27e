/* A guard for stb_image, which believes a PNG file's chunk lengths, and inflates its pixel data
 * however far that runs past the image. A megabyte can so take a gigabyte. */
#ifndef IMAGE_STB_PNG_H
#define IMAGE_STB_PNG_H

#include "base/arena.h"
#include "base/bytes.h"

typedef enum { PNG_FITS, PNG_ENDS_EARLY, PNG_DAMAGED, PNG_APPLE } PngVerdict;

/* The caller has checked the signature, the file's size and the image's sides. */
PngVerdict png_check(Arena *scratch, Bytes png);

/* stb_image leaves unset the colours that a palette lacks. Returns the file with black ones added,
 * and that chunk's checksum stale, which stb_image does not mind. */
Bytes png_fill_palette(Arena *arena, Bytes png);

#endif
