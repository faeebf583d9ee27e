/* A binary range encoder, whose decoder is in runtime/mbj_coder.h. */
#ifndef BASE_RANGE_ENCODER_H
#define BASE_RANGE_ENCODER_H

#include "base/buffer.h"

typedef struct {
    Buffer bytes; /* a header may be put here before the first decision */
    uint32_t low, range;
} RangeEncoder;

RangeEncoder range_begin(Arena *arena);

/* `probability` is that of a one, out of 2^precision. */
void range_put(RangeEncoder *encoder, uint32_t probability, int precision, int bit);

/* Ends a stream whose decoder reads zeros past its end. */
Bytes range_finish_before_zeros(RangeEncoder *encoder, size_t header_bytes);

/* Ends a stream that any bytes may follow. */
Bytes range_finish(RangeEncoder *encoder);

#endif
