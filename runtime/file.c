/* The container: header, chunk table, strings and checksum. */
#include "mbj_bytes.h"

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
