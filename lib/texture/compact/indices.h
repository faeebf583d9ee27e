/* The part of a compact texture that is coded without loss: its alpha, or all of a palette image.
 */
#ifndef TEXTURE_COMPACT_INDICES_H
#define TEXTURE_COMPACT_INDICES_H

#include "texture/compact/compact.h"

/* At most `most_levels` alphas, among which clear and solid stay exact. Returns their PSNR. */
float indices_of_alpha(Arena *arena, const CompactSource *source, uint32_t most_levels,
                       IndexPlane *plane);

/* False if more than 256 colours are shown. */
bool indices_of_colors(Arena *arena, const CompactSource *source, IndexPlane *plane);

/* The share of the shown texels that have the index of the one to their left, or above. */
double indices_flatness(const CompactSource *source, const IndexPlane *plane);

/* A block's 16. Those that are not shown get the cheapest among those that are. */
void indices_of_block(const CompactSource *source, const IndexPlane *plane, uint32_t left,
                      uint32_t top, uint8_t *indices);

/* As mbj_etc_block has them, from a block's indices. */
uint32_t indices_holes(const IndexPlane *plane, const uint8_t *indices);

#endif
