/* Makes the syntaxes that are included after it decode. Not part of the public API. */
#ifndef MBJ_DECODING_H
#define MBJ_DECODING_H

#include "mbj_coder.h"

typedef mbj_range_decoder mbj_coder;
enum { MBJ_CODER_LEARNS = 1 };

MBJ_HOT mbj_outcome mbj_code_decision(mbj_coder *coder, const mbj_contexts *contexts, int node,
                                      int probability, int bit) {
    (void)node;
    bit = mbj_decode_bit(coder, probability);
    return mbj_outcome_of(bit, probability, contexts->rate);
}

#endif
