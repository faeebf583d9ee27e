/* The range encoder under the format's syntax. */
#include "texture/compact/stream.h"

typedef CompactStream mbj_coder;
enum { MBJ_CODER_LEARNS = 1 };
#include "mbj_compact_syntax.h"

MBJ_HOT mbj_outcome mbj_code_decision(mbj_coder *coder, const mbj_contexts *contexts, int node,
                                      int probability, int bit) {
    range_put(&coder->encoder, (uint32_t)probability, MBJ_PROBABILITY_BITS, bit);
    if (coder->training && coder->training->on_decision) {
        coder->training->on_decision(coder->training->context, contexts, node, bit);
    }
    return mbj_outcome_of(bit, probability, contexts->rate);
}

CompactStream stream_begin(Arena *arena, uint32_t width, const IndexPlane *plane,
                           const CompactTraining *training) {
    CompactStream stream = {
        .encoder = range_begin(arena), .entry_count = plane->entry_count, .training = training};
    const uint8_t *priors = training ? training->priors : mbj_compact_priors;
    mbj_layout layout = {0};
    mbj_lay_out_history(&layout, (int)width, priors, &stream.history);
    layout = (mbj_layout){.base = arena_alloc(arena, layout.used, 1)};
    mbj_lay_out_history(&layout, (int)width, priors, &stream.history);

    buffer_u8(&stream.encoder.bytes, (uint8_t)plane->kind);
    buffer_u8(&stream.encoder.bytes, (uint8_t)(plane->entry_count - 1));
    buffer_put(&stream.encoder.bytes, plane->table,
               plane->entry_count * (plane->kind == MBJ_COMPACT_PALETTE ? MBJ_RGBA : 1));
    stream.first_coded = stream.encoder.bytes.size;
    return stream;
}

void stream_put_block(CompactStream *stream, ChosenBlock *block, const uint8_t *indices) {
    mbj_history *history = &stream->history;
    mbj_code_mode(stream, history, block->mode, &block->etc.base_bits);
    for (int i = 0; i < MBJ_BLOCK_TEXELS && stream->entry_count > 1; i++) {
        mbj_code_index(stream, history, block->mode, i % MBJ_BLOCK_SIDE, i / MBJ_BLOCK_SIDE,
                       (int)stream->entry_count, indices[i]);
    }
    mbj_code_colors(stream, history, block->mode, &block->etc);
    mbj_next_block(history);
}

Bytes stream_finish(CompactStream *stream) {
    return range_finish_before_zeros(&stream->encoder, stream->first_coded);
}
