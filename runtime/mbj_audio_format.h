/* The layouts of WAV and QOA files, and QOA's arithmetic, shared by the runtime and the encoder.
 * Not part of the public API. */
#ifndef MBJ_AUDIO_FORMAT_H
#define MBJ_AUDIO_FORMAT_H

#include "mbj_bits.h"

MBJ_BEGIN_PRIVATE

#define MBJ_RIFF_MAGIC MBJ_TAG('R', 'I', 'F', 'F')
#define MBJ_RIFF_WAVE MBJ_TAG('W', 'A', 'V', 'E')
#define MBJ_WAV_FORMAT_CHUNK MBJ_TAG('f', 'm', 't', ' ')
#define MBJ_WAV_LENGTH_CHUNK MBJ_TAG('f', 'a', 'c', 't')
#define MBJ_WAV_DATA_CHUNK MBJ_TAG('d', 'a', 't', 'a')
#define MBJ_QOA_MAGIC MBJ_TAG('q', 'o', 'a', 'f')
#define MBJ_OGG_MAGIC MBJ_TAG('O', 'g', 'g', 'S')

enum { MBJ_MAX_AUDIO_CHANNELS = 2, MBJ_MAX_AUDIO_FRAMES = 1 << 28 };

enum {
    MBJ_RIFF_SIZE_AT = 4, /* of the file and of a chunk alike */
    MBJ_RIFF_KIND_AT = 8,
    MBJ_RIFF_HEADER_BYTES = 12,
    MBJ_RIFF_CHUNK_HEADER_BYTES = 8,
    MBJ_WAV_MAX_CHUNKS = 64, /* that are looked at, which bounds the time to open a file */

    MBJ_WAV_CODING_AT = 0,
    MBJ_WAV_CHANNELS_AT = 2,
    MBJ_WAV_RATE_AT = 4,
    MBJ_WAV_BLOCK_BYTES_AT = 12,
    MBJ_WAV_BITS_AT = 14,
    MBJ_WAV_FORMAT_BYTES = 16,
    MBJ_WAV_EXTENDED_CODING_AT = 24,

    MBJ_WAV_PCM = 1,
    MBJ_WAV_ADPCM = 2,
    MBJ_WAV_EXTENDED = 0xFFFE,

    MBJ_ADPCM_BLOCK_FRAMES_AT = 18,
    MBJ_ADPCM_PREDICTORS_AT = 22,
    MBJ_ADPCM_PREDICTOR_BYTES = 4,
    /* A block's header. Each field comes once for each channel, so multiply by their number. */
    MBJ_ADPCM_STEP_AT = 1,
    MBJ_ADPCM_SECOND_VALUE_AT = 3,
    MBJ_ADPCM_FIRST_VALUE_AT = 5,
    MBJ_ADPCM_HEADER_BYTES = 7,
    MBJ_ADPCM_HEADER_FRAMES = 2
};

/* QOA is big-endian. What its specification calls a frame is a block here. */
enum {
    MBJ_QOA_FRAME_COUNT_AT = 4,
    MBJ_QOA_HEADER_BYTES = 8,
    MBJ_QOA_BLOCK_HEADER_BYTES = 8, /* a byte of channels and three of the rate come first */
    MBJ_QOA_MAX_RATE = 0xFFFFFF,
    MBJ_QOA_TAPS = 4,
    MBJ_QOA_FILTER_BYTES = 16, /* for each channel: the history, then the weights */
    MBJ_QOA_WEIGHT_BITS = 13,
    MBJ_QOA_SLICE_BYTES = 8,
    MBJ_QOA_SLICE_FRAMES = 20,
    MBJ_QOA_BLOCK_FRAMES = 256 * MBJ_QOA_SLICE_FRAMES,
    MBJ_QOA_SCALE_BITS = 4,
    MBJ_QOA_CODE_BITS = 3
};

typedef struct mbj_audio_filter mbj_audio_filter;

static inline int mbj_is_wav(const uint8_t *data, uint32_t size) {
    return size >= MBJ_RIFF_HEADER_BYTES && mbj_u32(data) == MBJ_RIFF_MAGIC &&
           mbj_u32(data + MBJ_RIFF_KIND_AT) == MBJ_RIFF_WAVE;
}

static inline uint32_t mbj_big_u32(const uint8_t *at) {
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | (uint32_t)at[3];
}

static inline uint32_t mbj_qoa_block_bytes(uint32_t channel_count, uint32_t frame_count) {
    uint32_t slices = (frame_count + MBJ_QOA_SLICE_FRAMES - 1) / MBJ_QOA_SLICE_FRAMES;
    return MBJ_QOA_BLOCK_HEADER_BYTES +
           channel_count * (MBJ_QOA_FILTER_BYTES + slices * MBJ_QOA_SLICE_BYTES);
}

/* A code's low bit is its sign. */
int32_t mbj_qoa_residual(uint32_t scale, uint32_t code);

/* The sum wraps, as it does in other decoders. */
static inline int32_t mbj_qoa_predict(const mbj_audio_filter *filter) {
    uint32_t sum = 0;
    for (int tap = 0; tap < MBJ_QOA_TAPS; tap++) {
        sum += (uint32_t)filter->history[tap] * (uint32_t)filter->weights[tap];
    }
    return (int32_t)sum >> MBJ_QOA_WEIGHT_BITS;
}

/* Sign-sign least mean squares. */
static inline void mbj_qoa_adapt(mbj_audio_filter *filter, int32_t value, int32_t residual) {
    int32_t change = residual >> 4;
    for (int tap = 0; tap < MBJ_QOA_TAPS; tap++) {
        filter->weights[tap] += filter->history[tap] < 0 ? -change : change;
        filter->history[tap] = tap + 1 < MBJ_QOA_TAPS ? filter->history[tap + 1] : value;
    }
}

/* A WAV file's first chunk with that tag, cut short where the file ends. Empty if there is none.
 * Unlike other spans, nothing need follow it. */
mbj_span mbj_wav_chunk(const uint8_t *data, uint32_t size, uint32_t tag);

/* A sample's whole file, in any format; or NULL and a size of 0. */
const uint8_t *mbj_stored_sample(const mbj_level *level, int index, uint32_t *size);

/* mbj_open_audio() for a file that is given. */
mbj_result mbj_open_audio_file(const uint8_t *data, uint32_t size, mbj_audio *audio);

MBJ_END_PRIVATE

#endif
