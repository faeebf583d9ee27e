/* What the files of this layer share. */
#ifndef SOUND_CODEC_H
#define SOUND_CODEC_H

#include "base/buffer.h"
#include "base/job.h"
#include "mbj.h"

typedef struct {
    const int16_t *values; /* a frame at a time, each with a value for every channel */
    uint32_t frame_count, channel_count, rate;
} Pcm;

/* ---- pcm.c ---- */

/* Empty, with no format to rely on, if the sample is damaged. */
mbj_audio audio_of(Bytes sample);

/* Through the runtime. */
Pcm pcm_decode(Arena *arena, mbj_audio audio);

Bytes pcm_to_wav(Arena *arena, const Pcm *pcm);

/* ---- qoa.c ---- */

/* The sound must have frames, one or two channels, and a rate that QOA can state. */
Bytes qoa_encode(Arena *arena, const Pcm *pcm);

/* ---- ogg_opus.c. Both fail in a build without libopus, and leave their results in scratch. ----
 */

bool ogg_opus_encode(Job *job, const char *path, const Pcm *pcm, Bytes *file);

/* How many values the file says that it has, or 0 if it cannot be opened. */
uint64_t ogg_opus_count_values(Bytes file);

/* At 48 kHz. Gives no frames for a damaged file, or one that is longer than it says. */
bool ogg_opus_decode(Job *job, const char *path, Bytes file, Pcm *pcm);

#endif
