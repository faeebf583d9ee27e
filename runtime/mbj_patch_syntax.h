/* How a patch becomes binary decisions: its shape, and then each face's tile, colours and normals.
 * Not part of the public API. mbj_shape_syntax.h gives the rules that this text keeps. */
#ifndef MBJ_PATCH_SYNTAX_H
#define MBJ_PATCH_SYNTAX_H

#include "mbj_shape_syntax.h"

/* ---- Tiles ---- */

/* Each value follows from that of the corner before; the last UV completes a parallelogram. */
static void mbj_code_tile_values(mbj_patch *patch, mbj_tile *tile, int which) {
    uint16_t *values = tile->values[which];
    int expected = which == MBJ_TILE_CYCLE ? 0 : tile[-1].values[which][0];
    for (int c = 0; c < MBJ_QUAD; c++) {
        int miss = (int16_t)(values[c] - expected);
        expected += mbj_code_number(patch, MBJ_VALUE_TILE, MBJ_QUAD * which + c,
                                    which == MBJ_TILE_CYCLE && expected, miss);
        values[c] = (uint16_t)expected;
        expected += c == 2 && which != MBJ_TILE_CYCLE ? values[0] - values[1] : 0;
    }
}

static uint32_t mbj_code_new_tile(mbj_patch *patch) {
    if (patch->counts.tiles == patch->room.tiles) {
        patch->is_damaged = 1;
        return 0;
    }
    mbj_tile *tile = &patch->tiles[++patch->counts.tiles];
    int which = MBJ_TILE_U;
    if (mbj_code_flag(patch, MBJ_FLAG_RECTANGLE, 0, tile->rectangle != 0)) {
        uint16_t *last = &patch->memory.rectangle;
        int step = mbj_code_number(patch, MBJ_VALUE_COUNT, MBJ_COUNT_RECTANGLES_ON, 0,
                                   (int16_t)(tile->rectangle - *last - 1));
        *last = (uint16_t)(*last + 1 + step);
        mbj_get_rectangle(&patch->tables, (uint16_t)(*last - 1), tile);
        which = MBJ_TILE_CYCLE;
    }
    for (; which < MBJ_TILE_CYCLE + patch->has_cycles; which++) {
        mbj_code_tile_values(patch, tile, which);
    }
    tile->layer = (uint8_t)mbj_code_up_to(patch, MBJ_COUNT_LAYER, MBJ_MAX_LAYERS - 1, tile->layer);
    tile->last_face = 0;
    return patch->counts.tiles;
}

/* Puts a tile first among the recent ones. */
static void mbj_recall_tile(mbj_patch *patch, uint16_t tile) {
    uint16_t moving = tile;
    for (int i = 0; i < MBJ_RECENT_TILES && moving; i++) {
        uint16_t was = patch->memory.tiles[i];
        patch->memory.tiles[i] = moving;
        moving = was == tile ? 0 : was;
    }
}

/* Offers the recent tiles, with those of the face's neighbours first. */
static uint32_t mbj_code_tile(mbj_patch *patch, uint32_t number) {
    const mbj_face *face = &patch->faces[number];
    int neighbours = 0; /* that face the same way */
    for (uint32_t c = face->corner_count; c-- > 0;) {
        uint32_t other = patch->corners[MBJ_QUAD * number + c].across / MBJ_QUAD;
        if (other && other < number && patch->faces[other].facing == face->facing) {
            mbj_recall_tile(patch, patch->faces[other].tile);
            neighbours++;
        }
    }
    uint32_t count = patch->counts.tiles;
    int wear = mbj_magnitude((int)(number / (count + 1)), MBJ_WEAR_SIZES - 1);
    if (mbj_code_flag(patch, MBJ_FLAG_NEW_TILE, 2 * wear + (neighbours > 0), face->tile > count)) {
        return mbj_code_new_tile(patch);
    }
    for (int rank = 0; rank < MBJ_RECENT_TILES && patch->memory.tiles[rank]; rank++) {
        uint32_t offer = patch->memory.tiles[rank];
        const mbj_face *last = &patch->faces[patch->tiles[offer].last_face];
        int likeness = 2 * (last->perimeter == face->perimeter) + (last->facing == face->facing);
        likeness = 4 * likeness + 2 * (last->top == face->top) +
                   (last->corner_count == face->corner_count);
        likeness += MBJ_LIKENESSES * (patch->grid[0] > 0);
        /* The last of all the tiles is all but certain, and so has a class of its own. */
        int place = rank + 1 == (int)count
                        ? 0
                        : 1 + MBJ_RANK_SIZES * neighbours + mbj_magnitude(rank, MBJ_RANK_SIZES - 1);
        if (mbj_code_answer(patch, MBJ_VALUE_IS_RECENT, likeness, place, face->tile == offer)) {
            return offer;
        }
    }
    return count - mbj_code_up_to(patch, MBJ_COUNT_TILES_BACK, count, count - face->tile);
}

/* The tile, and how the face wears it: mostly as the last face did. A tile without width is
 * of one plain colour, so its turn says nothing. */
static void mbj_code_texturing(mbj_patch *patch, uint32_t number) {
    const int no_turn = MBJ_TURNS;
    mbj_face *face = &patch->faces[number];
    face->tile = (uint16_t)mbj_code_tile(patch, number);
    mbj_recall_tile(patch, face->tile);
    mbj_tile *tile = &patch->tiles[face->tile];
    const mbj_face *last = &patch->faces[tile->last_face];
    int is_plain = tile->values[MBJ_TILE_U][0] == tile->values[MBJ_TILE_U][2];

    mbj_expect(patch, MBJ_VALUE_TURN, tile->last_face ? last->turn : no_turn,
               is_plain ? 0 : 1 + MBJ_FACINGS * (patch->grid[0] > 0) + face->facing);
    int path = 1;
    for (int bit = 2; bit >= 0; bit--) {
        path = 2 * path + mbj_patch_bit(patch, path - 1, face->turn >> bit & 1);
    }
    face->turn = (uint8_t)(path - MBJ_TURNS);

    int is_triangle = face->corner_count < MBJ_QUAD;
    int like_last = last->corner_count != face->corner_count || !tile->last_face
                        ? 0
                        : 1 + 2 * last->split + ((last->turn ^ face->turn) & 1);
    int split = mbj_code_answer(patch, MBJ_VALUE_SPLIT,
                                (MBJ_TURNS + 1) * is_triangle + (is_plain ? no_turn : face->turn),
                                MBJ_LAST_SPLITS * is_triangle + like_last, face->split > 0);
    face->split =
        (uint8_t)(split + (split && is_triangle && mbj_patch_bit(patch, 1, face->split > 1)));
    face->has_back = (uint8_t)mbj_code_flag(patch, MBJ_FLAG_BACK, last->has_back, face->has_back);
    tile->last_face = (uint16_t)number;
}

/* ---- Colours and normals ---- */

/* The colour at the point `steps` round from a corner, or `otherwise` if it has none yet. */
static const uint8_t *mbj_color_after(const mbj_patch *patch, uint32_t corner, uint32_t steps,
                                      const uint8_t *otherwise) {
    uint32_t shaded = patch->points[mbj_point_after(patch, corner, steps)].shaded_corner;
    return shaded ? patch->corners[shaded].color : otherwise;
}

static int mbj_slope_class(int slope) {
    enum { FLAT = MBJ_SLOPES / 2 };
    int magnitude = mbj_magnitude(slope, FLAT);
    return slope < 0 ? FLAT - magnitude : FLAT + magnitude;
}

/* A colour continues from the corner before: as the far side of its quad does, or else as it came
 * across the edge before. Green comes first, and red and blue follow its miss. */
static void mbj_code_color(mbj_patch *patch, uint32_t number, const uint8_t *last) {
    enum { GREEN = 1, ALPHA = 3 };
    uint8_t *color = patch->corners[number].color;
    const uint8_t *previous = mbj_color_after(patch, number, MBJ_PREVIOUS, last);
    const uint8_t *opposite = mbj_color_after(patch, number, MBJ_OPPOSITE, previous);
    const uint8_t *next = mbj_color_after(patch, number, MBJ_NEXT, NULL);
    uint32_t gate = patch->corners[mbj_corner_after(patch, number, MBJ_PREVIOUS - 1)].across;
    const uint8_t *from = next ? opposite : mbj_color_after(patch, gate, MBJ_PREVIOUS, previous);
    const uint8_t *to = next ? next : previous;
    int hint = opposite[GREEN] - previous[GREEN], green_miss = 0;
    for (int i = 0; i <= ALPHA; i++) {
        int channel = i < 2 ? GREEN - i : i;
        int slope = to[channel] - from[channel];
        int expected = previous[channel] + (next ? slope : 0) + (i < ALPHA ? green_miss : 0);
        /* Green has two rows of slopes, and each later channel one class after those. */
        int first =
            i ? 2 * MBJ_SLOPES - 1 + i : MBJ_SLOPES * (next != NULL) + mbj_slope_class(slope);
        hint = mbj_code_number(patch, MBJ_VALUE_COLOR, first,
                               MBJ_SLOPES * mbj_limit(i, 2) + mbj_slope_class(i < ALPHA ? hint : 0),
                               (int8_t)(color[channel] - expected));
        green_miss = i ? green_miss : hint;
        color[channel] = (uint8_t)(expected + hint);
    }
}

/* The table's directions are offered from the nearest to that of the faces at the point. The signs
 * that matter follow. */
static int mbj_code_normal(mbj_patch *patch, const mbj_point *point, int normal) {
    int guess[3] = {0, 0, 0};
    for (uint32_t at = point->last_corner; at; at = patch->corners[at].earlier) {
        for (int axis = 0; axis < 3; axis++) {
            guess[axis] += patch->faces[at / MBJ_QUAD].normal[axis];
        }
    }
    int *nearness = patch->nearness;
    for (int i = 0; i < MBJ_OCTANT_NORMALS; i++) {
        nearness[i] = 0;
        for (int axis = 0; axis < 3; axis++) {
            nearness[i] += mbj_octant_normals[i][axis] * mbj_abs(guess[axis]);
        }
    }
    int best, rank = 0;
    do {
        best = 0;
        for (int i = 0; i < MBJ_OCTANT_NORMALS; i++) {
            best = nearness[i] > nearness[best] ? i : best;
        }
        nearness[best] = -1;
    } while (++rank < MBJ_OCTANT_NORMALS &&
             !mbj_code_answer(patch, MBJ_VALUE_DIRECTION, rank - 1, best,
                              normal % MBJ_OCTANT_NORMALS == best));
    int coded = best;
    for (int axis = 0, bit = MBJ_OCTANT_NORMALS; axis < 3; axis++, bit *= 2) {
        int is_negative = guess[axis] < 0;
        if (mbj_octant_normals[best][axis] &&
            is_negative != mbj_code_flag(patch, MBJ_FLAG_SIGN_DIFFERS,
                                         mbj_magnitude(guess[axis], MBJ_SITUATIONS - 1),
                                         is_negative != ((normal & bit) != 0))) {
            coded |= bit;
        }
    }
    return coded;
}

/* `last` is the corner that was coded before it. */
static void mbj_code_shade(mbj_patch *patch, uint32_t number, const mbj_corner *last) {
    mbj_corner *corner = &patch->corners[number];
    mbj_point *point = &patch->points[corner->point];
    const mbj_corner *known = &patch->corners[point->shaded_corner];
    int place = (int)(number % MBJ_QUAD), is_known = point->shaded_corner != 0;
    if (is_known && mbj_code_flag(patch, MBJ_FLAG_AS_POINT, place + MBJ_QUAD * patch->has_normals,
                                  mbj_u32(corner->color) == mbj_u32(known->color) &&
                                      corner->normal == known->normal)) {
        mbj_copy(corner->color, known->color, sizeof corner->color);
        corner->normal = known->normal;
    } else {
        if (patch->has_colors) {
            mbj_code_color(patch, number, last->color);
        }
        if (patch->has_normals) {
            int is_flat = mbj_code_flag(patch, MBJ_FLAG_FLAT, place + MBJ_QUAD * is_known,
                                        corner->normal == last->normal);
            corner->normal =
                is_flat ? last->normal : (uint8_t)mbj_code_normal(patch, point, corner->normal);
        }
    }
    point->shaded_corner = (uint16_t)number;
}

/* ---- The whole ---- */

/* The patch has its coder, and its entries hold the priors. */
static void mbj_code_patch(mbj_patch *patch) {
    mbj_clear(&patch->memory, sizeof patch->memory);
    patch->counts.points = patch->counts.tiles = 0;
    patch->counts.faces =
        mbj_code_up_to(patch, MBJ_COUNT_FACES, patch->room.faces, patch->counts.faces);
    for (int i = 0; i <= MBJ_COLOR_GRID; i++) {
        patch->grid[i] =
            (int)mbj_code_up_to(patch, MBJ_COUNT_GRID, MBJ_WIDEST_GRID, (uint32_t)patch->grid[i]);
    }
    mbj_code_shape(patch);
    const mbj_corner *last = patch->corners;
    for (uint32_t number = 1; number <= patch->counts.faces && !patch->is_damaged; number++) {
        mbj_code_texturing(patch, number);
        for (uint32_t c = 0; c < patch->faces[number].corner_count; c++) {
            mbj_code_shade(patch, MBJ_QUAD * number + c, last);
            last = &patch->corners[MBJ_QUAD * number + c];
        }
    }
}

#endif
