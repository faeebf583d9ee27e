/* The quick fit starts from each half's mean, tries every table, moves the base to suit the steps
 * that were chosen, and tries again. The thorough one is a search. */
#include "texture/etc_fit.h"

#include <float.h>

enum { QUICK_ROUNDS = 2, HALF_TEXELS = MBJ_BLOCK_TEXELS / 2 };

typedef struct {
    mbj_etc_block block;
    float error;
} Fit;

static EtcPart half_part(const EtcTexel *texels, const mbj_etc_block *block, int which) {
    mbj_block_mode mode = block->is_stacked ? MBJ_MODE_STACKED : MBJ_MODE_SIDE_BY_SIDE;
    return etc_part(texels, mbj_region_of(mode, which, block), which ? block->halves : NULL);
}

static float judge_by_error(void *context, const EtcPart *part, const mbj_etc_half *half,
                            float limit) {
    (void)context;
    (void)limit;
    EtcErrors errors;
    etc_errors(part, half, &errors);
    return errors.least_from[0];
}

/* Gives each of a half's texels its nearest step. */
static void add_selectors(const EtcPart *part, int which, Fit *fit) {
    const mbj_region *region = &part->region;
    int width = region->right - region->left;
    EtcErrors errors;
    etc_errors(part, &fit->block.halves[which], &errors);
    for (int i = 0; i < part->count; i++) {
        int best = 0;
        for (int s = 1; s < MBJ_ETC_SELECTORS; s++) {
            best = errors.of[i].squares[s] < errors.of[i].squares[best] ? s : best;
        }
        fit->block.selectors |=
            mbj_etc_selector_bits(best, region->left + i % width, region->top + i / width);
    }
    fit->error += errors.least_from[0];
}

/* Each half's mean, less the steps if the block has them. */
static void find_means(const EtcTexel *texels, const mbj_etc_block *block, bool has_steps,
                       int means[2][MBJ_RGB]) {
    int sums[2][MBJ_RGB] = {{0}};
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        int x = i % MBJ_BLOCK_SIDE;
        int y = i / MBJ_BLOCK_SIDE;
        int which = (block->is_stacked ? y : x) / 2;
        int selector = mbj_etc_selector(block->selectors, x, y);
        int step =
            has_steps ? mbj_etc_steps[block->halves[which].table][selector & MBJ_ETC_LARGE] : 0;
        for (int c = 0; c < MBJ_RGB; c++) {
            sums[which][c] += (int)texels[i].rgb[c] + (selector & MBJ_ETC_DARKER ? step : -step);
        }
    }
    for (int i = 0; i < 2 * MBJ_RGB; i++) {
        int sum = sums[i / MBJ_RGB][i % MBJ_RGB];
        means[i / MBJ_RGB][i % MBJ_RGB] =
            mbj_limit((sum + HALF_TEXELS / 2) / HALF_TEXELS, UINT8_MAX);
    }
}

/* Returns whether a block can hold the two. */
static bool round_bases(int means[2][MBJ_RGB], int bits, mbj_etc_block *block) {
    bool are_near = true;
    block->base_bits = bits;
    for (int c = 0; c < MBJ_RGB; c++) {
        for (int which = 0; which < 2; which++) {
            block->halves[which].base[c] =
                (uint8_t)((means[which][c] * ((1 << bits) - 1) + UINT8_MAX / 2) / UINT8_MAX);
        }
        int delta = block->halves[1].base[c] - block->halves[0].base[c];
        are_near &= delta >= MBJ_ETC_LEAST_DELTA && delta <= MBJ_ETC_MOST_DELTA;
    }
    return are_near || bits == MBJ_ETC_COARSE_BITS;
}

static void choose_table(const EtcPart *part, mbj_etc_half *half) {
    float least = FLT_MAX;
    for (mbj_etc_half trial = {{half->base[0], half->base[1], half->base[2]}, 0};
         trial.table < MBJ_ETC_TABLES; trial.table++) {
        float error = judge_by_error(NULL, part, &trial, least);
        if (error < least) {
            least = error;
            *half = trial;
        }
    }
}

static void fit_quickly(const EtcTexel *texels, int is_stacked, Fit *best) {
    Fit fit = {.block.is_stacked = is_stacked};
    for (int round = 0; round < QUICK_ROUNDS; round++) {
        int means[2][MBJ_RGB];
        find_means(texels, &fit.block, round > 0, means);
        if (!round_bases(means, MBJ_ETC_FINE_BITS, &fit.block)) {
            round_bases(means, MBJ_ETC_COARSE_BITS, &fit.block);
        }
        fit.block.selectors = 0;
        fit.error = 0;
        for (int which = 0; which < 2; which++) {
            EtcPart part = half_part(texels, &fit.block, which);
            choose_table(&part, &fit.block.halves[which]);
            add_selectors(&part, which, &fit);
        }
        *best = fit.error < best->error ? fit : *best;
    }
}

static void fit_by_search(const EtcTexel *texels, int is_stacked, Fit *best) {
    const EtcSearch search = {.judge = judge_by_error};
    bool is_held_back = true;
    for (int bits = MBJ_ETC_FINE_BITS; bits >= MBJ_ETC_COARSE_BITS && is_held_back; bits--) {
        Fit fit = {.block = {.base_bits = bits, .is_stacked = is_stacked}};
        is_held_back = false;
        for (int which = 0; which < 2 && fit.error < best->error; which++) {
            EtcPart part = half_part(texels, &fit.block, which);
            EtcChoice choice = etc_search(&search, &part);
            fit.block.halves[which] = choice.half;
            is_held_back = choice.is_held_back;
            add_selectors(&part, which, &fit);
        }
        *best = fit.error < best->error ? fit : *best;
    }
}

mbj_etc_block etc_fit(const EtcTexel *texels, EtcEffort effort) {
    Fit best = {.error = FLT_MAX};
    for (int is_stacked = 0; is_stacked < 2; is_stacked++) {
        fit_quickly(texels, is_stacked, &best);
    }
    for (int is_stacked = 0; is_stacked < 2 && effort == ETC_THOROUGH; is_stacked++) {
        fit_by_search(texels, is_stacked, &best);
    }
    return best.block;
}
