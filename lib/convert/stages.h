/* The later stages of the pipeline, each as the settings ask for it. */
#ifndef CONVERT_STAGES_H
#define CONVERT_STAGES_H

#include "convert/options.h"
#include "pack/pack.h"
#include "sound/sound.h"
#include "texture/texture.h"

/* Applies --simplify and --lods to every model. */
bool stage_reduce(Job *job, const Settings *settings, Asset *asset);

/* Applies --sound-format, or its default. Without a level there are no outcomes. */
bool stage_encode_sounds(Job *job, const Settings *settings, Asset *asset,
                         SampleOutcome **outcomes);

SoundFormat stage_sound_format(const Settings *settings);
TextureOptions stage_texture_options(const Settings *settings);
PackOptions stage_pack_options(const Settings *settings);

#endif
