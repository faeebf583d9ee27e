/* Texels, in blocks of 4 x 4, to and from each pixel format. Not part of the public API. */
#ifndef MBJ_PIXELS_H
#define MBJ_PIXELS_H

#include "mbj_bits.h"

MBJ_BEGIN_PRIVATE

enum { MBJ_RED, MBJ_GREEN, MBJ_BLUE, MBJ_ALPHA, MBJ_RGB = 3, MBJ_RGBA = 4 };
enum { MBJ_BLOCK_SIDE = 4, MBJ_BLOCK_TEXELS = 16, MBJ_SOLID = 255 };
enum { MBJ_FULL = 255 }; /* of a channel; UINT8_MAX is unsigned for some compilers */
enum { MBJ_PIXEL_FORMATS = MBJ_PIXELS_ETC2_RGB_A1 + 1 };

typedef struct mbj_texel {
    uint8_t rgba[MBJ_RGBA];
    uint8_t is_shown; /* by some triangle; the other texels hold filler */
} mbj_texel;

/* Rows from the top, without padding. */
typedef struct mbj_image {
    mbj_texel *texels;
    int width, height;
} mbj_image;

/* The bytes of one mip level of the texture's format and size. */
uint32_t mbj_mip_bytes(const mbj_texture *texture);

/* Sets `format`, and how to upload it. */
void mbj_set_pixel_format(mbj_texture *texture, mbj_pixel_format format);

/* Makes the sides those of the next mip level. */
void mbj_halve_sides(int *width, int *height);

/* ---- ETC1 ----
 *
 * Each half of a block has a base colour and one of eight tables. A texel's selector picks one of
 * the table's four steps, which is added to all three channels.
 *
 * ETC2's punch-through format has the same blocks, but only with fine bases. In a block that has
 * holes, which are clear texels, the small step is 0, and the darker small selector is a hole. */

enum { MBJ_ETC_BYTES = 8, MBJ_ETC_TABLES = 8, MBJ_ETC_SELECTORS = 4 };
enum { MBJ_ETC_FINE_BITS = 5, MBJ_ETC_COARSE_BITS = 4 };

/* With fine bases, the second half's may differ from the first's by only this much. */
enum { MBJ_ETC_LEAST_DELTA = -4, MBJ_ETC_MOST_DELTA = 3 };

/* A selector's bits. */
enum { MBJ_ETC_LARGE = 1, MBJ_ETC_DARKER = 2, MBJ_ETC_HOLE = MBJ_ETC_DARKER };

typedef struct mbj_etc_half {
    uint8_t base[MBJ_RGB];
    uint8_t table;
} mbj_etc_half;

typedef struct mbj_etc_block {
    mbj_etc_half halves[2];
    uint32_t selectors; /* see mbj_etc_selector_bits() */
    uint32_t holes;     /* their selectors, and no others */
    int base_bits;
    int is_stacked; /* the halves are top and bottom, not left and right */
} mbj_etc_block;

/* Each table's small and large step. */
extern const uint8_t mbj_etc_steps[MBJ_ETC_TABLES][2];

static inline uint32_t mbj_etc_selector_bits(int selector, int x, int y) {
    return (uint32_t)(selector >> 1 << 16 | (selector & 1)) << (x * MBJ_BLOCK_SIDE + y);
}

static inline int mbj_etc_selector(uint32_t selectors, int x, int y) {
    uint32_t bits = selectors >> (x * MBJ_BLOCK_SIDE + y);
    return (int)((bits >> 15 & 2) | (bits & 1));
}

static inline int mbj_etc_step(int table, int is_large, int has_holes) {
    return is_large || !has_holes ? mbj_etc_steps[table][is_large] : 0;
}

/* A base's channel as 8 bits. */
static inline int mbj_etc_widen(int base, int bits) {
    return base << (8 - bits) | base >> (2 * bits - 8);
}

/* The colour of each selector. A hole gets the base, which suits a filter better than black. */
void mbj_etc_colors(const mbj_etc_half *half, int base_bits, int has_holes,
                    uint8_t colors[][MBJ_RGBA]);

void mbj_store_etc(const mbj_etc_block *block, uint8_t *bytes);

/* Leaves alpha and `is_shown` as they are. */
void mbj_decode_etc(const uint8_t *bytes, int has_holes, mbj_texel *texels);

/* The selectors of the clear texels. */
uint32_t mbj_etc_holes(const mbj_texel *texels);

/* Quick, for mip levels; the converters search much harder. */
void mbj_encode_etc(const mbj_texel *texels, int may_have_holes, uint8_t *bytes);

/* ETC2's block of alpha. Solid and clear texels stay exact if there are no others. */
void mbj_encode_eac(const mbj_texel *texels, uint8_t *bytes);

/* ---- Blocks of any format ---- */

typedef struct mbj_block {
    mbj_texel texels[MBJ_BLOCK_TEXELS];
    uint8_t etc[MBJ_ETC_BYTES];
    int has_etc;   /* then the colours are in `etc` alone, until mbj_fill_colors() */
    int has_holes; /* so `etc` is no ETC1 block */
} mbj_block;

void mbj_fill_colors(mbj_block *block);

/* `left` and `top` count texels. A block that juts out of the image repeats its edge. */
void mbj_read_block(const mbj_texture *mip, int left, int top, mbj_block *block);

/* `pixels` is the mip's `data`. */
void mbj_write_block(const mbj_texture *mip, uint8_t *pixels, int left, int top, mbj_block *block);

/* ---- Mip levels ---- */

/* Averages `from` to half its sides, into `to` from (left, top) on, as far as that reaches. They
 * may share their texels. */
void mbj_downsample(const mbj_image *from, const mbj_image *to, int left, int top);

/* Takes a block from a mip level, with what is shown spread one texel into what is not. With
 * `alpha_debt`, alpha becomes solid or clear, and that carries the rounding from call to call. */
void mbj_gather_block(const mbj_image *mip, int left, int top, int *alpha_debt, mbj_block *block);

MBJ_END_PRIVATE

#endif
