/* Blocks of ETC1, and ETC2's punch-through and EAC alpha, as in Khronos's Data Format
 * Specification. */
#include "mbj_pixels.h"

/* After a byte for each channel come the modes, and then the selectors, highest byte first. The
 * punch-through format clears the fine bit to say that a block has holes. */
enum { MODES_AT = 3, SELECTORS_AT = 4, STACKED_BIT = 1, FINE_BIT = 2 };
enum { FIRST_TABLE_SHIFT = 5, SECOND_TABLE_SHIFT = 2, DELTA_BITS = 3, DELTA_MASK = 7 };

const uint8_t mbj_etc_steps[MBJ_ETC_TABLES][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                                  {18, 60}, {24, 80}, {33, 106}, {47, 183}};

void mbj_etc_colors(const mbj_etc_half *half, int base_bits, int has_holes,
                    uint8_t colors[][MBJ_RGBA]) {
    for (int c = 0; c < MBJ_RGB; c++) {
        int base = mbj_etc_widen(half->base[c], base_bits);
        for (int size = 0; size < 2; size++) {
            int step = mbj_etc_step(half->table, size, has_holes);
            colors[size][c] = (uint8_t)mbj_limit(base + step, MBJ_FULL);
            colors[MBJ_ETC_DARKER + size][c] = (uint8_t)mbj_limit(base - step, MBJ_FULL);
        }
    }
}

void mbj_store_etc(const mbj_etc_block *block, uint8_t *bytes) {
    const mbj_etc_half *halves = block->halves;
    int is_fine = block->base_bits == MBJ_ETC_FINE_BITS;
    for (int c = 0; c < MBJ_RGB; c++) {
        int first = halves[0].base[c];
        int second = halves[1].base[c];
        bytes[c] = (uint8_t)(is_fine ? first << DELTA_BITS | ((second - first) & DELTA_MASK)
                                     : first << MBJ_ETC_COARSE_BITS | second);
    }
    bytes[MODES_AT] =
        (uint8_t)(halves[0].table << FIRST_TABLE_SHIFT | halves[1].table << SECOND_TABLE_SHIFT |
                  (is_fine && !block->holes) * FINE_BIT | block->is_stacked * STACKED_BIT);
    for (int i = 0; i < 4; i++) {
        bytes[SELECTORS_AT + i] = (uint8_t)(block->selectors >> (24 - 8 * i));
    }
}

/* A delta that runs out of 5 bits is not valid ETC1. It wraps here, as Android's decoder has it. */
void mbj_decode_etc(const uint8_t *bytes, int has_holes, mbj_texel *texels) {
    int modes = bytes[MODES_AT] | has_holes * FINE_BIT;
    int bits = modes & FINE_BIT ? MBJ_ETC_FINE_BITS : MBJ_ETC_COARSE_BITS;
    uint8_t colors[2][MBJ_ETC_SELECTORS][MBJ_RGBA];
    for (int h = 0; h < 2; h++) {
        mbj_etc_half half;
        half.table =
            (uint8_t)(modes >> (h ? SECOND_TABLE_SHIFT : FIRST_TABLE_SHIFT) & (MBJ_ETC_TABLES - 1));
        for (int c = 0; c < MBJ_RGB; c++) {
            int first = bytes[c] >> (8 - bits);
            int delta = ((bytes[c] - MBJ_ETC_LEAST_DELTA) & DELTA_MASK) + MBJ_ETC_LEAST_DELTA;
            int second = modes & FINE_BIT ? first + delta : bytes[c];
            half.base[c] = (uint8_t)((h ? second : first) & ((1 << bits) - 1));
        }
        mbj_etc_colors(&half, bits, has_holes, colors[h]);
    }
    uint32_t selectors = 0;
    for (int i = 0; i < 4; i++) {
        selectors = selectors << 8 | bytes[SELECTORS_AT + i];
    }
    for (int y = 0; y < MBJ_BLOCK_SIDE; y++) {
        for (int x = 0; x < MBJ_BLOCK_SIDE; x++, texels++) {
            const uint8_t *color =
                colors[(modes & STACKED_BIT ? y : x) / 2][mbj_etc_selector(selectors, x, y)];
            for (int c = 0; c < MBJ_RGB; c++) {
                texels->rgba[c] = color[c];
            }
        }
    }
}

uint32_t mbj_etc_holes(const mbj_texel *texels) {
    uint32_t holes = 0;
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        if (texels[i].rgba[MBJ_ALPHA] == 0) {
            holes |= mbj_etc_selector_bits(MBJ_ETC_HOLE, i % MBJ_BLOCK_SIDE, i / MBJ_BLOCK_SIDE);
        }
    }
    return holes;
}

static int half_of(const mbj_etc_block *block, int texel) {
    return (block->is_stacked ? texel / MBJ_BLOCK_SIDE : texel % MBJ_BLOCK_SIDE) / 2;
}

/* The half's mean, in which clear texels hardly count, as near as a fine base can come. */
static void fit_etc_base(const mbj_texel *texels, int which, mbj_etc_block *block) {
    enum { MOST = (1 << MBJ_ETC_FINE_BITS) - 1 };
    for (int c = 0; c < MBJ_RGB; c++) {
        int sum = 0;
        int full_sum = 0;
        for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
            int weight = half_of(block, i) == which ? texels[i].rgba[MBJ_ALPHA] + 1 : 0;
            sum += weight * texels[i].rgba[c];
            full_sum += weight * MBJ_FULL;
        }
        int base = (sum * MOST + full_sum / 2) / full_sum;
        int least = (which ? block->halves[0].base[c] : base) + MBJ_ETC_LEAST_DELTA;
        block->halves[which].base[c] =
            (uint8_t)(least + mbj_limit(base - least, MBJ_ETC_MOST_DELTA - MBJ_ETC_LEAST_DELTA));
    }
}

/* Gives a texel its nearest step, as if no channel were clamped. Returns its squared error. */
static int fit_etc_selector(const mbj_texel *texel, const mbj_etc_half *half, int has_holes,
                            int *selector) {
    int sum = 0;
    int error = 0;
    for (int c = 0; c < MBJ_RGB; c++) {
        int offset = texel->rgba[c] - mbj_etc_widen(half->base[c], MBJ_ETC_FINE_BITS);
        sum += offset;
        error += offset * offset;
    }
    int small = mbj_etc_step(half->table, 0, has_holes);
    int large = mbj_etc_step(half->table, 1, has_holes);
    int twice = 2 * mbj_abs(sum);
    int is_large = twice > MBJ_RGB * (small + large);
    int step = is_large ? large : small;
    *selector = (sum * step < 0) * MBJ_ETC_DARKER + is_large;
    return error + step * (MBJ_RGB * step - twice);
}

/* Chooses a half's table and selectors. Returns its squared error. */
static int fit_etc_steps(const mbj_texel *texels, int which, mbj_etc_block *block) {
    int least = INT32_MAX;
    uint32_t other_selectors = block->selectors;
    mbj_etc_half half = block->halves[which];
    for (half.table = 0; half.table < MBJ_ETC_TABLES; half.table++) {
        int error = 0;
        uint32_t selectors = other_selectors;
        for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
            if (half_of(block, i) == which && (!block->holes || texels[i].rgba[MBJ_ALPHA])) {
                int selector;
                error += fit_etc_selector(&texels[i], &half, block->holes != 0, &selector);
                selectors |=
                    mbj_etc_selector_bits(selector, i % MBJ_BLOCK_SIDE, i / MBJ_BLOCK_SIDE);
            }
        }
        if (error < least) {
            least = error;
            block->halves[which] = half;
            block->selectors = selectors;
        }
    }
    return least;
}

void mbj_encode_etc(const mbj_texel *texels, int may_have_holes, uint8_t *bytes) {
    int least = INT32_MAX;
    mbj_etc_block block;
    block.base_bits = MBJ_ETC_FINE_BITS;
    block.holes = may_have_holes ? mbj_etc_holes(texels) : 0;
    for (block.is_stacked = 0; block.is_stacked < 2; block.is_stacked++) {
        int error = 0;
        block.selectors = block.holes;
        for (int which = 0; which < 2; which++) {
            fit_etc_base(texels, which, &block);
            error += fit_etc_steps(texels, which, &block);
        }
        if (error < least) {
            least = error;
            mbj_store_etc(&block, bytes);
        }
    }
}

/* Of EAC's sixteen tables this uses the one with the most even steps. Its lowest step lands on the
 * least alpha or below, and its highest reaches the greatest or is clamped to solid. */
void mbj_encode_eac(const mbj_texel *texels, uint8_t *bytes) {
    enum { TABLE = 11, STEP_COUNT = 8, LOWEST = -10, HIGHEST = 9, SELECTOR_BITS = 3, BYTES = 8 };
    static const int8_t steps[STEP_COUNT] = {-2, -5, -7, LOWEST, 1, 4, 6, HIGHEST};
    int least = MBJ_SOLID;
    int most = 0;
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        int alpha = texels[i].rgba[MBJ_ALPHA];
        least = alpha < least ? alpha : least;
        most = alpha > most ? alpha : most;
    }
    int multiplier = (most - least) / (HIGHEST - LOWEST) + 1;
    int base = mbj_limit(least - LOWEST * multiplier, MBJ_FULL);

    uint64_t word = (uint64_t)(base << 8 | multiplier << 4 | TABLE);
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) { /* down the columns */
        int alpha =
            texels[i % MBJ_BLOCK_SIDE * MBJ_BLOCK_SIDE + i / MBJ_BLOCK_SIDE].rgba[MBJ_ALPHA];
        int best = INT32_MAX; /* the squared error, and below it the selector */
        for (int s = 0; s < STEP_COUNT; s++) {
            int error = mbj_limit(base + steps[s] * multiplier, MBJ_FULL) - alpha;
            int rank = error * error * STEP_COUNT + s;
            best = rank < best ? rank : best;
        }
        word = word << SELECTOR_BITS | (uint32_t)best % STEP_COUNT;
    }
    for (int i = BYTES; i-- > 0; word >>= 8) {
        bytes[i] = (uint8_t)word;
    }
}
