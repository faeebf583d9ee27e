/* The pixel formats. An encoder writes all mips into `bytes`, which holds stored_size() of them. */
#ifndef TEXTURE_CODEC_H
#define TEXTURE_CODEC_H

#include "base/integer.h"
#include "image/pixels.h"
#include "texture/etc_fit.h"
#include "texture/texture.h"

enum { MOST_MIPS = 13, PALETTE_ENTRIES = 256, PALETTE_BYTES = PALETTE_ENTRIES * TEXEL_BYTES };

_Static_assert(1 << (MOST_MIPS - 1) == LIMIT_IMAGE_SIDE, "a full chain of the largest image");

typedef struct {
    Image images[MOST_MIPS];
    uint32_t count;
} Mips;

typedef struct {
    uint32_t side; /* texels */
    uint32_t bytes;
} Block;

/* PNG and compact textures have no blocks, and count as one texel of no bytes. */
Block format_block(PixelFormat format);
bool format_is_astc(PixelFormat format);
size_t mip_size(PixelFormat format, uint32_t width, uint32_t height);
uint32_t mip_side(uint32_t side, uint32_t mip);

/* The bytes before a mip, or of the whole chain if `mip` is its length. Only with blocks. */
size_t stored_size(PixelFormat format, uint32_t width, uint32_t height, uint32_t mip);

/* RGBA8, RGB565, RGBA5551 and RGBA4444. */
void direct_encode(PixelFormat format, const Mips *mips, uint8_t *bytes);

void etc_encode(const Mips *mips, uint8_t *bytes);

/* What is left of an image after ETC_QUICK. */
Image etc_fit_quickly(Arena *arena, const Image *image);

/* With `hides_clear`, the colours of clear texels matter only to a filter, and get few entries. */
void palette_encode(Arena *scratch, const Mips *mips, bool hides_clear, uint8_t *bytes);

/* The one mip that an encoder has just made of `source`. */
Image unpack_own(Arena *arena, PixelFormat format, const Image *source, Bytes bytes);

/* These fail in a build without astcenc. The decoder is given one mip's bytes, and a blank image.
 */
bool astc_encode(Job *job, const char *path, PixelFormat format, const Mips *mips, uint8_t *bytes);
bool astc_decode(Job *job, const char *path, PixelFormat format, const uint8_t *bytes,
                 Image *image);

#endif
