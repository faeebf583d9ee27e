/* Rough costs of the stages, in microseconds on a desktop core. They only pace the progress bar. */
#ifndef CONVERT_WORK_H
#define CONVERT_WORK_H

#include "convert/options.h"
#include "texture/texture.h"

double work_of_reducing(const Settings *settings, const Asset *asset, const Model *model);
double work_of_textures(const Asset *asset, const TextureOptions *options);

typedef struct {
    double reducing, sounds, textures, packing;
    double budget; /* its search, which takes over most of the textures' work */
} StageWork;

StageWork work_of_stages(const Settings *settings, const Asset *asset);

/* Of the stages that follow reducing. */
double work_after_reducing(StageWork work);

#endif
