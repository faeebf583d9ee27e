/* The pixel formats. An encoder writes all mips into `bytes`, which holds stored_size() of them.
 * A decoder is given one mip's bytes, already checked for size, and a blank image to fill. */
#ifndef TEXTURE_CODEC_H
#define TEXTURE_CODEC_H

#include "base/integer.h"
#include "image/pixels.h"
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

/* PNG has no blocks, and counts as one texel of no bytes. */
Block format_block(PixelFormat format);
bool format_is_astc(PixelFormat format);
size_t mip_size(PixelFormat format, uint32_t width, uint32_t height);
uint32_t mip_side(uint32_t side, uint32_t mip);

/* The bytes before a mip, or of the whole chain if `mip` is its length. Not for PNG. */
size_t stored_size(PixelFormat format, uint32_t width, uint32_t height, uint32_t mip);

/* RGBA8, RGB565, RGBA5551 and RGBA4444. */
void direct_encode(PixelFormat format, const Mips *mips, uint8_t *bytes);
void direct_decode(PixelFormat format, const uint8_t *bytes, Image *image);

void etc_encode(const Mips *mips, uint8_t *bytes);
void etc_decode(const uint8_t *bytes, Image *image);

/* With `hides_clear`, the colours of clear texels matter only to a filter, and get few entries. */
void palette_encode(Arena *scratch, const Mips *mips, bool hides_clear, uint8_t *bytes);
void palette_decode(const uint8_t *palette, const uint8_t *indices, Image *image);

/* These fail in a build without astcenc. */
bool astc_encode(Job *job, const char *path, PixelFormat format, const Mips *mips, uint8_t *bytes);
bool astc_decode(Job *job, const char *path, PixelFormat format, const uint8_t *bytes,
                 Image *image);

#endif
