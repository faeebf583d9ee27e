/* A view of bytes that something else owns. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

static inline bool bytes_start_with(Bytes bytes, const char *signature) {
    size_t length = strlen(signature);
    return bytes.size >= length && memcmp(bytes.data, signature, length) == 0;
}

#endif
