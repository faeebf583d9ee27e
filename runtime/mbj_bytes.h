/* Bounded access to a file's chunks and records. Not part of the public API. */
#ifndef MBJ_BYTES_H
#define MBJ_BYTES_H

#include "mbj.h"
#include "mbj_compiler.h"
#include "mbj_format.h"

MBJ_BEGIN_PRIVATE

/* Bytes within the file. At least MBJ_TAIL_BYTES readable bytes follow them. */
typedef struct mbj_span {
    const uint8_t *data;
    uint32_t size;
} mbj_span;

#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define MBJ_COPIES_WORDS 1
#else
#define MBJ_COPIES_WORDS 0
#endif

/* Compilers turn each of these into one load where the CPU allows it. */
static inline uint32_t mbj_u16(const uint8_t *at) {
    return (uint32_t)at[0] | (uint32_t)at[1] << 8;
}

static inline uint32_t mbj_u32(const uint8_t *at) {
#if MBJ_COPIES_WORDS
    uint32_t value; /* at -Os, GCC finds the load too late to inline the other form */
    __builtin_memcpy(&value, at, sizeof value);
    return value;
#else
    return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
#endif
}

static inline uint64_t mbj_u64(const uint8_t *at) {
#if MBJ_COPIES_WORDS
    uint64_t value;
    __builtin_memcpy(&value, at, sizeof value);
    return value;
#else
    return mbj_u32(at) | (uint64_t)mbj_u32(at + 4) << 32;
#endif
}

static inline int32_t mbj_i16(const uint8_t *at) {
    return (int16_t)mbj_u16(at);
}

static inline int32_t mbj_i32(const uint8_t *at) {
    return (int32_t)mbj_u32(at);
}

/* Empty if the file lacks the chunk. */
mbj_span mbj_chunk(const mbj_file *file, uint32_t tag);

/* Record `index` of a chunk that is an array of them, or NULL. */
const uint8_t *mbj_record(const mbj_file *file, uint32_t tag, uint32_t record_bytes, int index);

/* The string at an offset in the string chunk, or "". */
const char *mbj_string(const mbj_file *file, uint32_t offset);

/* What a whole file's checksum field should hold. */
uint32_t mbj_checksum(const uint8_t *data, uint32_t size);

/* How many whole records such a chunk holds. */
int mbj_record_count(const mbj_file *file, uint32_t tag, uint32_t record_bytes);

int mbj_same_text(const char *a, const char *b);

/* Rounds down, and gives 0 for a divisor of 0. Use it instead of a 64-bit `/` or `%`, which
 * on 32-bit CPUs would link a helper several times its size. */
uint64_t mbj_divide(uint64_t dividend, uint32_t divisor);

MBJ_END_PRIVATE

#endif
