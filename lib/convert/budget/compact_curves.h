/* A model of each compact texture's bytes against its size and PSNR, since encoding is slow. */
#ifndef CONVERT_BUDGET_COMPACT_CURVES_H
#define CONVERT_BUDGET_COMPACT_CURVES_H

#include "convert/budget/choices.h"

/* Encodes the textures once at each size, and offers the first choices. */
bool compact_curves_open(ChoiceSpace *space);

/* Corrects the model by a choice that has been encoded. */
void compact_curves_learn(ChoiceSpace *space, const TextureChoice *choice);

/* Offers choices from the model as it is now, in place of those so far. */
void compact_curves_offer(ChoiceSpace *space);

#endif
