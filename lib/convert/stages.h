/* The later stages of the pipeline, each as the settings ask for it. */
#ifndef CONVERT_STAGES_H
#define CONVERT_STAGES_H

#include "convert/options.h"
#include "pack/pack.h"
#include "texture/texture.h"

/* Applies --simplify and --lods to every model. */
bool stage_reduce(Job *job, const Settings *settings, Asset *asset);

TextureOptions stage_texture_options(const Settings *settings);
PackOptions stage_pack_options(const Settings *settings);

#endif
