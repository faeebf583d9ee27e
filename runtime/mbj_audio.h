/* A level's sound samples as 16-bit PCM, however they are stored. Included by mbj.h.
 *
 * A frame is one value for each channel, left first. */
#ifndef MBJ_AUDIO_H
#define MBJ_AUDIO_H

#include "mbj.h"

#ifdef __cplusplus
extern "C" {
#endif

struct mbj_level;

/* The runtime decodes the first four. */
typedef enum mbj_audio_format {
    MBJ_AUDIO_PCM8,     /* a WAV file */
    MBJ_AUDIO_PCM16,    /* a WAV file */
    MBJ_AUDIO_ADPCM,    /* a WAV file in Microsoft's ADPCM */
    MBJ_AUDIO_QOA,      /* a QOA file */
    MBJ_AUDIO_OPUS,     /* an Ogg Opus file, for libopus or the platform */
    MBJ_AUDIO_OTHER_WAV /* another coding, more than two channels, or a damaged header */
} mbj_audio_format;

/* These two are the decoder's own. */
struct mbj_audio_filter {
    int32_t history[4], weights[4]; /* the newest last */
    int32_t step;
};

struct mbj_audio_state {
    const uint8_t *blocks, *predictors;
    uint32_t block_bytes, block_frames, predictor_count;
    struct mbj_audio_filter filters[2];
};

/* One sample, and how far it has been decoded. A copy goes on from the same place by itself, so
 * give each voice its own, and keep an unused one to start a loop again. */
typedef struct mbj_audio {
    mbj_audio_format format;
    const uint8_t *data; /* the sample's whole file, within the MBJ file */
    uint32_t size;

    /* These three are 0 for a format that the runtime does not decode. */
    uint32_t rate;          /* frames a second */
    uint32_t channel_count; /* 1 or 2 */
    uint32_t frame_count;   /* at most 2 to the 28th */

    uint32_t position; /* the frames decoded so far */

    struct mbj_audio_state private_state;
} mbj_audio;

/* Reads the header of one of a sound's `wavs`. MBJ_ERROR_NOT_FOUND if the sample was not stored.
 * After a failure `audio` is empty, and safe to pass on. */
mbj_result mbj_open_audio(const struct mbj_level *level, int index, mbj_audio *audio);

/* Writes the next frames, up to `frame_count` of them, and returns how many: 0 at the end. `pcm`
 * must hold `frame_count` times `channel_count` values. Pieces of any size give the same values. */
uint32_t mbj_decode_audio(mbj_audio *audio, int16_t *pcm, uint32_t frame_count);

#ifdef __cplusplus
}
#endif

#endif
