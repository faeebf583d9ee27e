/* Placing cells in one atlas. */
#ifndef TEXTURE_ATLAS_CELLS_H
#define TEXTURE_ATLAS_CELLS_H

#include "texture/target.h"

/* Sizes and places are in units of the spacing, as are the extents here. */
typedef struct {
    uint32_t tile, group, turn;
    uint32_t width, height;
    uint32_t x, y;
    bool is_placed;
} Cell;

enum { LEAST_UNIT = 4 }; /* texels */

/* Places all of the cells, and keeps their order. False if they do not fit. */
bool cells_place_all(Arena *scratch, Cell *cells, uint32_t count, Extent room);

/* Places as many of the first groups as fit, and in the gaps any later turn that fits whole. The
 * cells are sorted by turn and group. Those that it placed move to the front, and are counted. */
uint32_t cells_fill(Arena *scratch, Cell *cells, uint32_t count, Extent room);

#endif
