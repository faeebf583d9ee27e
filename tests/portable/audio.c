/* Decodes sounds in pieces. No sample level holds ADPCM, so that is made of random bytes. */
#include "hash.h"

#include "mbj_audio_format.h"

enum { PIECE_FRAMES = 33, ADPCM_DATA_BYTES = 512 };

void hash_audio(Hasher *hasher, mbj_audio *audio) {
    int16_t pcm[2 * PIECE_FRAMES];
    hash_value(hasher, audio->rate);
    while (audio->position < audio->frame_count) {
        uint32_t count = mbj_decode_audio(audio, pcm, PIECE_FRAMES) * audio->channel_count;
        for (uint32_t i = 0; i < count; i++) {
            hash_value(hasher, pcm[i]);
        }
    }
}

void hash_random_adpcm(Hasher *hasher) {
    /* Stereo, in blocks of 32 bytes and 20 frames, with the one predictor 460, -208. */
    static const char header[] = "RIFF\0\0\0\0WAVEfmt \x1A\0\0\0\2\0\2\0\x22\x56\0\0\0\0\0\0"
                                 "\x20\0\4\0\x08\0\x14\0\1\0\xCC\1\x30\xFF"
                                 "data\0\2\0\0";
    uint8_t file[sizeof header - 1 + ADPCM_DATA_BYTES];
    for (size_t i = 0; i < sizeof file; i++) {
        file[i] = (uint8_t)(i < sizeof header - 1 ? header[i] : pick(hasher, 0, UINT8_MAX));
    }
    mbj_audio audio;
    mbj_open_audio_file(file, sizeof file, &audio);
    hasher->failed |= audio.format != MBJ_AUDIO_ADPCM;
    hash_audio(hasher, &audio);
}
