/* A model's record, and the memory that it expands into. */
#include "mbj_private.h"

static const uint8_t *model_record(const mbj_file *file, int index) {
    return mbj_record(file, MBJ_CHUNK_MODELS, MBJ_MODEL_BYTES, index);
}

const char *mbj_model_name(const mbj_file *file, int index) {
    const uint8_t *record = model_record(file, index);
    return record ? mbj_string(file, mbj_u32(record + MBJ_MODEL_NAME_AT)) : "";
}

int mbj_find_model(const mbj_file *file, const char *name) {
    for (int index = 0; index < file->model_count; index++) {
        if (mbj_same_text(mbj_model_name(file, index), name)) {
            return index;
        }
    }
    return MBJ_NONE;
}

static int counts_agree(const mbj_loaded *loaded) {
    const mbj_model *model = &loaded->model;
    uint32_t counts =
        model->vertex_count | model->index_count | loaded->run_count | loaded->slot_count;
    int most_joints = MBJ_ALL_KINDS && model->kind == MBJ_SKINNED ? MBJ_MAX_JOINTS : 0;
    if (counts >> MBJ_MAX_ELEMENTS_LOG2 || model->joint_count > most_joints) {
        return 0;
    }
    /* Decoding borrows a pose's positions for its points. */
    return loaded->point_count <= model->vertex_count && model->lod_count >= 1 &&
           model->lod_count <= MBJ_MAX_LODS && loaded->rest.shift <= MBJ_MAX_SHIFT &&
           (!MBJ_ALL_KINDS || model->matrix_shift <= MBJ_MAX_MATRIX_SHIFT) &&
           loaded->vertex_codec.context_count <= MBJ_MAX_CONTEXTS &&
           model->exponent >= -MBJ_MAX_EXPONENT && model->exponent <= MBJ_MAX_EXPONENT &&
           (!MBJ_ALL_KINDS || !loaded->has_patches ||
            (model->kind != MBJ_VERTEX_ANIMATED && loaded->point_count == 0));
}

static mbj_result read_record(const uint8_t *record, mbj_loaded *loaded) {
    if (!record) {
        return MBJ_ERROR_NOT_FOUND;
    }
    mbj_model *model = &loaded->model;
    loaded->normal_mode = record[MBJ_MODEL_NORMALS_AT];
    loaded->flags = record[MBJ_MODEL_FLAGS_AT];
    uint32_t codec = record[MBJ_MODEL_ANIMATION_CODEC_AT];
    uint32_t geometry_codec = record[MBJ_MODEL_GEOMETRY_CODEC_AT];
    int is_skinned = record[MBJ_MODEL_KIND_AT] == MBJ_SKINNED;
    if (record[MBJ_MODEL_KIND_AT] > MBJ_SKINNED || loaded->normal_mode > MBJ_NORMALS_DERIVE ||
        loaded->flags > MBJ_KNOWN_FLAGS || geometry_codec > MBJ_CODEC_PATCHES ||
        codec > (is_skinned ? MBJ_CODEC_SCALED_TRACKS : MBJ_CODEC_FIRST)) {
        return MBJ_ERROR_NEWER;
    }
    if (!MBJ_ALL_KINDS && (record[MBJ_MODEL_KIND_AT] != MBJ_VERTEX_ANIMATED ||
                           loaded->normal_mode == MBJ_NORMALS_TABLE || loaded->flags != 0)) {
        return MBJ_ERROR_LEFT_OUT;
    }
    model->kind = (mbj_kind)record[MBJ_MODEL_KIND_AT];
    model->has_normals = loaded->normal_mode != MBJ_NORMALS_NONE;
    model->lod_count = record[MBJ_MODEL_LOD_COUNT_AT];
    model->exponent = mbj_i16(record + MBJ_MODEL_EXPONENT_AT);
    model->joint_count = (int)mbj_u16(record + MBJ_MODEL_JOINT_COUNT_AT);
    model->palette_count = model->joint_count + 1;
    model->skin_count = (int)mbj_u16(record + MBJ_MODEL_SKIN_COUNT_AT);
    model->clip_count = (int)mbj_u16(record + MBJ_MODEL_CLIP_COUNT_AT);
    model->part_count = (int)mbj_u16(record + MBJ_MODEL_PART_COUNT_AT);
    model->vertex_count = mbj_u32(record + MBJ_MODEL_VERTEX_COUNT_AT);
    model->index_count = mbj_u32(record + MBJ_MODEL_INDEX_COUNT_AT);
    model->size = mbj_u32(record + MBJ_MODEL_SIZE_AT);
    model->tolerance = mbj_u32(record + MBJ_MODEL_TOLERANCE_AT);
    loaded->rest.shift = record[MBJ_MODEL_SHIFT_AT];
    loaded->vertex_codec.context_count = record[MBJ_MODEL_CONTEXT_COUNT_AT];
    if (MBJ_ALL_KINDS) {
        loaded->animation_codec = codec;
        loaded->has_patches = geometry_codec == MBJ_CODEC_PATCHES;
        model->has_scale = codec == MBJ_CODEC_SCALED_TRACKS;
        model->matrix_shift = model->has_scale ? record[MBJ_MODEL_MATRIX_SHIFT_AT] : 0;
    }
    loaded->point_count = mbj_u16(record + MBJ_MODEL_POINT_COUNT_AT);
    loaded->run_count = mbj_u32(record + MBJ_MODEL_RUN_COUNT_AT);
    loaded->slot_count = mbj_u32(record + MBJ_MODEL_SLOT_COUNT_AT);
    return counts_agree(loaded) ? MBJ_OK : MBJ_ERROR_DAMAGED;
}

#define TAKE(Type, count) ((Type *)mbj_take(layout, (size_t)(count) * sizeof(Type)))

/* With counts_agree(), the sum stays below 2^31. */
static void lay_out(mbj_layout *layout, mbj_loaded *loaded) {
    mbj_model *model = &loaded->model;
    uint32_t vertices = model->vertex_count;
    mbj_take(layout, sizeof *loaded);
    model->parts = TAKE(mbj_part, model->part_count);
    model->lods = TAKE(mbj_lod, model->lod_count);
    model->indices = TAKE(uint16_t, model->index_count);
    model->uvs = TAKE(uint16_t, 2 * vertices);
    if (MBJ_ALL_KINDS) {
        uint32_t lanes = (vertices + MBJ_SPARE_VERTICES) * MBJ_LANES;
        model->colors = TAKE(uint8_t, loaded->flags & MBJ_HAS_COLORS ? lanes : 0);
        model->weights = TAKE(int16_t, loaded->flags & MBJ_HAS_WEIGHTS ? lanes : 0);
        loaded->uv_cycles = TAKE(uint16_t, loaded->flags & MBJ_HAS_UV_CYCLES ? vertices : 0);
        loaded->slots = TAKE(uint16_t, loaded->slot_count);
        loaded->joints = TAKE(mbj_joint, model->joint_count);
    }
    loaded->ranges = TAKE(mbj_range, model->part_count * model->lod_count);
    loaded->runs = TAKE(mbj_run, loaded->run_count);
    loaded->skins = TAKE(mbj_skin_entry, model->skin_count);
    loaded->points = TAKE(uint16_t, loaded->point_count ? vertices + MBJ_SPARE_VERTICES : 0);
    if (mbj_has_keys(model)) {
        loaded->vertex_codec.predictors = TAKE(mbj_predictor, loaded->point_count);
        loaded->vertex_codec.states =
            TAKE(mbj_state, loaded->vertex_codec.context_count * MBJ_STATE_COUNT);
        loaded->vertex_codec.near_residuals = TAKE(int16_t, MBJ_NEAR_VALUES);
    } else {
        mbj_lay_out_pose(layout, model, &loaded->rest);
        model->rest = &loaded->rest;
        loaded->joint_boxes = TAKE(mbj_joint_box, model->palette_count);
        loaded->normal_sums = TAKE(int16_t, MBJ_LANES * loaded->point_count);
    }
}

static mbj_result measure_model(const uint8_t *record, size_t *bytes) {
    mbj_loaded loaded;
    mbj_layout layout = {NULL, 0};
    mbj_result result = read_record(record, &loaded);
    if (result == MBJ_OK) {
        lay_out(&layout, &loaded);
    }
    *bytes = layout.used;
    return result;
}

size_t mbj_model_bytes(const mbj_file *file, int index) {
    size_t bytes;
    measure_model(model_record(file, index), &bytes);
    return bytes;
}

static int load_animation(mbj_loaded *loaded, uint32_t offset) {
    uint32_t clip_bytes = (uint32_t)loaded->model.clip_count * MBJ_CLIP_BYTES;
    loaded->animation = mbj_chunk(&loaded->file, MBJ_CHUNK_ANIMATION);
    if (offset > loaded->animation.size || clip_bytes > loaded->animation.size - offset) {
        return 0;
    }
    loaded->clips = loaded->animation.data + offset;
    return !mbj_has_keys(&loaded->model) ||
           mbj_load_vertex_codec(&loaded->vertex_codec, loaded, offset + clip_bytes);
}

/* A binary search. */
static int lists_part(mbj_span exceptions, uint32_t model, uint32_t part) {
    uint32_t first = 0;
    uint32_t end = exceptions.size / MBJ_EXCEPTION_BYTES;
    while (first < end) {
        uint32_t middle = (first + end) / 2;
        const uint8_t *record = exceptions.data + middle * MBJ_EXCEPTION_BYTES;
        uint32_t its_model = mbj_u32(record + MBJ_EXCEPTION_MODEL_AT);
        uint32_t its_part = mbj_u32(record + MBJ_EXCEPTION_PART_AT);
        if (its_model == model && its_part == part) {
            return 1;
        }
        if (its_model < model || (its_model == model && its_part < part)) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return 0;
}

static void mark_unlit_parts(mbj_loaded *loaded, int index) {
    mbj_span exceptions = mbj_chunk(&loaded->file, MBJ_CHUNK_LIGHTING_EXCEPTIONS);
    mbj_part *parts = MBJ_WRITABLE(mbj_part, loaded->model.parts);
    int by_default = mbj_is_unlit_by_default(loaded->flags, loaded->normal_mode);
    for (int p = 0; p < loaded->model.part_count; p++) {
        parts[p].is_unlit = by_default != lists_part(exceptions, (uint32_t)index, (uint32_t)p);
    }
}

mbj_result mbj_load_model(const mbj_file *file, int index, void *memory, size_t bytes,
                          const mbj_model **model) {
    const uint8_t *record = model_record(file, index);
    mbj_layout layout;
    size_t needed;
    *model = NULL;
    mbj_result result = measure_model(record, &needed);
    if (result != MBJ_OK) {
        return result;
    }
    if (!mbj_claim(&layout, memory, bytes, needed)) {
        return MBJ_ERROR_MEMORY;
    }
    mbj_loaded *loaded = (mbj_loaded *)memory;
    read_record(record, loaded);
    lay_out(&layout, loaded);
    loaded->file = *file;
    loaded->model.name = mbj_model_name(file, index);
    if (!mbj_load_geometry(loaded, mbj_u32(record + MBJ_MODEL_GEOMETRY_AT)) ||
        !load_animation(loaded, mbj_u32(record + MBJ_MODEL_ANIMATION_AT))) {
        return MBJ_ERROR_DAMAGED;
    }
    if (MBJ_ALL_KINDS) {
        mark_unlit_parts(loaded, index);
        if (loaded->has_patches) {
            return MBJ_ERROR_PACKED; /* mbj_unpack_model() goes on from here */
        }
        mbj_find_unused_joints(loaded);
    }
    *model = &loaded->model;
    return MBJ_OK;
}
