#include "mbj_bit_reads.h"

enum { LONGEST_STREAM_BYTES = 1 << 27 };

void mbj_start_bits(mbj_bits *bits, const mbj_span *chunk, uint32_t offset) {
    uint32_t start = offset < chunk->size ? offset : chunk->size;
    uint32_t size = chunk->size - start;
    bits->data = chunk->data + start;
    bits->at = 0;
    bits->limit = 1 + 8 * (size < LONGEST_STREAM_BYTES ? size : (uint32_t)LONGEST_STREAM_BYTES);
}

uint32_t mbj_read_number(mbj_bits *bits) {
    uint32_t length = mbj_read_code(bits, MBJ_NUMBER_ORDER);
    if (length == 0) {
        return 0;
    }
    uint32_t below_top = (length - 1) & 31;
    return 1U << below_top | mbj_read(bits, below_top);
}

int32_t mbj_read_signed_number(mbj_bits *bits) {
    return mbj_unzigzag(mbj_read_number(bits));
}
