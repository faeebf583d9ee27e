/* The file's layout, shared by the runtime and the writer. docs/format.md explains each field.
 * Not part of the public API. A name ending in _AT is a byte offset within its record. */
#ifndef MBJ_FORMAT_H
#define MBJ_FORMAT_H

#include <stdint.h>

#define MBJ_TAG(a, b, c, d)                                                                        \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

#define MBJ_MAGIC MBJ_TAG('M', 'B', 'J', 0x1A)

enum {
    MBJ_HEADER_VERSION_AT = 4,
    MBJ_HEADER_SIZE_AT = 8,
    MBJ_HEADER_CHECKSUM_AT = 12, /* CRC-32 of every byte after this field */
    MBJ_HEADER_CHUNK_COUNT_AT = 16,
    MBJ_HEADER_BYTES = 20,

    MBJ_CHUNK_OFFSET_AT = 4,
    MBJ_CHUNK_SIZE_AT = 8,
    MBJ_CHUNK_BYTES = 12,
    MBJ_CHUNK_ALIGNMENT = 4,
    MBJ_MAX_CHUNKS = 64,

    /* Zeros after the last chunk, so that a bit reader may load a whole word anywhere. */
    MBJ_TAIL_BYTES = 8
};

/* A tag that starts with a lower-case letter is optional: a reader that lacks it skips it. */
#define MBJ_TAG_OPTIONAL 0x20U

#define MBJ_CHUNK_STRINGS MBJ_TAG('S', 'T', 'R', 'S')
#define MBJ_CHUNK_MODELS MBJ_TAG('M', 'O', 'D', 'L')
#define MBJ_CHUNK_GEOMETRY MBJ_TAG('G', 'E', 'O', 'M')
#define MBJ_CHUNK_ANIMATION MBJ_TAG('A', 'N', 'I', 'M')
#define MBJ_CHUNK_MATERIALS MBJ_TAG('M', 'A', 'T', 'L')
#define MBJ_CHUNK_TEXTURES MBJ_TAG('T', 'E', 'X', 'R')
#define MBJ_CHUNK_PIXELS MBJ_TAG('P', 'I', 'X', 'L')
#define MBJ_CHUNK_SPRITES MBJ_TAG('s', 'p', 'r', 't')
#define MBJ_CHUNK_UV_CYCLES MBJ_TAG('u', 'v', 'c', 'y')

#endif
