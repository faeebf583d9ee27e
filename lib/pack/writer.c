#include "pack/writer.h"

#include "mbj.h"
#include "mbj_bytes.h"

#include <assert.h>
#include <string.h>

static WriterChunk *find_chunk(Writer *writer, uint32_t tag) {
    for (uint32_t i = 0; i < writer->chunk_count; i++) {
        if (writer->chunks[i].tag == tag) {
            return &writer->chunks[i];
        }
    }
    assert(writer->chunk_count < MBJ_MAX_CHUNKS);
    WriterChunk *chunk = &writer->chunks[writer->chunk_count++];
    *chunk = (WriterChunk){tag, {.arena = writer->arena}, {.arena = writer->arena}};
    return chunk;
}

Buffer *writer_chunk(Writer *writer, uint32_t tag) {
    return &find_chunk(writer, tag)->content;
}

uint8_t *writer_record(Writer *writer, uint32_t tag, size_t record_bytes) {
    return buffer_grow(writer_chunk(writer, tag), record_bytes);
}

void field_u16(uint8_t *field, uint32_t value) {
    field[0] = (uint8_t)value;
    field[1] = (uint8_t)(value >> 8);
}

void field_u32(uint8_t *field, uint32_t value) {
    field_u16(field, value);
    field_u16(field + 2, value >> 16);
}

uint32_t writer_share(Writer *writer, uint32_t tag, Bytes blob) {
    WriterChunk *chunk = find_chunk(writer, tag);
    bool is_new;
    uint32_t number = intern(&chunk->blobs, blob.data, blob.size, &is_new);
    if (is_new) {
        chunk->blobs.entries[number].value = (uint32_t)chunk->content.size;
        buffer_put(&chunk->content, blob.data, blob.size);
    }
    return chunk->blobs.entries[number].value;
}

uint32_t writer_string(Writer *writer, const char *text) {
    return writer_share(writer, MBJ_CHUNK_STRINGS,
                        (Bytes){(const uint8_t *)text, strlen(text) + 1});
}

void writer_require(Writer *writer, uint32_t version) {
    writer->version = version > writer->version ? version : writer->version;
}

Bytes writer_finish(Writer *writer, Arena *arena) {
    writer_require(writer, MBJ_FORMAT_FIRST);
    const WriterChunk *kept[MBJ_MAX_CHUNKS];
    uint32_t count = 0;
    size_t room = MBJ_HEADER_BYTES + MBJ_TAIL_BYTES;
    for (uint32_t i = 0; i < writer->chunk_count; i++) {
        if (writer->chunks[i].content.size > 0) {
            kept[count++] = &writer->chunks[i];
            room += MBJ_CHUNK_BYTES + writer->chunks[i].content.size + MBJ_CHUNK_ALIGNMENT;
        }
    }

    Buffer file = {.arena = arena, .data = arena_alloc(arena, room, 1), .capacity = room};
    buffer_grow(&file, MBJ_HEADER_BYTES + count * MBJ_CHUNK_BYTES);
    for (uint32_t i = 0; i < count; i++) {
        size_t entry = MBJ_HEADER_BYTES + i * MBJ_CHUNK_BYTES;
        buffer_patch_u32(&file, entry, kept[i]->tag);
        buffer_patch_u32(&file, entry + MBJ_CHUNK_OFFSET_AT, (uint32_t)file.size);
        buffer_patch_u32(&file, entry + MBJ_CHUNK_SIZE_AT, (uint32_t)kept[i]->content.size);
        buffer_put(&file, kept[i]->content.data, kept[i]->content.size);
        buffer_align(&file, MBJ_CHUNK_ALIGNMENT);
    }
    buffer_grow(&file, MBJ_TAIL_BYTES);

    buffer_patch_u32(&file, 0, MBJ_MAGIC);
    buffer_patch_u32(&file, MBJ_HEADER_VERSION_AT, writer->version);
    buffer_patch_u32(&file, MBJ_HEADER_SIZE_AT, (uint32_t)file.size);
    buffer_patch_u32(&file, MBJ_HEADER_CHUNK_COUNT_AT, count);
    buffer_patch_u32(&file, MBJ_HEADER_CHECKSUM_AT, mbj_checksum(file.data, (uint32_t)file.size));
    return buffer_bytes(&file);
}
