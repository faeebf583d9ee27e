/* Changes that the user's options ask for, made in place on an asset that has passed
 * asset_check(). Check it again after a new scale or rate, which may be out of range. */
#ifndef MODEL_EDIT_H
#define MODEL_EDIT_H

#include "model/asset.h"

/* Multiplies every length of the models and sprites by a positive factor. Not for a level, whose
 * tables stay in the game's units. */
void asset_scale(Asset *asset, float factor);

/* Sets every clip's playing rate; nothing is resampled. */
void asset_set_fps(Asset *asset, float fps);

/* Drops every other clip, but for a rest clip, from every model. Fails, listing the clips, if no
 * model has one of the names. Not for a level, whose state machine refers to clips by number. */
bool asset_keep_clips(Job *job, Asset *asset, const char *const *names, size_t name_count);

/* Leaves joints, timelines and clips, and each model's size in `source_size`. Fails unless every
 * model is skinned and has a clip. */
bool asset_drop_meshes(Job *job, Asset *asset);

/* Keeps each point's `most` heaviest joints, from 1 to MAX_INFLUENCES. Returns the furthest that
 * this moves a drawn point at any of model_moments(), as a length. */
float model_limit_influences(Job *job, Model *model, uint32_t most);

/* Drops textures and skins. Materials keep their colours, and corners their UVs. */
void asset_drop_textures(Job *job, Asset *asset);

/* Drops the materials that no part wears, then the textures that no material, skin, UV cycle or
 * sprite has. What stays keeps its order. */
void asset_drop_unused(Job *job, Asset *asset);

#endif
