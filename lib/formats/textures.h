/* Image files into an asset's textures. */
#ifndef FORMATS_TEXTURES_H
#define FORMATS_TEXTURES_H

#include "formats/read.h"

/* It lives in the scratch arena, as its search does. */
typedef struct {
    Job *job;
    Asset *asset;
    FileSearch *search;
    Interner textures; /* by an image's number; each value is its index in the asset */
} TextureFinder;

TextureFinder textures_begin(Job *job, Asset *asset, const char *model_path,
                             const SearchOptions *options);

/* The index of the texture that a model names, which is added to the asset the first time; or NONE,
 * with a warning. `written` may be "" if there is to be a guess. */
int32_t textures_find(TextureFinder *finder, const char *written, Guessing guessing);

/* Makes all that a query finds the model's skins, and gives the first to the material. */
void textures_find_skins(TextureFinder *finder, const ImageQuery *query, Model *model,
                         Material *material);

/* The same with the options' skins. The user named them, so one that cannot be read is an error. */
bool textures_add_skins(Job *job, Asset *asset, const ReadOptions *options, Model *model,
                        Material *material);

/* The same for the material that covers the most triangles of an asset's one model. */
bool textures_add_main_skins(Job *job, Asset *asset, const ReadOptions *options);

/* For an asset of one model, in which a part has every material. `stored_paths` holds each
 * material's texture path, or "". It adds the main skins too. */
bool textures_attach(Job *job, Asset *asset, const ReadOptions *options,
                     const char *const *stored_paths);

#endif
