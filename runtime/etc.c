/* ETC1 blocks and ETC2's EAC alpha blocks, as Khronos's Data Format Specification has them. */
#include "mbj_pixels.h"

/* After a byte for each channel come the modes, and then the selectors, highest byte first. */
enum { MODES_AT = 3, SELECTORS_AT = 4, STACKED_BIT = 1, FINE_BIT = 2 };
enum { FIRST_TABLE_SHIFT = 5, SECOND_TABLE_SHIFT = 2, DELTA_BITS = 3, DELTA_MASK = 7 };

const uint8_t mbj_etc_steps[MBJ_ETC_TABLES][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                                  {18, 60}, {24, 80}, {33, 106}, {47, 183}};

void mbj_etc_colors(const mbj_etc_half *half, int base_bits, uint8_t colors[][MBJ_RGBA]) {
    for (int c = 0; c < MBJ_RGB; c++) {
        int base = mbj_etc_widen(half->base[c], base_bits);
        for (int size = 0; size < 2; size++) {
            int step = mbj_etc_steps[half->table][size];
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
                  is_fine * FINE_BIT | block->is_stacked * STACKED_BIT);
    for (int i = 0; i < 4; i++) {
        bytes[SELECTORS_AT + i] = (uint8_t)(block->selectors >> (24 - 8 * i));
    }
}

/* A delta that runs out of 5 bits is not valid ETC1. It wraps here, as Android's decoder has it. */
void mbj_decode_etc(const uint8_t *bytes, mbj_texel *texels) {
    int modes = bytes[MODES_AT];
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
        mbj_etc_colors(&half, bits, colors[h]);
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

static int half_of(const mbj_etc_block *block, int texel) {
    return (block->is_stacked ? texel / MBJ_BLOCK_SIDE : texel % MBJ_BLOCK_SIDE) / 2;
}

/* Each base is its half's mean. Returns whether a block can hold the two. */
static int fit_etc_bases(const mbj_texel *texels, int bits, mbj_etc_block *block) {
    enum { HALF_SUM = MBJ_BLOCK_TEXELS / 2 * MBJ_FULL };
    int are_near = 1;
    block->base_bits = bits;
    for (int c = 0; c < MBJ_RGB; c++) {
        int sums[2] = {0, 0};
        for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
            sums[half_of(block, i)] += texels[i].rgba[c];
        }
        for (int h = 0; h < 2; h++) {
            block->halves[h].base[c] =
                (uint8_t)((sums[h] * ((1 << bits) - 1) + HALF_SUM / 2) / HALF_SUM);
        }
        int delta = block->halves[1].base[c] - block->halves[0].base[c];
        are_near &= delta >= MBJ_ETC_LEAST_DELTA && delta <= MBJ_ETC_MOST_DELTA;
    }
    return are_near || bits == MBJ_ETC_COARSE_BITS;
}

/* Chooses a half's table and selectors, as if no channel were clamped. Returns its squared error.
 */
static int fit_etc_steps(const mbj_texel *texels, int which, mbj_etc_block *block) {
    mbj_etc_half *half = &block->halves[which];
    int offsets[MBJ_BLOCK_TEXELS]; /* from the base, summed over the channels */
    int base_error = 0;
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        offsets[i] = 0;
        for (int c = 0; c < MBJ_RGB && half_of(block, i) == which; c++) {
            int offset = texels[i].rgba[c] - mbj_etc_widen(half->base[c], block->base_bits);
            offsets[i] += offset;
            base_error += offset * offset;
        }
    }
    int least = INT32_MAX;
    uint32_t other_selectors = block->selectors;
    for (int table = 0; table < MBJ_ETC_TABLES; table++) {
        const uint8_t *steps = mbj_etc_steps[table];
        int error = base_error;
        uint32_t selectors = other_selectors;
        for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
            if (half_of(block, i) == which) {
                int twice = 2 * (offsets[i] < 0 ? -offsets[i] : offsets[i]);
                int is_large = twice > MBJ_RGB * (steps[0] + steps[1]);
                error += steps[is_large] * (MBJ_RGB * steps[is_large] - twice);
                selectors |= mbj_etc_selector_bits((offsets[i] < 0) * MBJ_ETC_DARKER + is_large,
                                                   i % MBJ_BLOCK_SIDE, i / MBJ_BLOCK_SIDE);
            }
        }
        if (error < least) {
            least = error;
            half->table = (uint8_t)table;
            block->selectors = selectors;
        }
    }
    return least;
}

void mbj_encode_etc(const mbj_texel *texels, uint8_t *bytes) {
    int least = INT32_MAX;
    mbj_etc_block block;
    for (block.is_stacked = 0; block.is_stacked < 2; block.is_stacked++) {
        block.selectors = 0;
        if (!fit_etc_bases(texels, MBJ_ETC_FINE_BITS, &block)) {
            fit_etc_bases(texels, MBJ_ETC_COARSE_BITS, &block);
        }
        int error = fit_etc_steps(texels, 0, &block);
        error += fit_etc_steps(texels, 1, &block);
        if (error < least) {
            least = error;
            mbj_store_etc(&block, bytes);
        }
    }
}

/* Of EAC's sixteen tables this uses the one with the most even steps. Its lowest step lands on the
 * least alpha, and its highest reaches the greatest or is clamped to solid. */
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
    int base = least - LOWEST * multiplier;
    base = base > MBJ_FULL ? most - HIGHEST * multiplier : base;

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
