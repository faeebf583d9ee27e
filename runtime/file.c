/* The container: header, chunk table and strings. */
#include "mbj_private.h"

static const uint8_t *chunk_entry(const uint8_t *data, uint32_t index) {
    return data + MBJ_HEADER_BYTES + index * MBJ_CHUNK_BYTES;
}

mbj_span mbj_chunk(const mbj_file *file, uint32_t tag) {
    static const uint8_t nothing[MBJ_TAIL_BYTES] = {0};
    mbj_span span = {nothing, 0};
    uint32_t count = file->data ? mbj_u32(file->data + MBJ_HEADER_CHUNK_COUNT_AT) : 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *entry = chunk_entry(file->data, i);
        if (mbj_u32(entry) == tag) {
            span.data = file->data + mbj_u32(entry + MBJ_CHUNK_OFFSET_AT);
            span.size = mbj_u32(entry + MBJ_CHUNK_SIZE_AT);
            break;
        }
    }
    return span;
}

int mbj_record_count(const mbj_file *file, uint32_t tag, uint32_t record_bytes) {
    return (int)(mbj_chunk(file, tag).size / record_bytes);
}

const uint8_t *mbj_record(const mbj_file *file, uint32_t tag, uint32_t record_bytes, int index) {
    mbj_span chunk = mbj_chunk(file, tag);
    uint32_t at = (uint32_t)index;
    return at < chunk.size / record_bytes ? chunk.data + at * record_bytes : NULL;
}

const char *mbj_string(const mbj_file *file, uint32_t offset) {
    mbj_span strings = mbj_chunk(file, MBJ_CHUNK_STRINGS);
    return offset < strings.size ? (const char *)strings.data + offset : "";
}

int mbj_same_text(const char *a, const char *b) {
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return *a == *b;
}

static int may_be_read(uint32_t tag) {
    static const uint32_t known[] = {MBJ_CHUNK_STRINGS,   MBJ_CHUNK_MODELS,    MBJ_CHUNK_GEOMETRY,
                                     MBJ_CHUNK_ANIMATION, MBJ_CHUNK_MATERIALS, MBJ_CHUNK_TEXTURES,
                                     MBJ_CHUNK_PIXELS};
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        if (tag == known[i]) {
            return 1;
        }
    }
    return (tag & MBJ_TAG_OPTIONAL) != 0;
}

static mbj_result check_chunks(const uint8_t *data, uint32_t size) {
    uint32_t count = mbj_u32(data + MBJ_HEADER_CHUNK_COUNT_AT);
    if (count > MBJ_MAX_CHUNKS || size > INT32_MAX ||
        size < MBJ_HEADER_BYTES + count * MBJ_CHUNK_BYTES + MBJ_TAIL_BYTES) {
        return MBJ_ERROR_DAMAGED;
    }
    uint32_t end = size - MBJ_TAIL_BYTES;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *entry = chunk_entry(data, i);
        uint32_t offset = mbj_u32(entry + MBJ_CHUNK_OFFSET_AT);
        uint32_t length = mbj_u32(entry + MBJ_CHUNK_SIZE_AT);
        if (offset > end || length > end - offset) {
            return MBJ_ERROR_DAMAGED;
        }
        if (mbj_u32(entry) == MBJ_CHUNK_STRINGS && length > 0 && data[offset + length - 1] != 0) {
            return MBJ_ERROR_DAMAGED;
        }
        if (!may_be_read(mbj_u32(entry))) {
            return MBJ_ERROR_NEWER;
        }
    }
    return MBJ_OK;
}

mbj_result mbj_open(mbj_file *file, const void *data, size_t size) {
    const uint8_t *bytes = (const uint8_t *)data;
    mbj_clear(file, sizeof *file);
    if (!bytes || size < MBJ_HEADER_VERSION_AT || mbj_u32(bytes) != MBJ_MAGIC) {
        return MBJ_ERROR_NOT_MBJ;
    }
    if (size < MBJ_HEADER_BYTES) {
        return MBJ_ERROR_TRUNCATED;
    }
    uint32_t version = mbj_u32(bytes + MBJ_HEADER_VERSION_AT);
    uint32_t stated_size = mbj_u32(bytes + MBJ_HEADER_SIZE_AT);
    if (version == 0 || version > MBJ_FORMAT_VERSION) {
        return version ? MBJ_ERROR_NEWER : MBJ_ERROR_DAMAGED;
    }
    mbj_result result = stated_size > size ? MBJ_ERROR_TRUNCATED : check_chunks(bytes, stated_size);
    if (result == MBJ_OK) {
        file->data = bytes;
        file->size = stated_size;
        file->version = version;
        file->model_count = mbj_record_count(file, MBJ_CHUNK_MODELS, MBJ_MODEL_BYTES);
        file->material_count = mbj_record_count(file, MBJ_CHUNK_MATERIALS, MBJ_MATERIAL_BYTES);
        file->texture_count = mbj_record_count(file, MBJ_CHUNK_TEXTURES, MBJ_TEXTURE_BYTES);
        file->sprite_count = mbj_record_count(file, MBJ_CHUNK_SPRITES, MBJ_SPRITE_BYTES);
    }
    return result;
}
