/* The state that compact textures are coded in, shared by the decoder and the converters' encoder.
 * docs/format-textures.md specifies it. Not part of the public API. */
#ifndef MBJ_COMPACT_H
#define MBJ_COMPACT_H

#include "mbj_coder.h"
#include "mbj_pixels.h"

MBJ_BEGIN_PRIVATE

/* A stream's first byte. A count less one follows, and a table of that many entries. */
typedef enum mbj_compact_kind {
    MBJ_COMPACT_OPAQUE,  /* ETC1 blocks; the table is one solid alpha */
    MBJ_COMPACT_CUTOUT,  /* ETC1 blocks, and indices into the alphas clear and solid */
    MBJ_COMPACT_GRADED,  /* the same, with any alphas */
    MBJ_COMPACT_PALETTE, /* only indices, into a table of RGBA */
    MBJ_COMPACT_PUNCHED, /* a cut-out whose clear texels are the holes of punch-through blocks */
    MBJ_COMPACT_KINDS
} mbj_compact_kind;

enum { MBJ_COMPACT_COUNT_AT = 1, MBJ_COMPACT_TABLE_AT = 2 };

/* How a block's colours are coded. */
typedef enum mbj_block_mode {
    MBJ_MODE_BLANK,  /* it has none */
    MBJ_MODE_HIDDEN, /* nor any indices, since no triangle shows it */
    MBJ_MODE_WHOLE,  /* both halves have one base and table */
    MBJ_MODE_SIDE_BY_SIDE,
    MBJ_MODE_STACKED,
    MBJ_MODES
} mbj_block_mode;

/* ---- Probabilities ---- */

/* An entry moves by the probability's error, shifted down by its rate. */
enum {
    MBJ_COLOR_RATE = 7,
    MBJ_INDEX_RATE = 6 /* faster, as those entries have no priors */
};

/* The decisions that each kind of value may take. A context has an entry for each. */
enum {
    MBJ_MODE_NODES = 5,
    MBJ_TABLE_NODES = 7,
    MBJ_GREEN_NODES = 7,
    MBJ_CHROMA_NODES = 5,
    MBJ_SELECTOR_NODES = 3,
    MBJ_GUESS_NODES = 4
};

/* Where each kind of value has its entries. The sums are of the values that each context takes. */
enum {
    MBJ_MODE_ENTRIES = 0,
    MBJ_TABLE_ENTRIES = MBJ_MODE_ENTRIES + MBJ_MODE_NODES * (25 + 9),
    MBJ_GREEN_ENTRIES = MBJ_TABLE_ENTRIES + MBJ_TABLE_NODES * (8 + 8 + 8),
    MBJ_RED_ENTRIES = MBJ_GREEN_ENTRIES + MBJ_GREEN_NODES * (8 + 7 + 7),
    MBJ_BLUE_ENTRIES = MBJ_RED_ENTRIES + MBJ_CHROMA_NODES * (5 + 5 + 7 + 8 + 7),
    MBJ_GUESS_ENTRIES = MBJ_BLUE_ENTRIES + MBJ_CHROMA_NODES * (5 + 5 + 7 + 8 + 7),
    MBJ_INDEX_ENTRIES = MBJ_GUESS_ENTRIES + MBJ_GUESS_NODES * (64 + 16),
    MBJ_ENTRY_COUNT = MBJ_INDEX_ENTRIES + 256 + 8 * 16
};

/* Most decisions are about selectors. For speed, such a context packs its entries into one word,
 * 16 bits each, so that one addition serves all three. */
enum {
    MBJ_WORDS_WITH_PRIORS = 75 + 64 + 64 + 64 + 32,
    MBJ_SELECTOR_WORDS = MBJ_WORDS_WITH_PRIORS + 32, /* the last are for blocks with holes */
    MBJ_LANE_BITS = 16,
    MBJ_FIRST_SELECTOR_NODE = 8 /* above all others, so that training can tell them apart */
};

/* What the entries before the guesses' start from, and then the selectors': four bits each, lowest
 * first, that pick a level. tools/train-texture-priors makes them. */
enum {
    MBJ_PRIOR_COUNT = MBJ_GUESS_ENTRIES + MBJ_SELECTOR_NODES * (int)MBJ_WORDS_WITH_PRIORS,
    MBJ_PRIOR_LEVELS = 16,
    MBJ_PRIOR_SHIFT = 6 /* from a level to a logit */
};
extern const uint8_t mbj_compact_priors[(MBJ_PRIOR_COUNT + 1) / 2];
extern const int8_t mbj_prior_levels[MBJ_PRIOR_LEVELS];

/* ---- What has been coded so far ---- */

enum {
    MBJ_MARGIN = 2, /* texels that are kept above a block and to its left */
    MBJ_HISTORY_ROWS = MBJ_MARGIN + MBJ_BLOCK_SIDE
};

/* Of 2 x 2 texels. The base is in fine steps, whatever its block's are. */
typedef struct mbj_cell {
    mbj_etc_half half;
    uint8_t mode;
} mbj_cell;

/* One row of blocks, with a margin above it and on both sides. Each pointer is to the top left of
 * the current block. */
typedef struct mbj_history {
    mbj_odds odds;
    uint64_t *words;
    int16_t *brightness; /* red + green + blue */
    uint8_t *indices;
    mbj_cell *cells;
    int stride; /* texels; there are half as many cells */
    int left;   /* of the current block */
    int width;
} mbj_history;

/* Takes its arrays from zeroed memory. With a layout that has a base, it is then ready. */
void mbj_lay_out_history(mbj_layout *layout, int width, const uint8_t *priors,
                         mbj_history *history);

/* Moves on to the next block, in rows from the top. */
void mbj_next_block(mbj_history *history);

/* A half of a block, or the whole, in texels from the block's top left. */
typedef struct mbj_region {
    int left, top, right, bottom;
    int kind; /* 0 for the whole; then each half of each mode */
    int base_bits;
    uint32_t holes; /* of the whole block */
} mbj_region;

mbj_region mbj_region_of(mbj_block_mode mode, int which, const mbj_etc_block *block);

/* Notes a region's base and table. */
void mbj_note_region(mbj_history *history, const mbj_region *region, mbj_block_mode mode,
                     const mbj_etc_half *half);

/* Continues the neighbours into a block without colours, and gives a flat block that stands in.
 * `block` has its holes, and is not stacked. */
void mbj_note_blank(mbj_history *history, mbj_block_mode mode, mbj_etc_block *block);

/* What the neighbours say of a region. */
typedef struct mbj_forecast {
    const mbj_cell *near, *other; /* the cell that predicts, and the one on the other side */
    int green;                    /* in the region's steps */
    int roughness;                /* 0 to 7 */
} mbj_forecast;

mbj_forecast mbj_forecast_region(const mbj_history *history, const mbj_region *region);

/* A region's surroundings as shades: brightness from the base, on a scale on which the table's
 * large step is 12, within 0 to 63 with the base at 32. */
enum {
    MBJ_SHADE_STRIDE = 8,
    MBJ_FIRST_SHADE = MBJ_MARGIN * MBJ_SHADE_STRIDE + MBJ_MARGIN,
    MBJ_SHADE_COUNT = MBJ_HISTORY_ROWS * MBJ_SHADE_STRIDE
};

typedef struct mbj_shading {
    int16_t shades[MBJ_SHADE_COUNT]; /* by place in the block */
    int16_t selector_shades[MBJ_ETC_SELECTORS];
    int16_t selector_brightness[MBJ_ETC_SELECTORS];
    int table;
} mbj_shading;

void mbj_start_shading(const mbj_history *history, const mbj_region *region,
                       const mbj_etc_half *half, mbj_shading *shading);

/* ---- Decoding ---- */

typedef struct mbj_compact_header {
    mbj_compact_kind kind;
    int entry_count;
    const uint8_t *table;
} mbj_compact_header;

typedef struct mbj_compact_decoder {
    mbj_compact_header header;
    mbj_range_decoder stream;
    mbj_history history;
} mbj_compact_decoder;

/* Sets all but the history. */
mbj_result mbj_start_compact(const mbj_texture *stored, mbj_compact_decoder *decoder);

/* Any bytes give some picture: past its end, the stream reads as zeros. */
void mbj_decode_compact(mbj_compact_decoder *decoder, mbj_block *block);

MBJ_END_PRIVATE

#endif
