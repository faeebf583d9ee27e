/* A binary range coder under the format's syntax. `low` is the part of the code that lies below the
 * bytes written so far, and a carry out of it runs back through them. */
#include "texture/compact/stream.h"

typedef CompactStream mbj_coder;
enum { MBJ_CODER_LEARNS = 1 };
#include "mbj_compact_syntax.h"

static void put_top_byte(CompactStream *stream) {
    buffer_u8(&stream->bytes, (uint8_t)(stream->low >> 24));
    stream->low <<= 8;
}

static void raise_low(CompactStream *stream, uint32_t amount) {
    stream->low += amount;
    if (stream->low < amount) {
        size_t at = stream->bytes.size;
        while (++stream->bytes.data[--at] == 0) {
        }
    }
}

MBJ_HOT mbj_outcome mbj_code_decision(mbj_coder *coder, const mbj_contexts *contexts, int node,
                                      int probability, int bit) {
    uint32_t bound = (coder->range >> MBJ_PROBABILITY_BITS) * (uint32_t)probability;
    raise_low(coder, bit ? 0 : bound);
    coder->range = bit ? bound : coder->range - bound;
    for (; coder->range < MBJ_RANGE_BOTTOM; coder->range <<= 8) {
        put_top_byte(coder);
    }
    if (coder->training && coder->training->on_decision) {
        coder->training->on_decision(coder->training->context, contexts, node, bit);
    }
    return mbj_outcome_of(bit, probability, contexts->rate);
}

CompactStream stream_begin(Arena *arena, uint32_t width, const IndexPlane *plane,
                           const CompactTraining *training) {
    CompactStream stream = {.bytes.arena = arena,
                            .range = UINT32_MAX,
                            .entry_count = plane->entry_count,
                            .training = training};
    const uint8_t *priors = training ? training->priors : mbj_compact_priors;
    mbj_layout layout = {0};
    mbj_lay_out_history(&layout, (int)width, priors, &stream.history);
    layout = (mbj_layout){.base = arena_alloc(arena, layout.used, 1)};
    mbj_lay_out_history(&layout, (int)width, priors, &stream.history);

    buffer_u8(&stream.bytes, (uint8_t)plane->kind);
    buffer_u8(&stream.bytes, (uint8_t)(plane->entry_count - 1));
    buffer_put(&stream.bytes, plane->table,
               plane->entry_count * (plane->kind == MBJ_COMPACT_PALETTE ? MBJ_RGBA : 1));
    stream.first_coded = stream.bytes.size;
    return stream;
}

void stream_put_block(CompactStream *stream, ChosenBlock *block, const uint8_t *indices) {
    mbj_history *history = &stream->history;
    mbj_code_mode(stream, history, block->mode, &block->etc.base_bits);
    mbj_code_colors(stream, history, block->mode, &block->etc);
    bool has_indices = block->mode != MBJ_MODE_HIDDEN && stream->entry_count > 1;
    for (int i = 0; i < MBJ_BLOCK_TEXELS && has_indices; i++) {
        mbj_code_index(stream, history, i % MBJ_BLOCK_SIDE, i / MBJ_BLOCK_SIDE,
                       (int)stream->entry_count, indices[i]);
    }
    mbj_next_block(history);
}

/* The range holds a value that is zero below its top byte, and the decoder supplies those zeros. */
Bytes stream_finish(CompactStream *stream) {
    raise_low(stream, MBJ_RANGE_BOTTOM - 1);
    put_top_byte(stream);
    while (stream->bytes.size > stream->first_coded &&
           stream->bytes.data[stream->bytes.size - 1] == 0) {
        stream->bytes.size--;
    }
    return buffer_bytes(&stream->bytes);
}
