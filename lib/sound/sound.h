/* A level's samples, coded and decoded. Each is a whole file in a standard format. */
#ifndef SOUND_SOUND_H
#define SOUND_SOUND_H

#include "model/level.h"

typedef enum { SOUND_FORMAT_WAV, SOUND_FORMAT_QOA, SOUND_FORMAT_OPUS } SoundFormat;

/* What became of one sample. */
typedef struct {
    size_t source_bytes;
    double signal, noise; /* sums of squares, for QOA as the runtime decodes it; otherwise 0 */
} SampleOutcome;

/* Replaces each WAV file that `format` makes smaller; QOA leaves ADPCM alone too. Warns of files
 * with faults, which stay as they are if they cannot be decoded. There is an outcome for each
 * sample. */
bool sounds_encode(Job *job, const char *path, Level *level, SoundFormat format,
                   SampleOutcome **outcomes);

/* How many values that would code, repeats included. */
double sounds_count_values(const Level *level, SoundFormat format);

/* Replaces each sample with a WAV file of the 16-bit PCM that a game gets from it. With a warning,
 * a WAV file that cannot be decoded stays, and a damaged sample becomes empty. */
bool sounds_decode(Job *job, const char *path, Level *level);

/* Whether this build has libopus. */
bool sound_has_opus(void);

#endif
