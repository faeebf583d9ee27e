/* Models whose poses are known. */
#ifndef TESTS_PACKED_MODELS_H
#define TESTS_PACKED_MODELS_H

#include "model/asset.h"

/* A static square of `side` by `side` cells, each one unit wide, from the origin along X and Y,
 * facing +Z. Its UVs run from 0 to 1. */
Model sheet_model(uint32_t side);

/* Adds a level of detail that is the sheet's two corner-to-corner triangles. */
void add_coarse_lod(Model *sheet, uint32_t side, float error);

/* A room of `side` by `side` sectors, with colours: a floor at random heights, and a wall wherever
 * two differ. Each quad wears one of 40 tiles, turned at random; a few have backs or are cut in
 * two. */
Model room_model(uint32_t side);

/* Makes a room skinned, with a piece of it on each joint of a chain. */
void hang_pieces(Model *room, uint32_t joint_count);

/* Makes a model vertex-animated, with one clip "all" at 10 frames a second. */
void animate_points(Model *model, uint32_t frame_count, Vec3 (*move)(Vec3 rest, uint32_t frame));
Vec3 slide(Vec3 rest, uint32_t frame); /* one unit along Z per frame */
Vec3 ripple(Vec3 rest, uint32_t frame);

/* Makes a sheet skinned, with a chain of joints "j0", "j1"... evenly spaced up its left edge, and
 * one clip "all" with no keys yet. Points follow the joint below them, or `influences` near ones.
 */
void add_chain(Model *sheet, uint32_t joint_count, uint32_t influences, uint32_t frame_count);

void add_rotation_key(Model *model, uint32_t joint, float frame, Quat value);
void add_translation_key(Model *model, uint32_t joint, float frame, Vec3 value);
void add_scale_key(Model *model, uint32_t joint, float frame, Vec3 value);

/* Gives every joint random keys, which turn it by up to `radians`. */
void add_random_keys(Model *model, float radians);

Clip *add_clip(Model *model, const char *name, int32_t first_frame, uint32_t frame_count);

/* An asset of one model, with one white material. */
Asset asset_of(Model model);

/* Adds a texture of `size` bytes that count up from zero, and returns its index. */
int32_t add_texture(Asset *asset, PixelFormat format, uint32_t width, uint32_t height,
                    uint32_t mip_count, size_t size);

#endif
