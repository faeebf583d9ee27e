/* What a compact texture's coder remembers of the blocks around it, and what it makes of them. */
#include "mbj_compact.h"

const int8_t mbj_prior_levels[MBJ_PRIOR_LEVELS] = {-88, -58, -40, -28, -19, -12, -7, -3,
                                                   0,   4,   9,   15,  23,  34,  50, 76};

static void move_history(mbj_history *history, int columns, int rows) {
    int texels = rows * history->stride + columns;
    history->brightness += texels;
    history->indices += texels;
    history->cells += (rows / 2 * history->stride + columns) / 2;
}

static void load_priors(const uint8_t *priors, mbj_history *history) {
    for (int i = 0; i < MBJ_PRIOR_COUNT; i++) {
        int level = priors[i / 2] >> i % 2 * 4 & (MBJ_PRIOR_LEVELS - 1);
        uint16_t entry = (uint16_t)(mbj_prior_levels[level] * (1 << MBJ_PRIOR_SHIFT));
        if (i < MBJ_GUESS_ENTRIES) {
            history->odds.entries[i] = entry;
        } else { /* a word's highest entry comes first */
            uint64_t *word = history->words + (i - MBJ_GUESS_ENTRIES) / MBJ_SELECTOR_NODES;
            *word = *word << MBJ_LANE_BITS | entry;
        }
    }
}

void mbj_lay_out_history(mbj_layout *layout, int width, const uint8_t *priors,
                         mbj_history *history) {
    history->left = 0;
    history->width = width;
    history->stride =
        (width + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE * MBJ_BLOCK_SIDE + 2 * MBJ_MARGIN;
    size_t texels = (size_t)history->stride * MBJ_HISTORY_ROWS;
    history->odds.probabilities =
        (uint16_t *)mbj_take(layout, sizeof(uint16_t) << MBJ_LOGIT_CLASS_BITS);
    history->odds.entries = (uint16_t *)mbj_take(layout, MBJ_ENTRY_COUNT * sizeof(uint16_t));
    history->words = (uint64_t *)mbj_take(layout, MBJ_SELECTOR_WORDS * sizeof(uint64_t));
    history->brightness = (int16_t *)mbj_take(layout, texels * sizeof(int16_t));
    history->indices = (uint8_t *)mbj_take(layout, texels);
    history->cells = (mbj_cell *)mbj_take(layout, texels / 4 * sizeof(mbj_cell));
    if (layout->base) {
        move_history(history, MBJ_MARGIN, MBJ_MARGIN);
        mbj_tabulate_probabilities(history->odds.probabilities);
        load_priors(priors, history);
    }
}

/* Copies the last rows of an array into the margin above it. */
static void scroll_rows(void *first_row, size_t margin_bytes) {
    uint8_t *rows = (uint8_t *)first_row;
    mbj_copy(rows - margin_bytes, rows + margin_bytes, margin_bytes);
}

void mbj_next_block(mbj_history *history) {
    history->left += MBJ_BLOCK_SIDE;
    move_history(history, MBJ_BLOCK_SIDE, 0);
    if (history->left >= history->width) {
        size_t texels = (size_t)history->stride * MBJ_MARGIN;
        move_history(history, -history->left - MBJ_MARGIN, 0);
        scroll_rows(history->brightness, texels * sizeof(int16_t));
        scroll_rows(history->indices, texels);
        scroll_rows(history->cells, texels / 4 * sizeof(mbj_cell));
        move_history(history, MBJ_MARGIN, 0);
        history->left = 0;
    }
}

mbj_region mbj_region_of(mbj_block_mode mode, int which, const mbj_etc_block *block) {
    mbj_region region = {0, 0, MBJ_BLOCK_SIDE, MBJ_BLOCK_SIDE, 0, block->base_bits, block->holes};
    if (mode == MBJ_MODE_SIDE_BY_SIDE) {
        region.left = 2 * which;
        region.right = 2 * which + 2;
        region.kind = 1 + which;
    } else if (mode == MBJ_MODE_STACKED) {
        region.top = 2 * which;
        region.bottom = 2 * which + 2;
        region.kind = 3 + which;
    }
    return region;
}

static mbj_cell *cell_at(const mbj_history *history, int x, int y) {
    return history->cells + (y >> 1) * (history->stride >> 1) + (x >> 1);
}

void mbj_note_region(mbj_history *history, const mbj_region *region, mbj_block_mode mode,
                     const mbj_etc_half *half) {
    mbj_cell cell = {*half, (uint8_t)mode};
    for (int c = 0; c < MBJ_RGB; c++) {
        cell.half.base[c] =
            (uint8_t)(mbj_etc_widen(half->base[c], region->base_bits) >> (8 - MBJ_ETC_FINE_BITS));
    }
    for (int y = region->top; y < region->bottom; y += 2) {
        for (int x = region->left; x < region->right; x += 2) {
            *cell_at(history, x, y) = cell;
        }
    }
}

static int has_colors(const mbj_cell *cell) {
    return cell->mode >= MBJ_MODE_WHOLE;
}

void mbj_note_blank(mbj_history *history, mbj_block_mode mode, mbj_etc_block *block) {
    const mbj_cell *left = cell_at(history, -2, 0);
    const mbj_cell *above = cell_at(history, 0, -2);
    int is_from_above = has_colors(above) && !has_colors(left);
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        int at = i / MBJ_BLOCK_SIDE * history->stride + i % MBJ_BLOCK_SIDE;
        history->brightness[at] = history->brightness[at - (is_from_above ? history->stride : 1)];
    }
    mbj_region whole = mbj_region_of(mode, 0, block);
    mbj_etc_half half = (is_from_above ? above : left)->half;
    mbj_note_region(history, &whole, mode, &half);
    half.table = 0;
    block->halves[0] = block->halves[1] = half;
    block->selectors = block->holes;
}

mbj_forecast mbj_forecast_region(const mbj_history *history, const mbj_region *region) {
    enum { BRIGHTEST = 3 * MBJ_FULL };
    int stride = history->stride;
    int width = region->right - region->left;
    int border = width + region->bottom - region->top;
    const int16_t *corner = history->brightness + region->top * stride + region->left;
    int sum = 0;
    int least = BRIGHTEST;
    int most = 0;
    for (int i = 0; i < border; i++) { /* the row above, then the column to the left */
        int brightness = corner[i < width ? i - stride : (i - width) * stride - 1];
        sum += brightness;
        least = brightness < least ? brightness : least;
        most = brightness > most ? brightness : most;
    }
    int mean = sum / border;

    const mbj_cell *left = cell_at(history, region->left - 2, region->top);
    const mbj_cell *above = cell_at(history, region->left, region->top - 2);
    int prefers_above = width > border - width ? has_colors(above) : !has_colors(left);
    mbj_forecast forecast;
    forecast.near = prefers_above ? above : left;
    forecast.other = prefers_above ? left : above;
    forecast.other = has_colors(forecast.other) ? forecast.other : forecast.near;

    const uint8_t *base = forecast.near->half.base;
    int chroma = 8 * (base[MBJ_RED] + base[MBJ_BLUE] - 2 * base[MBJ_GREEN]);
    int top = (1 << region->base_bits) - 1;
    forecast.green = (mbj_limit(mean - chroma, BRIGHTEST) * top + BRIGHTEST / 2) / BRIGHTEST;
    forecast.roughness = (int)mbj_bit_length((uint32_t)(most - least) >> 3);
    return forecast;
}

/* `scale` is 2^15 over the table's large step. All is in 16 bits, so that it makes vector code. */
MBJ_HOT void find_shades(const int16_t *brightness, int count, int16_t base, int16_t scale,
                         int16_t *shades) {
    for (int i = 0; i < count; i++) {
        int16_t offset = (int16_t)((brightness[i] - base) * 8);
        int16_t shade = (int16_t)((offset * scale >> 16) + 32);
        shade = (int16_t)(shade < 0 ? 0 : shade);
        shades[i] = (int16_t)(shade > 63 ? 63 : shade);
    }
}

void mbj_start_shading(const mbj_history *history, const mbj_region *region,
                       const mbj_etc_half *half, mbj_shading *shading) {
    uint8_t colors[MBJ_ETC_SELECTORS][MBJ_RGBA];
    mbj_etc_colors(half, region->base_bits, region->holes != 0, colors);
    int16_t scale = (int16_t)((1 << 15) / mbj_etc_steps[half->table][MBJ_ETC_LARGE]);
    int16_t base = 0;
    for (int c = 0; c < MBJ_RGB; c++) {
        base = (int16_t)(base + mbj_etc_widen(half->base[c], region->base_bits));
    }
    for (int s = 0; s < MBJ_ETC_SELECTORS; s++) {
        shading->selector_brightness[s] =
            (int16_t)(colors[s][MBJ_RED] + colors[s][MBJ_GREEN] + colors[s][MBJ_BLUE]);
    }
    find_shades(shading->selector_brightness, MBJ_ETC_SELECTORS, base, scale,
                shading->selector_shades);
    shading->table = half->table;

    /* The shades of what is still to come are replaced before they are read. */
    for (int row = 0; row < MBJ_HISTORY_ROWS; row++) {
        mbj_copy(shading->shades + row * MBJ_SHADE_STRIDE,
                 history->brightness + (row - MBJ_MARGIN) * history->stride - MBJ_MARGIN,
                 MBJ_SHADE_STRIDE * sizeof(int16_t));
    }
    find_shades(shading->shades, MBJ_SHADE_COUNT, base, scale, shading->shades);
    if (region->top > 0) { /* the next block is not known yet */
        int16_t *beyond = shading->shades + MBJ_FIRST_SHADE + MBJ_SHADE_STRIDE + MBJ_BLOCK_SIDE;
        beyond[0] = beyond[-1];
    }
}
