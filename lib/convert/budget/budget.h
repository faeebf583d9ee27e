/* --budget: the settings that fit a size with the least harm. docs/tools.md gives the method. */
#ifndef CONVERT_BUDGET_BUDGET_H
#define CONVERT_BUDGET_BUDGET_H

#include "convert/options.h"
#include "texture/texture.h"

/* Adds to `settings` what makes the asset fit their budget: nothing, if it fits as it is. No option
 * that they have is changed. The asset has had their reductions and its sheets are packed, but its
 * textures are not encoded yet. Fails, giving the smallest result, if nothing fits. `memo` is
 * left with the textures that were tried on the asset as it is. */
bool budget_choose(Job *job, const Asset *asset, TextureMemo *memo, Settings *settings);

#endif
