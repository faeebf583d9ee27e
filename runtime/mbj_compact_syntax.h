/* How each value of a compact texture becomes binary decisions, and under which contexts.
 * Not part of the public API.
 *
 * The decoder, the encoder and the encoder's search all run this one text, as mbj_coder_syntax.h
 * explains. */
#ifndef MBJ_COMPACT_SYNTAX_H
#define MBJ_COMPACT_SYNTAX_H

#include "mbj_coder_syntax.h"
#include "mbj_compact.h"

MBJ_HOT int mbj_code_bit(mbj_coder *coder, const mbj_history *history, const mbj_contexts *contexts,
                         int node, int bit) {
    return mbj_code_mixed(coder, &history->odds, contexts, node, bit);
}

MBJ_HOT void mbj_start_contexts(mbj_context_list *list, int first, int nodes) {
    list->contexts.count = 0;
    list->contexts.rate = first < MBJ_GUESS_ENTRIES ? MBJ_COLOR_RATE : MBJ_INDEX_RATE;
    list->next = first;
    list->nodes = nodes;
}

/* Whether it is zero, its sign, and its size in unary. The larger sizes share the last node. */
MBJ_HOT int mbj_code_signed(mbj_coder *coder, const mbj_history *history,
                            const mbj_context_list *list, int value) {
    enum { IS_NONZERO, IS_NEGATIVE, PASSES_ONE, PASSES_MINUS_ONE, LARGEST = 32 };
    const mbj_contexts *contexts = &list->contexts;
    if (!mbj_code_bit(coder, history, contexts, IS_NONZERO, value != 0)) {
        return 0;
    }
    int is_negative = mbj_code_bit(coder, history, contexts, IS_NEGATIVE, value < 0);
    int size = 1;
    int node = PASSES_ONE + is_negative;
    while (size < LARGEST &&
           mbj_code_bit(coder, history, contexts, node, value > size || -value > size)) {
        node = mbj_limit(PASSES_MINUS_ONE + size++, list->nodes - 1);
    }
    return is_negative ? -size : size;
}

/* ---- Blocks ---- */

/* Each mode in turn is right or wrong. One with halves then says how fine their bases are. */
MBJ_HOT mbj_block_mode mbj_code_mode(mbj_coder *coder, const mbj_history *history,
                                     mbj_block_mode mode, int *base_bits) {
    enum { LAST = MBJ_MODES - 1, IS_COARSE = LAST };
    static const uint8_t order[MBJ_MODES] = {MBJ_MODE_HIDDEN, MBJ_MODE_BLANK, MBJ_MODE_WHOLE,
                                             MBJ_MODE_STACKED, MBJ_MODE_SIDE_BY_SIDE};
    const mbj_cell *left = history->cells - 1;
    const mbj_cell *above = history->cells - history->stride / 2;
    mbj_context_list list;
    mbj_start_contexts(&list, MBJ_MODE_ENTRIES, MBJ_MODE_NODES);
    mbj_add_context(&list, left->mode * MBJ_MODES + above->mode, MBJ_MODES * MBJ_MODES);
    mbj_add_context(&list, mbj_limit(left->half.table + above->half.table, 8), 9);

    int node = 0;
    while (node < LAST &&
           !mbj_code_bit(coder, history, &list.contexts, node, mode == order[node])) {
        node++;
    }
    int is_coarse =
        order[node] > MBJ_MODE_WHOLE &&
        mbj_code_bit(coder, history, &list.contexts, IS_COARSE, *base_bits == MBJ_ETC_COARSE_BITS);
    *base_bits = is_coarse ? MBJ_ETC_COARSE_BITS : MBJ_ETC_FINE_BITS;
    return (mbj_block_mode)order[node];
}

MBJ_HOT int mbj_code_table(mbj_coder *coder, const mbj_history *history,
                           const mbj_forecast *forecast, int table) {
    mbj_context_list list;
    mbj_start_contexts(&list, MBJ_TABLE_ENTRIES, MBJ_TABLE_NODES);
    mbj_add_context(&list, forecast->near->half.table, 8);
    mbj_add_context(&list, forecast->other->half.table, 8);
    mbj_add_context(&list, forecast->roughness, 8);
    int path = 1;
    for (int bit = 2; bit >= 0; bit--) {
        path = 2 * path + mbj_code_bit(coder, history, &list.contexts, path - 1, table >> bit & 1);
    }
    return path - MBJ_ETC_TABLES;
}

/* A signed size in seven classes, with 3 for the smallest. */
MBJ_HOT int mbj_size_class(int value) {
    int size = mbj_abs(value);
    int steps = (size > 3) + (size > 11) + (size > 27);
    return value < 0 ? 3 - steps : 3 + steps;
}

/* How far a cell's red or blue lies from its green, in fine steps. */
static inline int mbj_chroma(const mbj_cell *cell, int channel) {
    return cell->half.base[channel] - cell->half.base[MBJ_GREEN];
}

/* The table; green from the bordering brightness; and red and blue from a neighbour's hue. */
MBJ_HOT void mbj_code_half(mbj_coder *coder, const mbj_history *history, const mbj_region *region,
                           const mbj_forecast *forecast, mbj_etc_half *half) {
    int coarseness = MBJ_ETC_FINE_BITS - region->base_bits;
    int most = (1 << region->base_bits) - 1;
    int table = mbj_code_table(coder, history, forecast, half->table);
    half->table = (uint8_t)table;

    mbj_context_list list;
    mbj_start_contexts(&list, MBJ_GREEN_ENTRIES, MBJ_GREEN_NODES);
    mbj_add_context(&list, table, 8);
    int green = forecast->green;
    mbj_add_context(
        &list, mbj_limit((forecast->near->half.base[MBJ_GREEN] >> coarseness) - green + 3, 6), 7);
    mbj_add_context(
        &list, mbj_limit((forecast->other->half.base[MBJ_GREEN] >> coarseness) - green + 3, 6), 7);
    green = (green + mbj_code_signed(coder, history, &list, half->base[MBJ_GREEN] - green)) & most;
    half->base[MBJ_GREEN] = (uint8_t)green;

    int brightening = (green << coarseness) - forecast->near->half.base[MBJ_GREEN];
    int hint = table; /* for blue, how red differed from its forecast */
    for (int channel = MBJ_RED; channel <= MBJ_BLUE; channel += 2) {
        int chroma = mbj_chroma(forecast->near, channel);
        mbj_start_contexts(&list, channel ? MBJ_BLUE_ENTRIES : MBJ_RED_ENTRIES, MBJ_CHROMA_NODES);
        mbj_add_context(&list, mbj_limit(mbj_chroma(forecast->other, channel) - chroma + 2, 4), 5);
        mbj_add_context(&list, region->kind, 5);
        mbj_add_context(&list, mbj_size_class(2 * brightening * chroma), 7);
        mbj_add_context(&list, hint, 8);
        mbj_add_context(&list, mbj_size_class(4 * chroma), 7);
        int expected = mbj_limit(green + (chroma >> coarseness), most);
        int difference = mbj_code_signed(coder, history, &list, half->base[channel] - expected);
        half->base[channel] = (uint8_t)((expected + difference) & most);
        hint = mbj_limit(difference + 2, 4);
    }
}

/* ---- Selectors ---- */

MBJ_HOT void mbj_selector_contexts(const mbj_shading *shading, const mbj_region *region, int x,
                                   int y, mbj_context_list *list) {
    const int16_t *here = shading->shades + MBJ_FIRST_SHADE + y * MBJ_SHADE_STRIDE + x;
    const int16_t *above = here - MBJ_SHADE_STRIDE;
    int linear = (11 * here[-1] + 10 * above[0] - 7 * above[-1] + 2 * above[1] - 112) >> 5;
    mbj_start_contexts(list, 0, 1);
    mbj_add_context(list, mbj_limit(shading->table, 2) * 25 + mbj_limit(linear, 24), 75);
    mbj_add_context(list, (here[-1] & ~7) + (above[0] >> 3), 64);
    mbj_add_context(list, (above[-1] & ~7) + (above[1] >> 3), 64);
    mbj_add_context(list, (here[-2] & ~7) + (above[-MBJ_SHADE_STRIDE] >> 3), 64);
    int place = (y > region->top) * 2 + (x > region->left);
    mbj_add_context(list, (region->holes != 0) * 32 + shading->table * 4 + place, 64);
}

/* The texel to its right gets the shade too, so that the last column has one above right. */
MBJ_HOT void mbj_note_selector(mbj_shading *shading, int x, int y, int selector) {
    int16_t *here = shading->shades + MBJ_FIRST_SHADE + y * MBJ_SHADE_STRIDE + x;
    here[0] = here[1] = shading->selector_shades[selector];
}

/* From the top, the logits of: darker; large if lighter; large if darker. */
MBJ_HOT uint64_t mbj_sum_words(const mbj_history *history, const mbj_contexts *contexts) {
    uint64_t sum = 0;
    for (int i = 0; i < MBJ_MOST_CONTEXTS; i++) {
        sum += history->words[contexts->at[i]];
    }
    return sum;
}

MBJ_HOT int mbj_code_selector(mbj_coder *coder, const mbj_history *history,
                              const mbj_contexts *contexts, int has_holes, int selector) {
    uint64_t sum = mbj_sum_words(history, contexts);
    int probability =
        history->odds.probabilities[mbj_logit_class((uint32_t)(sum >> 2 * MBJ_LANE_BITS))];
    mbj_outcome darker =
        mbj_code_decision(coder, contexts, MBJ_FIRST_SELECTOR_NODE, probability, selector >> 1);

    int lane = darker.bit ? 0 : MBJ_LANE_BITS;
    probability = history->odds.probabilities[mbj_logit_class((uint32_t)sum >> lane)];
    mbj_outcome large = {1, 0}; /* the other darker selector would be a hole */
    if (!has_holes || !darker.bit) {
        large = mbj_code_decision(coder, contexts, MBJ_FIRST_SELECTOR_NODE + 1 + darker.bit,
                                  probability, selector & 1);
    }

    for (int i = 0; i < MBJ_MOST_CONTEXTS && MBJ_CODER_LEARNS; i++) {
        history->words[contexts->at[i]] += ((uint64_t)darker.step << 2 * MBJ_LANE_BITS) +
                                           (uint64_t)mbj_shift_left(large.step, lane);
    }
    return darker.bit * MBJ_ETC_DARKER + large.bit;
}

/* Codes the region's bits of `selectors`, and returns only those. The region is then history. */
MBJ_HOT uint32_t mbj_code_selectors(mbj_coder *coder, mbj_history *history,
                                    const mbj_region *region, const mbj_etc_half *half,
                                    uint32_t selectors) {
    mbj_shading shading;
    mbj_start_shading(history, region, half, &shading);
    uint32_t coded = 0;
    for (int y = region->top; y < region->bottom; y++) {
        for (int x = region->left; x < region->right; x++) {
            int selector = MBJ_ETC_HOLE;
            if (!(region->holes & mbj_etc_selector_bits(MBJ_ETC_HOLE, x, y))) {
                mbj_context_list list;
                mbj_selector_contexts(&shading, region, x, y, &list);
                selector = mbj_code_selector(coder, history, &list.contexts, region->holes != 0,
                                             mbj_etc_selector(selectors, x, y));
            }
            mbj_note_selector(&shading, x, y, selector);
            history->brightness[y * history->stride + x] = shading.selector_brightness[selector];
            coded |= mbj_etc_selector_bits(selector, x, y);
        }
    }
    return coded;
}

/* All that follows a block's indices. `block` has its base_bits and its holes already. */
MBJ_HOT void mbj_code_colors(mbj_coder *coder, mbj_history *history, mbj_block_mode mode,
                             mbj_etc_block *block) {
    if (mode < MBJ_MODE_WHOLE) {
        mbj_note_blank(history, mode, block);
        return;
    }
    uint32_t selectors = 0;
    for (int which = 0; which < (mode == MBJ_MODE_WHOLE ? 1 : 2); which++) {
        mbj_etc_half *half = &block->halves[which];
        mbj_region region = mbj_region_of(mode, which, block);
        mbj_forecast forecast = mbj_forecast_region(history, &region);
        mbj_code_half(coder, history, &region, &forecast, half);
        selectors |= mbj_code_selectors(coder, history, &region, half, block->selectors);
        mbj_note_region(history, &region, mode, half);
        if (mode == MBJ_MODE_WHOLE) {
            block->halves[1] = *half;
        }
    }
    block->selectors = selectors;
    block->is_stacked = mode == MBJ_MODE_STACKED;
}

/* ---- Indices ---- */

/* How an index's bits so far compare with a neighbour's: below, equal with a 0 next, equal with a 1
 * next, or above. */
static inline int mbj_compare_path(int path, int neighbour, int bit) {
    return mbj_limit(((neighbour | 256) >> bit) - 2 * path + 1, 3);
}

/* An index that no neighbour has: its bits from the top. */
static inline int mbj_code_new_index(mbj_coder *coder, const mbj_history *history, int left,
                                     int above, int entry_count, int index) {
    int path = 1;
    for (int bit = 7; bit >= 0; bit--) {
        int relation = mbj_compare_path(path, left, bit) * 4 + mbj_compare_path(path, above, bit);
        mbj_context_list list;
        mbj_start_contexts(&list, MBJ_INDEX_ENTRIES, 1);
        mbj_add_context(&list, path, 256);
        mbj_add_context(&list, bit * 16 + relation, 8 * 16);
        int may_be_one = ((2 * path + 1) << bit & 0xFF) < entry_count;
        path = 2 * path +
               (may_be_one && mbj_code_bit(coder, history, &list.contexts, 0, index >> bit & 1));
    }
    return path & 0xFF;
}

/* Each distinct neighbour is a guess, which is right or wrong. A hidden block's indices are 0. */
static inline int mbj_code_index(mbj_coder *coder, const mbj_history *history, mbj_block_mode mode,
                                 int x, int y, int entry_count, int index) {
    enum { LEFT, ABOVE, ABOVE_RIGHT, ABOVE_LEFT };
    uint8_t *here = history->indices + y * history->stride + x;
    const uint8_t *above = here - history->stride;
    const int guesses[MBJ_GUESS_NODES] = {here[-1], above[0], above[1], above[-1]};
    int likeness = (here[-2] == here[-1]) * 2 + (above[-history->stride] == above[0]);
    likeness = likeness * 2 + (guesses[LEFT] == guesses[ABOVE]);
    likeness = likeness * 2 + (guesses[LEFT] == guesses[ABOVE_LEFT]);
    likeness = likeness * 2 + (guesses[ABOVE] == guesses[ABOVE_LEFT]);
    likeness = likeness * 2 + (guesses[ABOVE] == guesses[ABOVE_RIGHT]);
    int coded = mode == MBJ_MODE_HIDDEN ? 0 : MBJ_NONE;
    for (int g = 0; g < MBJ_GUESS_NODES && coded == MBJ_NONE; g++) {
        int is_new = 1;
        for (int earlier = 0; earlier < g; earlier++) {
            is_new &= guesses[earlier] != guesses[g];
        }
        mbj_context_list list;
        mbj_start_contexts(&list, MBJ_GUESS_ENTRIES, MBJ_GUESS_NODES);
        mbj_add_context(&list, likeness, 64);
        mbj_add_context(&list, guesses[g] & 15, 16);
        if (is_new && mbj_code_bit(coder, history, &list.contexts, g, index == guesses[g])) {
            coded = guesses[g];
        }
    }
    if (coded == MBJ_NONE) {
        coded =
            mbj_code_new_index(coder, history, guesses[LEFT], guesses[ABOVE], entry_count, index);
    }
    here[0] = here[1] = (uint8_t)coded; /* as with shades */
    return coded;
}

#endif
