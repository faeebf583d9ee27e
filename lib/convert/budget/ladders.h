/* The ways to store each texture, and the choices that mix them. */
#ifndef CONVERT_BUDGET_LADDERS_H
#define CONVERT_BUDGET_LADDERS_H

#include "convert/budget/choices.h"

enum {
    FEWEST_TEXELS = 16 * 16,
    NEGLIGIBLE_PARTS = 64, /* less than this part of the budget is not worth a rung or a choice */
};

/* One texture's rungs, from the best down. */
typedef struct {
    Rung *rungs;
    uint32_t count;
} Ladder;

/* Adds choices that take a rung of each texture's ladder, about `gap` bytes apart, from the limit
 * down to the smallest. `variant` gives their format and mipmaps. */
void ladders_add_choices(ChoiceSpace *space, const Ladder *ladders, TextureChoice variant,
                         size_t gap);

/* Sums the bytes and harm of its rungs, and adds it. */
void ladders_add_choice(ChoiceSpace *space, TextureChoice choice);

/* The texels of a texture when nothing is traded. */
uint32_t full_texels(const ChoiceSpace *space, uint32_t texture);

double color_harm(const ChoiceSpace *space, uint32_t texture, double psnr);

#endif
