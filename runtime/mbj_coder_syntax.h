/* The start of every syntax: the text that turns values into decisions, for a decoder and an
 * encoder alike. Not part of the public API.
 *
 * Each defines `mbj_coder` and MBJ_CODER_LEARNS before it includes a syntax, and
 * mbj_code_decision() after. A function of a syntax is given the value to encode, which a decoder
 * ignores, and returns the value that was coded. */
#ifndef MBJ_CODER_SYNTAX_H
#define MBJ_CODER_SYNTAX_H

#include "mbj_coder.h"

MBJ_HOT mbj_outcome mbj_code_decision(mbj_coder *coder, const mbj_contexts *contexts, int node,
                                      int probability, int bit);

MBJ_HOT int mbj_code_mixed(mbj_coder *coder, const mbj_odds *odds, const mbj_contexts *contexts,
                           int node, int bit) {
    uint16_t *entries = odds->entries + node;
    uint32_t logit = 0;
    for (int i = 0; i < contexts->count; i++) {
        logit += entries[contexts->at[i]];
    }
    int probability = odds->probabilities[mbj_logit_class(logit)];
    mbj_outcome outcome = mbj_code_decision(coder, contexts, node, probability, bit);
    for (int i = 0; i < contexts->count && MBJ_CODER_LEARNS; i++) {
        entries[contexts->at[i]] = (uint16_t)(entries[contexts->at[i]] + outcome.step);
    }
    return outcome.bit;
}

#endif
