/* Rate-distortion optimization: the ETC1 block with the least squared error plus lambda times bits.
 */
#ifndef TEXTURE_COMPACT_CHOOSE_H
#define TEXTURE_COMPACT_CHOOSE_H

#include "base/arena.h"
#include "texture/etc_search.h"

typedef struct {
    float bits[1 << MBJ_PROBABILITY_BITS];             /* of an outcome, by its probability */
    float bits_by_logit[1 << MBJ_LOGIT_CLASS_BITS][2]; /* of a zero and a one */
    float lambda;
    float pair_weight; /* of the product of two errors side by side, which a filter leaves */
    bool is_quick;
    bool is_punched; /* so there are no coarse bases */
} BlockChooser;

BlockChooser *block_chooser(Arena *arena, const mbj_history *history, bool is_quick);

/* The offsets of the last texels that were chosen, in each of a block's columns and rows. */
typedef struct {
    float columns[MBJ_BLOCK_SIDE], rows[MBJ_BLOCK_SIDE];
} ErrorEdges;

typedef struct {
    mbj_block_mode mode;
    mbj_etc_block etc;
    ErrorEdges edges;
} ChosenBlock;

/* For the history's current block, whose part of the history is then undefined until it is coded.
 * `start` has its holes, and the edges of the blocks before it. */
ChosenBlock choose_block(const BlockChooser *chooser, mbj_history *history, const EtcTexel *texels,
                         ChosenBlock start);

#endif
