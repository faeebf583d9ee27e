/* The range encoder under the syntax of patches. */
#include "pack/patch/plan.h"

#include "base/range_encoder.h"

typedef RangeEncoder mbj_coder;
enum { MBJ_CODER_LEARNS = 1 };
#include "mbj_patch_syntax.h"

MBJ_HOT mbj_outcome mbj_code_decision(mbj_coder *coder, const mbj_contexts *contexts, int node,
                                      int probability, int bit) {
    (void)node;
    range_put(coder, (uint32_t)probability, MBJ_PROBABILITY_BITS, bit);
    return mbj_outcome_of(bit, probability, contexts->rate);
}

Bytes write_patch(Arena *arena, mbj_patch *patch) {
    RangeEncoder encoder = range_begin(arena);
    patch->coder = &encoder;
    mbj_code_patch(patch);
    patch->coder = NULL;
    return range_finish(&encoder);
}
