/* One ETC1 block: 4x4 RGB texels, row by row, in 8 bytes. */
#ifndef TEXTURE_ETC_BLOCK_H
#define TEXTURE_ETC_BLOCK_H

#include <stdint.h>

enum { ETC_BLOCK_BYTES = 8, ETC_RGB_BYTES = 4 * 4 * 3 };

void etc_encode_block(const uint8_t rgb[ETC_RGB_BYTES], uint8_t block[ETC_BLOCK_BYTES]);
void etc_decode_block(const uint8_t block[ETC_BLOCK_BYTES], uint8_t rgb[ETC_RGB_BYTES]);

#endif
