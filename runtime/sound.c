/* Sounds by their number in the level, and their samples in place. */
#include "mbj_audio_format.h"
#include "mbj_level_format.h"

mbj_result mbj_get_sound(const mbj_level *level, int index, mbj_sound *sound) {
    int32_t row;
    mbj_read_row(level, index, &row, MBJ_TABLE_SOUND_MAP);
    return mbj_read_row(level, (int)row, sound, MBJ_TABLE_SOUNDS);
}

const uint8_t *mbj_stored_sample(const mbj_level *level, int index, uint32_t *size) {
    mbj_range bytes;
    mbj_read_row(level, index, &bytes, MBJ_TABLE_SAMPLES);
    *size = bytes.count;
    return bytes.count > 0 ? level->private_tables[MBJ_LIST_WAVE_BYTES].data + bytes.first : NULL;
}

const uint8_t *mbj_get_wav(const mbj_level *level, int index, uint32_t *size) {
    const uint8_t *data = mbj_stored_sample(level, index, size);
    if (!mbj_is_wav(data, *size)) {
        *size = 0;
        return NULL;
    }
    return data;
}
