/* From a stored sample to 16-bit PCM, and from that to a WAV file. */
#include "sound/codec.h"

#include "mbj_audio_format.h"

mbj_audio audio_of(Bytes sample) {
    mbj_audio audio;
    mbj_open_audio_file(sample.data, (uint32_t)sample.size, &audio);
    return audio;
}

Pcm pcm_decode(Arena *arena, mbj_audio audio) {
    int16_t *values = ARENA_NEW(arena, int16_t, (size_t)audio.frame_count * audio.channel_count);
    mbj_decode_audio(&audio, values, audio.frame_count);
    return (Pcm){values, audio.frame_count, audio.channel_count, audio.rate};
}

Bytes pcm_to_wav(Arena *arena, const Pcm *pcm) {
    uint32_t frame_bytes = pcm->channel_count * (uint32_t)sizeof(int16_t);
    Buffer file = {.arena = arena};
    buffer_u32(&file, MBJ_RIFF_MAGIC);
    buffer_u32(&file, 0);
    buffer_u32(&file, MBJ_RIFF_WAVE);
    buffer_u32(&file, MBJ_WAV_FORMAT_CHUNK);
    buffer_u32(&file, MBJ_WAV_FORMAT_BYTES);
    buffer_u16(&file, MBJ_WAV_PCM);
    buffer_u16(&file, pcm->channel_count);
    buffer_u32(&file, pcm->rate);
    buffer_u32(&file, pcm->rate * frame_bytes);
    buffer_u16(&file, frame_bytes);
    buffer_u16(&file, 16); /* bits to a value */
    buffer_u32(&file, MBJ_WAV_DATA_CHUNK);
    buffer_u32(&file, pcm->frame_count * frame_bytes);
    for (size_t i = 0; i < (size_t)pcm->frame_count * pcm->channel_count; i++) {
        buffer_i16(&file, pcm->values[i]);
    }
    buffer_patch_u32(&file, MBJ_RIFF_SIZE_AT, (uint32_t)file.size - MBJ_RIFF_CHUNK_HEADER_BYTES);
    return buffer_bytes(&file);
}
