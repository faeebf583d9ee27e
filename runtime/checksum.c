/* CRC-32 as zlib has it, a bit at a time: the smallest code, for a check that is run once. */
#include "mbj_bytes.h"

#define CRC_POLYNOMIAL 0xEDB88320U

uint32_t mbj_checksum(const uint8_t *data, uint32_t size) {
    uint32_t crc = UINT32_MAX;
    for (uint32_t at = MBJ_HEADER_CHUNK_COUNT_AT; at < size; at++) {
        crc ^= data[at];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (CRC_POLYNOMIAL & (0U - (crc & 1)));
        }
    }
    return ~crc;
}

mbj_result mbj_check(const mbj_file *file) {
    if (!file->data) {
        return MBJ_ERROR_NOT_MBJ;
    }
    uint32_t stored = mbj_u32(file->data + MBJ_HEADER_CHECKSUM_AT);
    return mbj_checksum(file->data, file->size) == stored ? MBJ_OK : MBJ_ERROR_DAMAGED;
}
