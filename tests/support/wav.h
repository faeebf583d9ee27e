/* WAV files for tests, laid out by hand. */
#ifndef TESTS_WAV_H
#define TESTS_WAV_H

#include "base/buffer.h"

/* Zeros give 16-bit mono PCM at 22050 Hz. */
typedef struct {
    uint32_t coding, channels, rate, bits;
    uint32_t block_bytes, block_frames; /* with these, it is Microsoft's ADPCM */
    uint32_t stated_frames;             /* adds a "fact" chunk */
} WavHeader;

enum { WAV_RATE_AT = 24 };

Buffer wav_bytes(WavHeader header, const void *data, size_t size);

/* Two tones that die away, over a little noise. Each channel has its own. */
Bytes wav_chord(WavHeader header, uint32_t frame_count);

#endif
