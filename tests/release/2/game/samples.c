/* A level's sound samples. Every coding that the runtime decodes gives exact values. */
#include "game.h"

enum { PIECE_FRAMES = 37 };

static uint32_t crc_of_pcm(mbj_audio audio) {
    size_t count = (size_t)audio.frame_count * audio.channel_count;
    int16_t *pcm = allocate((count + 2 * (size_t)PIECE_FRAMES) * sizeof *pcm);
    while (mbj_decode_audio(&audio, pcm + (size_t)audio.position * audio.channel_count,
                            PIECE_FRAMES) > 0) {
        REQUIRE(audio.position <= audio.frame_count);
    }
    REQUIRE(audio.position == audio.frame_count);
    return crc_of_shorts((const uint16_t *)pcm, count);
}

void state_samples(const mbj_level *level) {
    for (int i = 0; i < level->wav_count; i++) {
        mbj_audio audio;
        mbj_result result = mbj_open_audio(level, i, &audio);
        if (result == MBJ_ERROR_NOT_FOUND) {
            continue;
        }
        REQUIRE(result == MBJ_OK && audio.position == 0);
        mbj_audio_format format = audio.format;
        fact("audio %d format %d bytes %u crc %08x", i, (int)format, audio.size,
             crc_of_bytes(audio.data, audio.size));
        fact(" rate %u channels %u frames %u pcm %08x", audio.rate, audio.channel_count,
             audio.frame_count, crc_of_pcm(audio));
    }
}
