/* astcenc, whose header is C++, for C. Each function returns NULL, or what went wrong. */
#ifndef TEXTURE_ASTC_LIBRARY_H
#define TEXTURE_ASTC_LIBRARY_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint32_t width, height;
    uint8_t *rgba;
    uint8_t *blocks;
    size_t size; /* of the blocks, in bytes */
} AstcMip;

const char *astc_library_encode(uint32_t block_side, const AstcMip *mips, size_t count);
/* Only reads `mip->blocks`. */
const char *astc_library_decode(uint32_t block_side, const AstcMip *mip);

#ifdef __cplusplus
}
#endif

#endif
