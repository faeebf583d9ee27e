/* Small assets to encode and pack. */
#ifndef TESTS_TEXTURE_SCENE_H
#define TESTS_TEXTURE_SCENE_H

#include "image/pixels.h"
#include "support/fixture.h"
#include "texture/texture.h"

/* Colours are written 0xRRGGBBAA. */
uint32_t texel_at(const Image *image, uint32_t x, uint32_t y);
void fill(Image *image, uint32_t x, uint32_t y, uint32_t width, uint32_t height, uint32_t color);

Image plain_image(uint32_t width, uint32_t height, uint32_t color);
Image noise_image(uint32_t width, uint32_t height);  /* solid */
Image smooth_image(uint32_t width, uint32_t height); /* solid */
/* Solid: waves of light and hue under a little grain, as a painted skin has. */
Image painted_image(uint32_t width, uint32_t height);

/* One static model, with nothing in it. */
Asset empty_asset(void);
int32_t add_texture(Asset *asset, Image image, bool is_sheet);
/* Adds a material, and a part of the first model that has it. */
uint32_t add_part(Asset *asset, int32_t texture, BlendMode blend);
/* A right triangle over half of the box between two UVs. */
Triangle *add_triangle(Asset *asset, uint32_t part, Uv low, Uv high);
void add_quad(Asset *asset, uint32_t part, Uv low, Uv high);

/* One texture, drawn once: half of it, or all. */
Asset textured_asset(Image image, BlendMode blend);
Asset quad_asset(Image image, BlendMode blend);

bool pack_and_encode(Job *own, Asset *asset, const TextureOptions *options);
StoredImage encode(Asset asset, TextureOptions options); /* the first texture */
Image decode(StoredImage stored, uint32_t mip);

#endif
