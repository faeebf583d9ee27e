/* What the options mean for a texture's format and size. */
#ifndef TEXTURE_TARGET_H
#define TEXTURE_TARGET_H

#include "base/integer.h"
#include "texture/alpha.h"
#include "texture/texture.h"

typedef struct {
    uint32_t width, height;
} Extent;

/* Refuses a texture that has no image, or one beyond the limits. */
bool texture_check_image(Job *job, const char *path, const Texture *texture);

bool target_is_compact(const TextureOptions *options);

/* The plain one. Compact textures are ETC blocks for any target, so they go by gles2's. */
PixelFormat target_format(const TextureOptions *options, AlphaKind alpha);
bool target_needs_powers_of_two(const TextureOptions *options);

/* A power of two where the target needs one. */
uint32_t target_max_side(const TextureOptions *options);

/* The size of a texture's first mip. */
Extent target_extent(const TextureOptions *options, const Texture *texture);

#endif
