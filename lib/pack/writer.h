/* Collects chunks and strings, and lays them out as an MBJ file. */
#ifndef PACK_WRITER_H
#define PACK_WRITER_H

#include "base/buffer.h"
#include "base/intern.h"
#include "mbj_format.h"

typedef struct {
    uint32_t tag;
    Buffer content;
    Interner blobs; /* each valued with its offset */
} WriterChunk;

/* Start with `Writer writer = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    WriterChunk chunks[MBJ_MAX_CHUNKS];
    uint32_t chunk_count;
    uint32_t version; /* set it with writer_require() */
} Writer;

/* The chunk with this tag, to append to. A chunk that stays empty is left out of the file. */
Buffer *writer_chunk(Writer *writer, uint32_t tag);

/* Appends a record of zeros to a chunk. It is valid until the next append to that chunk. */
uint8_t *writer_record(Writer *writer, uint32_t tag, size_t record_bytes);

/* These set a field of a record, found by its _AT constant. */
void field_u16(uint8_t *field, uint32_t value);
void field_u32(uint8_t *field, uint32_t value);

/* Appends bytes to a chunk, unless the same were put there before, and returns their offset. */
uint32_t writer_share(Writer *writer, uint32_t tag, Bytes blob);

/* The offset of a string in the string chunk. */
uint32_t writer_string(Writer *writer, const char *text);

/* Notes that the file uses something of this format version. */
void writer_require(Writer *writer, uint32_t version);

Bytes writer_finish(Writer *writer, Arena *arena);

#endif
