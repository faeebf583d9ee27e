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

static void put_plain_piece(Writer *writer, const EncodedPiece *piece, BitWriter *bits) {
    bits_put_number(bits, writer_share(writer, MBJ_CHUNK_GEOMETRY, piece->stream));
    bits_put_number(bits, piece->first_slot);
    for (int i = 0; i < PIECE_VALUES; i++) {
        bits_put(bits, piece->start[i], 16);
        bits_put_number(bits, piece->step[i]);
    }
}

static void put_pieces(Writer *writer, const EncodedPart *part, BitWriter *bits) {
    bits_put_number(bits, part->piece_count);
    for (uint32_t p = 0; p < part->piece_count; p++) {
        put_plain_piece(writer, &part->pieces[p], bits);
    }
}

static bool has_patches(const Encoded *encoded) {
    return encoded->patch_room.faces > 0;
}

/* It comes before the outline of a model with patches. Returns its bytes. */
static uint32_t put_piece_list(Writer *writer, const Encoded *encoded, BitWriter *bits) {
    bits_put_number(bits, encoded->patch_room.points);
    bits_put_number(bits, encoded->patch_room.faces);
    bits_put_number(bits, encoded->patch_room.tiles);
    uint32_t last_offset = 0;
    for (const EncodedPart *part = encoded->parts; part < encoded->parts + encoded->part_count;
         part++) {
        bits_put_number(bits, part->piece_count);
        uint32_t next_slot = 0;
        for (const EncodedPiece *piece = part->pieces; piece < part->pieces + part->piece_count;
             piece++) {
            bits_put(bits, piece->patch.stream != NULL, 1);
            if (!piece->patch.stream) {
                put_plain_piece(writer, piece, bits);
                continue;
            }
            uint32_t offset = writer_share(writer, MBJ_CHUNK_GEOMETRY, *piece->patch.stream);
            bits_put_signed_number(bits, (int32_t)(offset - last_offset));
            bits_put_signed_number(bits, (int32_t)(piece->first_slot - next_slot));
            bits_put_code(bits, piece->patch.layer, 0);
            bits_put(bits, piece->patch.shift, MBJ_PATCH_SHIFT_BITS);
            last_offset = offset;
            next_slot = piece->first_slot + 1;
        }
    }
    bits_put(bits, 0, (uint32_t)(8 * bits->bytes.size - bits->count));
    return (uint32_t)bits->bytes.size;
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
}

static uint32_t write_geometry(Writer *writer, const Encoded *encoded) {
    const Model *model = encoded->model;
    BitWriter bits = {.bytes = {.arena = writer->arena}};
    uint32_t list_bytes = 0;
    if (has_patches(encoded)) {
        list_bytes = put_piece_list(writer, encoded, &bits);
        bits_put_number(&bits, list_bytes);
    }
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
        if (!has_patches(encoded)) {
            put_pieces(writer, &encoded->parts[p], &bits);
        }
    }
    return writer_share(writer, MBJ_CHUNK_GEOMETRY, buffer_bytes(&bits.bytes)) + list_bytes;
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
        take_offsets[t] = writer_share(writer, MBJ_CHUNK_ANIMATION, encoded->takes[t].stream);
    }
    Buffer table = {.arena = writer->arena};
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        uint8_t *record = buffer_grow(&table, MBJ_CLIP_BYTES);
        field_u32(record + MBJ_CLIP_NAME_AT, writer_string(writer, clip->name));
        field_u32(record + MBJ_CLIP_FIRST_FRAME_AT, (uint32_t)clip->first_frame);
        field_u32(record + MBJ_CLIP_FPS_AT, (uint32_t)lround((double)clip->fps * MBJ_ONE));
        field_u32(record + MBJ_CLIP_TAKE_AT, take_offsets[encoded->clips[c].take]);
        field_u16(record + MBJ_CLIP_START_AT, encoded->clips[c].start);
        field_u16(record + MBJ_CLIP_LENGTH_AT,
                  (clip->frame_count - 1) | (clip->loops ? MBJ_CLIP_LOOPS : 0));
    }
    if (model->kind == MODEL_VERTEX) {
        put_vertex_codec(writer, encoded, &table);
    }
    return writer_share(writer, MBJ_CHUNK_ANIMATION, buffer_bytes(&table));
}

static void write_lighting_exceptions(Writer *writer, const Encoded *encoded, uint32_t index) {
    bool by_default = mbj_is_unlit_by_default(encoded->flags, encoded->normal_mode);
    for (uint32_t p = 0; p < encoded->part_count; p++) {
        if (encoded->model->parts[encoded->parts[p].source_part].is_unlit != by_default) {
            uint8_t *record =
                writer_record(writer, MBJ_CHUNK_LIGHTING_EXCEPTIONS, MBJ_EXCEPTION_BYTES);
            field_u32(record + MBJ_EXCEPTION_MODEL_AT, index);
            field_u32(record + MBJ_EXCEPTION_PART_AT, p);
        }
    }
}

static void write_rest_clip(Writer *writer, const Model *model) {
    int32_t clip = model_rest_clip(model);
    if (clip != NONE) {
        uint8_t *record = writer_record(writer, MBJ_CHUNK_REST_CLIPS, MBJ_REST_BYTES);
        field_u32(record + MBJ_REST_MODEL_NAME_AT, writer_string(writer, model->name));
        field_u32(record + MBJ_REST_CLIP_AT, (uint32_t)clip);
    }
}

void write_model(Writer *writer, const Encoded *encoded, uint32_t index) {
    const Model *model = encoded->model;
    double share = encoded->size > 0 ? (double)encoded->tolerance / encoded->size : 0;
    uint8_t *record = writer_record(writer, MBJ_CHUNK_MODELS, MBJ_MODEL_BYTES);
    field_u32(record + MBJ_MODEL_NAME_AT, writer_string(writer, model->name));
    record[MBJ_MODEL_KIND_AT] = (uint8_t)model->kind;
    record[MBJ_MODEL_NORMALS_AT] = (uint8_t)encoded->normal_mode;
    record[MBJ_MODEL_FLAGS_AT] = (uint8_t)encoded->flags;
    record[MBJ_MODEL_LOD_COUNT_AT] = (uint8_t)model->lod_count;
    record[MBJ_MODEL_GEOMETRY_CODEC_AT] =
        has_patches(encoded) ? MBJ_CODEC_PATCHES : MBJ_CODEC_FIRST;
    record[MBJ_MODEL_ANIMATION_CODEC_AT] = (uint8_t)encoded->animation_codec;
    bool is_first = encoded->animation_codec == MBJ_CODEC_FIRST && !has_patches(encoded);
    writer_require(writer, is_first ? MBJ_FORMAT_FIRST : MBJ_FORMAT_SECOND);
    record[MBJ_MODEL_SHIFT_AT] = (uint8_t)encoded->grid.shift;
    record[MBJ_MODEL_CONTEXT_COUNT_AT] = (uint8_t)encoded->context_count;
    if (encoded->animation_codec == MBJ_CODEC_SCALED_TRACKS) {
        record[MBJ_MODEL_MATRIX_SHIFT_AT] = (uint8_t)encoded->matrix_shift;
    }
    field_u16(record + MBJ_MODEL_EXPONENT_AT, (uint32_t)encoded->grid.exponent);
    field_u16(record + MBJ_MODEL_JOINT_COUNT_AT,
              model->kind == MODEL_SKINNED ? model->joint_count : 0);
    field_u16(record + MBJ_MODEL_SKIN_COUNT_AT, model->skin_count);
    field_u16(record + MBJ_MODEL_CLIP_COUNT_AT, model->clip_count);
    field_u16(record + MBJ_MODEL_POINT_COUNT_AT, encoded->point_count);
    field_u16(record + MBJ_MODEL_PART_COUNT_AT, encoded->part_count);
    field_u32(record + MBJ_MODEL_VERTEX_COUNT_AT, encoded->vertex_count);
    field_u32(record + MBJ_MODEL_INDEX_COUNT_AT, encoded->index_count);
    field_u32(record + MBJ_MODEL_RUN_COUNT_AT, encoded->run_count);
    field_u32(record + MBJ_MODEL_SLOT_COUNT_AT, encoded->slot_count);
    field_u32(record + MBJ_MODEL_SIZE_AT, round_up(encoded->size / encoded->grid.unit));
    /* 0.5% is not exact in binary. */
    field_u32(record + MBJ_MODEL_TOLERANCE_AT, round_up(share * MILLION * (1 - 1e-6)));
    field_u32(record + MBJ_MODEL_GEOMETRY_AT, write_geometry(writer, encoded));
    field_u32(record + MBJ_MODEL_ANIMATION_AT, write_animation(writer, encoded));
    write_lighting_exceptions(writer, encoded, index);
    write_rest_clip(writer, model);
}
