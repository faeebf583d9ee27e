/* Reads a sample's header, and counts only frames whose bytes are there, so that decoding needs no
 * checks. Shipped levels misstate a WAV file's byte rate, PCM block size and length. */
#include "mbj_audio_format.h"
#include "mbj_private.h"

mbj_span mbj_wav_chunk(const uint8_t *data, uint32_t size, uint32_t tag) {
    mbj_span chunk = {data, 0};
    uint32_t at = MBJ_RIFF_HEADER_BYTES;
    for (int n = 0; n < MBJ_WAV_MAX_CHUNKS && at + MBJ_RIFF_CHUNK_HEADER_BYTES <= size; n++) {
        uint32_t start = at + MBJ_RIFF_CHUNK_HEADER_BYTES;
        uint32_t stated = mbj_u32(data + at + MBJ_RIFF_SIZE_AT);
        uint32_t length = stated < size - start ? stated : size - start;
        if (mbj_u32(data + at) == tag) {
            chunk.data = data + start;
            chunk.size = length;
            break;
        }
        at = start + length + (length & 1);
    }
    return chunk;
}

/* The frames in a block of that size, or in the start of one. */
static uint32_t adpcm_frames(uint32_t bytes, uint32_t channels) {
    uint32_t header = MBJ_ADPCM_HEADER_BYTES * channels;
    return bytes < header ? 0 : MBJ_ADPCM_HEADER_FRAMES + (bytes - header) * 2 / channels;
}

static void open_adpcm(mbj_audio *audio, mbj_span format, uint32_t channels, uint32_t data_bytes) {
    struct mbj_audio_state *state = &audio->private_state;
    uint32_t block_bytes = mbj_u16(format.data + MBJ_WAV_BLOCK_BYTES_AT);
    uint32_t block_frames = mbj_u16(format.data + MBJ_ADPCM_BLOCK_FRAMES_AT);
    if (block_frames == 0 || block_frames > adpcm_frames(block_bytes, channels)) {
        return;
    }
    audio->format = MBJ_AUDIO_ADPCM;
    state->block_bytes = block_bytes;
    state->block_frames = block_frames;
    state->predictors = format.data + MBJ_ADPCM_PREDICTORS_AT;
    state->predictor_count = (format.size - MBJ_ADPCM_PREDICTORS_AT) / MBJ_ADPCM_PREDICTOR_BYTES;
    uint32_t rest = adpcm_frames(data_bytes % block_bytes, channels);
    audio->frame_count =
        data_bytes / block_bytes * block_frames + (rest < block_frames ? rest : block_frames);

    /* A stated length is believed where it only trims the last block's padding. */
    mbj_span length = mbj_wav_chunk(audio->data, audio->size, MBJ_WAV_LENGTH_CHUNK);
    uint32_t stated = length.size >= sizeof(uint32_t) ? mbj_u32(length.data) : 0;
    if (stated > 0 && stated < audio->frame_count && audio->frame_count - stated < block_frames) {
        audio->frame_count = stated;
    }
}

static void open_wav(mbj_audio *audio) {
    mbj_span format = mbj_wav_chunk(audio->data, audio->size, MBJ_WAV_FORMAT_CHUNK);
    mbj_span data = mbj_wav_chunk(audio->data, audio->size, MBJ_WAV_DATA_CHUNK);
    audio->format = MBJ_AUDIO_OTHER_WAV;
    if (format.size < MBJ_WAV_FORMAT_BYTES) {
        return;
    }
    uint32_t coding = mbj_u16(format.data + MBJ_WAV_CODING_AT);
    uint32_t channels = mbj_u16(format.data + MBJ_WAV_CHANNELS_AT);
    uint32_t rate = mbj_u32(format.data + MBJ_WAV_RATE_AT);
    uint32_t bits = mbj_u16(format.data + MBJ_WAV_BITS_AT);
    if (channels == 0 || channels > MBJ_MAX_AUDIO_CHANNELS || rate == 0) {
        return;
    }
    if (coding == MBJ_WAV_ADPCM &&
        format.size >= MBJ_ADPCM_PREDICTORS_AT + MBJ_ADPCM_PREDICTOR_BYTES) {
        open_adpcm(audio, format, channels, data.size);
    }
    if (coding == MBJ_WAV_EXTENDED && format.size >= MBJ_WAV_EXTENDED_CODING_AT + 2) {
        coding = mbj_u16(format.data + MBJ_WAV_EXTENDED_CODING_AT);
    }
    if (coding == MBJ_WAV_PCM && (bits == 8 || bits == 16)) {
        audio->format = bits == 8 ? MBJ_AUDIO_PCM8 : MBJ_AUDIO_PCM16;
        audio->private_state.block_frames = MBJ_MAX_AUDIO_FRAMES; /* it is all one block */
        audio->frame_count = data.size / (channels * bits / 8);
    }
    if (audio->format != MBJ_AUDIO_OTHER_WAV) {
        audio->rate = rate;
        audio->channel_count = channels;
        audio->private_state.blocks = data.data;
    }
}

/* Every block but the last is full, so the first one's header speaks for all. */
static int open_qoa(mbj_audio *audio) {
    struct mbj_audio_state *state = &audio->private_state;
    state->blocks = audio->data + MBJ_QOA_HEADER_BYTES;
    audio->format = MBJ_AUDIO_QOA;
    audio->frame_count = mbj_big_u32(audio->data + MBJ_QOA_FRAME_COUNT_AT);
    audio->channel_count = state->blocks[0];
    audio->rate = mbj_big_u32(state->blocks) & MBJ_QOA_MAX_RATE;
    state->block_frames = MBJ_QOA_BLOCK_FRAMES;
    state->block_bytes = mbj_qoa_block_bytes(audio->channel_count, MBJ_QOA_BLOCK_FRAMES);
    uint32_t rest = audio->frame_count % MBJ_QOA_BLOCK_FRAMES;
    uint32_t bytes = audio->frame_count / MBJ_QOA_BLOCK_FRAMES * state->block_bytes +
                     (rest > 0 ? mbj_qoa_block_bytes(audio->channel_count, rest) : 0);
    return audio->channel_count > 0 && audio->channel_count <= MBJ_MAX_AUDIO_CHANNELS &&
           audio->rate > 0 && bytes <= audio->size - MBJ_QOA_HEADER_BYTES;
}

mbj_result mbj_open_audio_file(const uint8_t *data, uint32_t size, mbj_audio *audio) {
    mbj_clear(audio, sizeof *audio);
    if (size == 0) {
        return MBJ_ERROR_NOT_FOUND;
    }
    audio->data = data;
    audio->size = size;
    uint32_t magic = size >= MBJ_QOA_HEADER_BYTES + MBJ_QOA_BLOCK_HEADER_BYTES ? mbj_u32(data) : 0;
    int is_valid = 1;
    if (mbj_is_wav(data, size)) {
        open_wav(audio);
    } else if (magic == MBJ_OGG_MAGIC) {
        audio->format = MBJ_AUDIO_OPUS;
    } else {
        is_valid = magic == MBJ_QOA_MAGIC && open_qoa(audio);
    }
    if (!is_valid || audio->frame_count > MBJ_MAX_AUDIO_FRAMES) {
        mbj_clear(audio, sizeof *audio);
        return MBJ_ERROR_DAMAGED;
    }
    return MBJ_OK;
}

mbj_result mbj_open_audio(const mbj_level *level, int index, mbj_audio *audio) {
    uint32_t size;
    const uint8_t *data = mbj_stored_sample(level, index, &size);
    return mbj_open_audio_file(data, size, audio);
}
