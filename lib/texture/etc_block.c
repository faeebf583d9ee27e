/* Each half of a block is a base colour, which each texel lightens or darkens by one of four steps
 * from a table. The encoder starts from each half's mean, tries every table, moves the base to suit
 * the steps that were chosen, and tries again. It is here because Debian 13 has no ETC1 library. */
#include "texture/etc_block.h"

#include <limits.h>
#include <stdbool.h>

enum { SIDE = 4, CHANNELS = 3, HALF_TEXELS = 8, TABLES = 8, STEPS = 4, ROUNDS = 2 };
enum { LEAST_DELTA = -4, MOST_DELTA = 3, DELTA_MASK = 7 };

/* After a byte for each channel come the modes, and then each texel's high bit and low bit. */
enum { MODE_BYTE = 3, HIGH_BITS_BYTE = 4, LOW_BITS_BYTE = 6 };
enum { IS_STACKED = 1, IS_DIFFERENTIAL = 2, FIRST_TABLE_SHIFT = 5, SECOND_TABLE_SHIFT = 2 };

static const int steps[TABLES][STEPS] = {
    {2, 8, -2, -8},     {5, 17, -5, -17},   {9, 29, -9, -29},     {13, 42, -13, -42},
    {18, 60, -18, -60}, {24, 80, -24, -80}, {33, 106, -33, -106}, {47, 183, -47, -183}};

typedef struct {
    int base[CHANNELS]; /* 5 bits in a differential block, otherwise 4 */
    int table;
    int steps[HALF_TEXELS];
    int error;
} Half;

typedef struct {
    bool is_stacked; /* the halves are top and bottom, not left and right */
    bool is_differential;
    Half halves[2];
} Block;

static int clamp_byte(int value) {
    return value < 0 ? 0 : value > UINT8_MAX ? UINT8_MAX : value;
}

/* Where a half's texel is in the block, counting along rows. */
static int texel_place(const Block *block, int half, int texel) {
    return block->is_stacked ? half * HALF_TEXELS + texel : texel / 2 * SIDE + half * 2 + texel % 2;
}

/* A texel's bit in the two 16-bit words, which count down columns. */
static int texel_bit(int place) {
    return place % SIDE * SIDE + place / SIDE;
}

static int shade(const Block *block, const Half *half, int channel, int step) {
    int base = half->base[channel];
    int wide = block->is_differential ? base << 3 | base >> 2 : base << 4 | base;
    return clamp_byte(wide + steps[half->table][step]);
}

/* Gives each texel its nearest step. It gives up once the error has reached `limit`. */
static void choose_steps(const uint8_t *rgb, const Block *block, int which, int limit, Half *half) {
    int shades[STEPS][CHANNELS];
    for (int i = 0; i < STEPS * CHANNELS; i++) {
        shades[i / CHANNELS][i % CHANNELS] = shade(block, half, i % CHANNELS, i / CHANNELS);
    }
    half->error = 0;
    for (int texel = 0; texel < HALF_TEXELS && half->error < limit; texel++) {
        const uint8_t *color = rgb + texel_place(block, which, texel) * CHANNELS;
        int least = INT_MAX;
        for (int step = 0; step < STEPS; step++) {
            int error = 0;
            for (int c = 0; c < CHANNELS; c++) {
                error += (color[c] - shades[step][c]) * (color[c] - shades[step][c]);
            }
            half->steps[texel] = error < least ? step : half->steps[texel];
            least = error < least ? error : least;
        }
        half->error += least;
    }
}

static void choose_table(const uint8_t *rgb, Block *block, int which) {
    Half *best = &block->halves[which];
    Half trial = *best;
    best->error = INT_MAX;
    for (trial.table = 0; trial.table < TABLES; trial.table++) {
        choose_steps(rgb, block, which, best->error, &trial);
        if (trial.error < best->error) {
            *best = trial;
        }
    }
}

/* Sets each base to its half's mean, less the steps if it has them, in the finer mode that fits. */
static void choose_bases(const uint8_t *rgb, bool has_steps, Block *block) {
    int means[2][CHANNELS];
    for (int i = 0; i < 2 * CHANNELS; i++) {
        const Half *half = &block->halves[i / CHANNELS];
        int sum = HALF_TEXELS / 2;
        for (int texel = 0; texel < HALF_TEXELS; texel++) {
            sum += rgb[texel_place(block, i / CHANNELS, texel) * CHANNELS + i % CHANNELS];
            sum -= has_steps ? steps[half->table][half->steps[texel]] : 0;
        }
        means[i / CHANNELS][i % CHANNELS] = clamp_byte(sum / HALF_TEXELS);
    }
    for (int bits = 5; bits >= 4; bits--) {
        int top = (1 << bits) - 1;
        block->is_differential = bits == 5;
        for (int c = 0; c < CHANNELS; c++) {
            block->halves[0].base[c] = (means[0][c] * top + UINT8_MAX / 2) / UINT8_MAX;
            block->halves[1].base[c] = (means[1][c] * top + UINT8_MAX / 2) / UINT8_MAX;
            int delta = block->halves[1].base[c] - block->halves[0].base[c];
            block->is_differential &= delta >= LEAST_DELTA && delta <= MOST_DELTA;
        }
        if (block->is_differential) {
            return;
        }
    }
}

static void put_word(uint8_t *bytes, unsigned word) {
    bytes[0] = (uint8_t)(word >> 8);
    bytes[1] = (uint8_t)word;
}

static void pack_block(const Block *block, uint8_t *bytes) {
    const Half *halves = block->halves;
    for (int c = 0; c < CHANNELS; c++) {
        int first = halves[0].base[c];
        int second = halves[1].base[c];
        bytes[c] = (uint8_t)(block->is_differential ? first << 3 | ((second - first) & DELTA_MASK)
                                                    : first << 4 | second);
    }
    bytes[MODE_BYTE] =
        (uint8_t)(halves[0].table << FIRST_TABLE_SHIFT | halves[1].table << SECOND_TABLE_SHIFT |
                  block->is_differential * IS_DIFFERENTIAL | block->is_stacked * IS_STACKED);
    unsigned high = 0;
    unsigned low = 0;
    for (int i = 0; i < 2 * HALF_TEXELS; i++) {
        unsigned step = (unsigned)halves[i / HALF_TEXELS].steps[i % HALF_TEXELS];
        int bit = texel_bit(texel_place(block, i / HALF_TEXELS, i % HALF_TEXELS));
        high |= step >> 1 << bit;
        low |= (step & 1) << bit;
    }
    put_word(bytes + HIGH_BITS_BYTE, high);
    put_word(bytes + LOW_BITS_BYTE, low);
}

void etc_encode_block(const uint8_t rgb[ETC_RGB_BYTES], uint8_t block[ETC_BLOCK_BYTES]) {
    int least = INT_MAX;
    for (int way = 0; way < 2; way++) {
        Block trial = {.is_stacked = way == 1};
        for (int round = 0; round < ROUNDS; round++) {
            choose_bases(rgb, round > 0, &trial);
            choose_table(rgb, &trial, 0);
            choose_table(rgb, &trial, 1);
            if (trial.halves[0].error + trial.halves[1].error < least) {
                least = trial.halves[0].error + trial.halves[1].error;
                pack_block(&trial, block);
            }
        }
    }
}

/* A delta that runs out of 5 bits is not valid ETC1. It wraps here, as Android's decoder has it. */
static Block unpack_bases(const uint8_t *bytes) {
    Block block = {.is_stacked = bytes[MODE_BYTE] & IS_STACKED,
                   .is_differential = bytes[MODE_BYTE] & IS_DIFFERENTIAL};
    block.halves[0].table = bytes[MODE_BYTE] >> FIRST_TABLE_SHIFT;
    block.halves[1].table = (bytes[MODE_BYTE] >> SECOND_TABLE_SHIFT) % TABLES;
    for (int c = 0; c < CHANNELS; c++) {
        int delta = ((bytes[c] - LEAST_DELTA) & DELTA_MASK) + LEAST_DELTA;
        int first = bytes[c] >> (block.is_differential ? 3 : 4);
        block.halves[0].base[c] = first;
        block.halves[1].base[c] = block.is_differential ? (first + delta) & 0x1F : bytes[c] & 0xF;
    }
    return block;
}

void etc_decode_block(const uint8_t block[ETC_BLOCK_BYTES], uint8_t rgb[ETC_RGB_BYTES]) {
    Block unpacked = unpack_bases(block);
    int high = block[HIGH_BITS_BYTE] << 8 | block[HIGH_BITS_BYTE + 1];
    int low = block[LOW_BITS_BYTE] << 8 | block[LOW_BITS_BYTE + 1];
    for (int i = 0; i < 2 * HALF_TEXELS; i++) {
        int place = texel_place(&unpacked, i / HALF_TEXELS, i % HALF_TEXELS);
        int step = (high >> texel_bit(place) & 1) << 1 | (low >> texel_bit(place) & 1);
        for (int c = 0; c < CHANNELS; c++) {
            rgb[place * CHANNELS + c] =
                (uint8_t)shade(&unpacked, &unpacked.halves[i / HALF_TEXELS], c, step);
        }
    }
}
