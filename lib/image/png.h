/* A guard for stb_image, which believes a PNG file's chunk lengths, and inflates its pixel data
 * however far that runs past the image. A megabyte can so take a gigabyte. */
#ifndef IMAGE_PNG_H
#define IMAGE_PNG_H

#include "base/arena.h"
#include "base/bytes.h"

typedef enum { PNG_FITS, PNG_ENDS_EARLY, PNG_DAMAGED } PngVerdict;

/* Negative if the zlib stream is damaged, or does not fit: stbi_zlib_decode_buffer(). */
typedef int Inflate(char *out, int room, const char *stream, int size);

/* The caller has checked the signature, the file's size and the image's sides. */
PngVerdict png_check(Arena *scratch, Bytes png, Inflate *inflate);

/* stb_image leaves unset the colours that a palette lacks. Returns the file with black ones added,
 * and that chunk's checksum stale, which stb_image does not mind. */
Bytes png_fill_palette(Arena *arena, Bytes png);

/* Call this before stb_image_write makes a PNG file, since it aborts if memory runs out. */
void png_expect_writing(Arena *arena, size_t pixel_bytes);

#endif
