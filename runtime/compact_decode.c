/* Decodes a compact texture, a block at a time. */
#include "mbj_decoding.h"

#include "mbj_compact_syntax.h"

mbj_result mbj_start_compact(const mbj_texture *stored, mbj_compact_decoder *decoder) {
    mbj_compact_header *header = &decoder->header;
    if (stored->size < MBJ_COMPACT_TABLE_AT) {
        return MBJ_ERROR_DAMAGED;
    }
    if (stored->data[0] >= MBJ_COMPACT_KINDS) {
        return MBJ_ERROR_NEWER;
    }
    header->kind = (mbj_compact_kind)stored->data[0];
    header->entry_count = stored->data[MBJ_COMPACT_COUNT_AT] + 1;
    header->table = stored->data + MBJ_COMPACT_TABLE_AT;
    uint32_t entry_bytes = header->kind == MBJ_COMPACT_PALETTE ? MBJ_RGBA : 1;
    uint32_t table_end = MBJ_COMPACT_TABLE_AT + (uint32_t)header->entry_count * entry_bytes;
    if (table_end > stored->size) {
        return MBJ_ERROR_DAMAGED;
    }
    mbj_start_range(&decoder->stream, stored->data + table_end, stored->data + stored->size);
    return MBJ_OK;
}

/* The alphas, or with a palette the whole texels. */
static void decode_indices(mbj_compact_decoder *decoder, mbj_block_mode mode, mbj_block *block) {
    const mbj_compact_header *header = &decoder->header;
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        mbj_texel *texel = &block->texels[i];
        int index = 0;
        if (header->entry_count > 1) {
            index = mbj_code_index(&decoder->stream, &decoder->history, mode, i % MBJ_BLOCK_SIDE,
                                   i / MBJ_BLOCK_SIDE, header->entry_count, 0);
        }
        if (block->has_etc) {
            texel->rgba[MBJ_ALPHA] = header->table[index];
        } else {
            mbj_copy(texel->rgba, header->table + index * MBJ_RGBA, MBJ_RGBA);
        }
        texel->is_shown = mode != MBJ_MODE_HIDDEN;
    }
}

void mbj_decode_compact(mbj_compact_decoder *decoder, mbj_block *block) {
    mbj_compact_kind kind = decoder->header.kind;
    mbj_history *history = &decoder->history;
    mbj_etc_block etc;
    mbj_clear(&etc, sizeof etc);
    mbj_block_mode mode = mbj_code_mode(&decoder->stream, history, MBJ_MODE_BLANK, &etc.base_bits);
    block->has_etc = kind != MBJ_COMPACT_PALETTE;
    decode_indices(decoder, mode, block);
    etc.holes = kind == MBJ_COMPACT_PUNCHED ? mbj_etc_holes(block->texels) : 0;
    block->has_holes = etc.holes != 0;

    mbj_range_decoder stream = decoder->stream; /* a copy can stay in registers */
    mbj_code_colors(&stream, history, mode, &etc);
    decoder->stream = stream;
    mbj_store_etc(&etc, block->etc);
    mbj_next_block(history);
}
