/* Writes a model's record, its outline and its clips, around the streams that the codecs made. */
#include "pack/records.h"

#include "mbj_bits.h"

enum { MILLION = 1000000 };

static uint32_t round_up(double value) {
    return (uint32_t)fmin(ceil(value), UINT32_MAX);
}

static void put_joints(Writer *writer, const Encoded *encoded, BitWriter *bits) {
    const Model *model = encoded->model;
    uint32_t count = model->kind == MODEL_SKINNED ? model->joint_count : 0;
    uint32_t all_translations = 1U << 30;
    for (uint32_t i = 0; i < 3 * count; i++) {
        all_translations |= (uint32_t)encoded->joints[i / 3].translation[i % 3];
    }
    uint32_t shift = mbj_trailing_zeros(all_translations);
    bits_put_number(bits, encoded->anchor);
    bits_put(bits, shift, MBJ_BIND_SHIFT_BITS);
    for (uint32_t j = 0; j < count; j++) {
        const FixedJoint *joint = &encoded->joints[j];
        bool is_turned = joint->angles[0] || joint->angles[1] || joint->angles[2];
        bits_put_number(bits, writer_string(writer, model->joints[j].name));
        bits_put_code(bits, (uint32_t)((int32_t)j - 1 - model->joints[j].parent), 0);
        bits_put(bits, is_turned, 1);
        for (int axis = 0; axis < 3; axis++) {
            bits_put(bits, (uint32_t)joint->angles[axis], is_turned ? MBJ_BIND_ANGLE_BITS : 0);
            bits_put_signed_number(bits, joint->translation[axis] / (1 << shift));
        }
    }
}

static void put_pieces(Writer *writer, const EncodedPart *part, BitWriter *bits) {
    bits_put_number(bits, part->piece_count);
    for (uint32_t p = 0; p < part->piece_count; p++) {
        const EncodedPiece *piece = &part->pieces[p];
        bits_put_number(bits, writer_share(writer, MBJ_CHUNK_GEOMETRY, piece->stream));
        bits_put_number(bits, piece->first_slot);
        for (int i = 0; i < PIECE_VALUES; i++) {
            bits_put(bits, piece->start[i], 16);
            bits_put_number(bits, piece->step[i]);
        }
    }
}

static void put_part(Writer *writer, const Model *model, const EncodedPart *part, BitWriter *bits) {
    const Part *source = &model->parts[part->source_part];
    bits_put_number(bits, writer_string(writer, source->name));
    bits_put_number(bits, (uint32_t)source->material);
    bits_put_signed_number(bits, part->uv_exponent);
    bits_put_signed_number(bits, part->uv_origin[0]);
    bits_put_signed_number(bits, part->uv_origin[1]);
    if (model->kind != MODEL_VERTEX) {
        bits_put_number(bits, part->joint_count);
    }
    for (uint32_t i = 0; i < part->joint_count; i++) {
        bits_put_number(bits, part->joints[i] - (i ? part->joints[i - 1] + 1U : 0));
    }
    for (uint32_t lod = 0; lod < model->lod_count; lod++) {
        bits_put_number(bits, part->triangle_counts[lod]);
    }
    put_pieces(writer, part, bits);
}

static uint32_t write_geometry(Writer *writer, const Encoded *encoded) {
    const Model *model = encoded->model;
    BitWriter bits = {.bytes = {.arena = writer->arena}};
    for (int axis = 0; axis < 3; axis++) {
        bits_put_signed_number(&bits, encoded->grid.origin[axis]);
    }
    for (uint32_t lod = 0; lod < model->lod_count; lod++) {
        double error = (double)model->lods[lod].error + encoded->max_error;
        bits_put_number(&bits, round_up(error / encoded->grid.unit));
        bits_put_number(&bits, encoded->point_count - encoded->lod_points[lod]);
    }
    for (uint32_t s = 0; s < model->skin_count; s++) {
        bits_put_number(&bits, writer_string(writer, model->skins[s].name));
        bits_put_number(&bits, (uint32_t)model->skins[s].texture);
    }
    if (model->kind != MODEL_VERTEX) {
        put_joints(writer, encoded, &bits);
    }
    for (uint32_t p = 0; p < encoded->part_count; p++) {
        put_part(writer, model, &encoded->parts[p], &bits);
    }
    return writer_share(writer, MBJ_CHUNK_GEOMETRY, buffer_bytes(&bits.bytes));
}

static void put_vertex_codec(Writer *writer, const Encoded *encoded, Buffer *out) {
    BitWriter bits = {.bytes = {.arena = writer->arena}};
    bits_put(&bits, encoded->key_count, 16);
    bits_put(&bits, encoded->key_step, 16);
    bits_put(&bits, encoded->key_offset_bits, MBJ_KEY_WIDTH_BITS);
    bits_put(&bits, encoded->key_centre_bits, MBJ_KEY_WIDTH_BITS);
    bits_put_number(&bits, writer_share(writer, MBJ_CHUNK_ANIMATION, encoded->keys));
    bits_append(&bits, &encoded->codec_tables);
    buffer_put(out, bits.bytes.data, bits.bytes.size);
}

static uint32_t write_animation(Writer *writer, const Encoded *encoded) {
    const Model *model = encoded->model;
    uint32_t *take_offsets = ARENA_NEW(writer->arena, uint32_t, encoded->take_count + 1);
    for (uint32_t t = 0; t < encoded->take_count; t++) {
        take_offsets[t] = writer_share(writer, MBJ_CHUNK_ANIMATION, encoded->takes[t]);
    }
    Buffer table = {.arena = writer->arena};
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        buffer_u32(&table, writer_string(writer, clip->name));
        buffer_i32(&table, clip->first_frame);
        buffer_u32(&table, (uint32_t)lround((double)clip->fps * MBJ_ONE));
        buffer_u32(&table, take_offsets[encoded->clips[c].take]);
        buffer_u16(&table, encoded->clips[c].start);
        buffer_u16(&table, (clip->frame_count - 1) | (clip->loops ? MBJ_CLIP_LOOPS : 0));
    }
    if (model->kind == MODEL_VERTEX) {
        put_vertex_codec(writer, encoded, &table);
    }
    return writer_share(writer, MBJ_CHUNK_ANIMATION, buffer_bytes(&table));
}

static void write_lighting_exceptions(Writer *writer, const Encoded *encoded) {
    bool by_default = mbj_is_unlit_by_default(encoded->flags, encoded->normal_mode);
    for (uint32_t p = 0; p < encoded->part_count; p++) {
        if (encoded->model->parts[encoded->parts[p].source_part].is_unlit != by_default) {
            uint8_t *record = buffer_grow(writer_chunk(writer, MBJ_CHUNK_LIGHTING_EXCEPTIONS),
                                          MBJ_EXCEPTION_BYTES);
            mbj_put_u32(record + MBJ_EXCEPTION_MODEL_AT,
                        (uint32_t)(encoded->model - encoded->asset->models));
            mbj_put_u32(record + MBJ_EXCEPTION_PART_AT, p);
        }
    }
}

void write_model(Writer *writer, const Encoded *encoded) {
    const Model *model = encoded->model;
    double share = encoded->size > 0 ? (double)encoded->tolerance / encoded->size : 0;
    Buffer *record = writer_chunk(writer, MBJ_CHUNK_MODELS);
    buffer_u32(record, writer_string(writer, model->name));
    buffer_u8(record, model->kind);
    buffer_u8(record, encoded->normal_mode);
    buffer_u8(record, encoded->flags);
    buffer_u8(record, model->lod_count);
    buffer_u8(record, MBJ_CODEC_FIRST);
    buffer_u8(record, MBJ_CODEC_FIRST);
    buffer_u8(record, (uint32_t)encoded->grid.shift);
    buffer_u8(record, encoded->context_count);
    buffer_i16(record, encoded->grid.exponent);
    buffer_u16(record, model->kind == MODEL_SKINNED ? model->joint_count : 0);
    buffer_u16(record, model->skin_count);
    buffer_u16(record, model->clip_count);
    buffer_u16(record, encoded->point_count);
    buffer_u16(record, encoded->part_count);
    buffer_u32(record, encoded->vertex_count);
    buffer_u32(record, encoded->index_count);
    buffer_u32(record, encoded->run_count);
    buffer_u32(record, encoded->slot_count);
    buffer_u32(record, round_up(encoded->size / encoded->grid.unit));
    buffer_u32(record, round_up(share * MILLION * (1 - 1e-6))); /* 0.5% is not exact in binary */
    buffer_u32(record, write_geometry(writer, encoded));
    buffer_u32(record, write_animation(writer, encoded));
    write_lighting_exceptions(writer, encoded);
}
