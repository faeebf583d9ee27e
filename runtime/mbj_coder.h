/* The adaptive coder of all that --compact writes. Not part of the public API.
 *
 * Everything is a series of binary decisions under a range coder. A decision's probability is the
 * logistic function of a sum of table entries, one for each of its contexts, and each of those
 * entries then moves toward the outcome. */
#ifndef MBJ_CODER_H
#define MBJ_CODER_H

#include "mbj_private.h"

enum {
    MBJ_PROBABILITY_BITS = 14,
    MBJ_LOGIT_BITS = 10,       /* a logit of 1 << this doubles the odds */
    MBJ_LOGIT_CLASS_BITS = 10, /* the top bits of a logit, which alone choose its probability */
    MBJ_RANGE_BOTTOM = 1 << 24,
    MBJ_MOST_CONTEXTS = 5
};

typedef struct mbj_odds {
    uint16_t *probabilities; /* of a one, for each class of logit; never 0, nor certain */
    uint16_t *entries;
} mbj_odds;

/* The logistic function, 2^14 / (1 + 2^-x), interpolated between whole x from 0 to 9. */
static inline void mbj_tabulate_probabilities(uint16_t *probabilities) {
    enum { CLASSES = 1 << MBJ_LOGIT_CLASS_BITS, STEPS = CLASSES << MBJ_LOGIT_BITS >> 16, LAST = 9 };
    static const uint16_t logistic[LAST + 1] = {8192,  10923, 13107, 14564, 15420,
                                                15888, 16132, 16257, 16320, 16368};
    for (int i = 0; i < CLASSES / 2; i++) {
        int place = mbj_limit(i, LAST * STEPS - 1);
        const uint16_t *around = logistic + place / STEPS;
        int probability =
            around[0] + (around[1] - around[0]) * (2 * (place % STEPS) + 1) / (2 * STEPS);
        probabilities[i] = (uint16_t)probability;
        probabilities[CLASSES - 1 - i] = (uint16_t)((1 << MBJ_PROBABILITY_BITS) - probability);
    }
}

/* The contexts of one value: the first entry of each. */
typedef struct mbj_contexts {
    int at[MBJ_MOST_CONTEXTS];
    int count;
    int rate;
} mbj_contexts;

/* Only the low 16 bits of a logit count, and they are signed. */
static inline uint32_t mbj_logit_class(uint32_t logit) {
    return (logit & UINT16_MAX) >> (16 - MBJ_LOGIT_CLASS_BITS);
}

/* What came of a decision. */
typedef struct mbj_outcome {
    int bit;
    int step; /* for its entries */
} mbj_outcome;

MBJ_HOT mbj_outcome mbj_outcome_of(int bit, int probability, int rate) {
    int error = (bit << MBJ_PROBABILITY_BITS) - probability;
    mbj_outcome outcome = {bit, (error + (1 << rate >> 1)) >> rate};
    return outcome;
}

/* Lists a value's contexts, whose entries follow one another in the table. */
typedef struct mbj_context_list {
    mbj_contexts contexts;
    int next, nodes;
} mbj_context_list;

/* `value` is below `value_count`. */
MBJ_HOT void mbj_add_context(mbj_context_list *list, int value, int value_count) {
    list->contexts.at[list->contexts.count++] = list->next + value * list->nodes;
    list->next += value_count * list->nodes;
}

/* ---- Decoding ---- */

typedef struct mbj_range_decoder {
    const uint8_t *next, *end;
    uint32_t range, code;
} mbj_range_decoder;

MBJ_HOT void mbj_shift_in_byte(mbj_range_decoder *stream) {
    stream->code = stream->code << 8 | (stream->next < stream->end ? *stream->next++ : 0U);
}

/* Past its end, the stream reads as zeros. */
MBJ_HOT void mbj_start_range(mbj_range_decoder *decoder, const uint8_t *first, const uint8_t *end) {
    mbj_range_decoder stream = {first, end, UINT32_MAX, 0};
    for (size_t i = 0; i < sizeof stream.code; i++) {
        mbj_shift_in_byte(&stream);
    }
    *decoder = stream;
}

MBJ_HOT int mbj_decode_bit(mbj_range_decoder *stream, int probability) {
    uint32_t bound = (stream->range >> MBJ_PROBABILITY_BITS) * (uint32_t)probability;
    int bit = stream->code < bound;
    stream->code -= bit ? 0 : bound;
    stream->range = bit ? bound : stream->range - bound;
    for (; stream->range < MBJ_RANGE_BOTTOM; stream->range <<= 8) {
        mbj_shift_in_byte(stream);
    }
    return bit;
}

#endif
