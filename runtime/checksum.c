/* CRC-32 as zlib has it. It takes four bits at a time from a table. */
#include "mbj_bytes.h"

#define ONE_BIT(crc) ((crc) >> 1 ^ (0xEDB88320U & (0U - ((crc)&1))))
#define FOUR_BITS(crc) ONE_BIT(ONE_BIT(ONE_BIT(ONE_BIT(crc))))

static uint32_t shift_out_byte(uint32_t crc) {
    static const uint32_t steps[16] = {
        FOUR_BITS(0U),  FOUR_BITS(1U),  FOUR_BITS(2U),  FOUR_BITS(3U),
        FOUR_BITS(4U),  FOUR_BITS(5U),  FOUR_BITS(6U),  FOUR_BITS(7U),
        FOUR_BITS(8U),  FOUR_BITS(9U),  FOUR_BITS(10U), FOUR_BITS(11U),
        FOUR_BITS(12U), FOUR_BITS(13U), FOUR_BITS(14U), FOUR_BITS(15U)};
    crc = crc >> 4 ^ steps[crc & 15];
    return crc >> 4 ^ steps[crc & 15];
}

uint32_t mbj_checksum(const uint8_t *data, uint32_t size) {
    uint32_t crc = UINT32_MAX;
    for (uint32_t at = MBJ_HEADER_CHUNK_COUNT_AT; at < size; at++) {
        crc = shift_out_byte(crc ^ data[at]);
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
