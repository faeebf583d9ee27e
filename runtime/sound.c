/* Sounds by their number in the level, and their samples in place. */
#include "mbj_level_format.h"

mbj_result mbj_get_sound(const mbj_level *level, int index, mbj_sound *sound) {
    int32_t row;
    mbj_read_row(level, MBJ_TABLE_SOUND_MAP, index, &row, sizeof row);
    return mbj_read_row(level, MBJ_TABLE_SOUNDS, (int)row, sound, sizeof *sound);
}

const uint8_t *mbj_get_sample(const mbj_level *level, int index, uint32_t *size) {
    mbj_range bytes;
    mbj_read_row(level, MBJ_TABLE_SAMPLES, index, &bytes, sizeof bytes);
    *size = bytes.count;
    return bytes.count > 0 ? level->private_tables[MBJ_LIST_WAVE_BYTES].data + bytes.first : NULL;
}
