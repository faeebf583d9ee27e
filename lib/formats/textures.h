/* Image files into an asset's textures. */
#ifndef FORMATS_TEXTURES_H
#define FORMATS_TEXTURES_H

#include "formats/read.h"

/* Adds an image that a search found, and returns its index; or warns and returns NONE. */
int32_t textures_add_found(Job *job, Asset *asset, const char *model_path, const char *image_path);

/* Makes the options' skins the model's, and gives the first to the material. The user named them,
 * so one that cannot be read is an error. */
bool textures_add_skins(Job *job, Asset *asset, const ReadOptions *options, Model *model,
                        Material *material);

/* For an asset of one model, in which a part has every material. `stored_paths` holds each
 * material's texture path, or "". Skins go to the material that covers the most triangles. */
bool textures_attach(Job *job, Asset *asset, const ReadOptions *options,
                     const char *const *stored_paths);

#endif
