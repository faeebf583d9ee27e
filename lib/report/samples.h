/* What is said of a level's sound samples. */
#ifndef REPORT_SAMPLES_H
#define REPORT_SAMPLES_H

#include "base/json.h"
#include "mbj.h"
#include "sound/sound.h"

/* For a level, these add "sound_formats", which counts equal samples once, and "samples".
 * `outcomes` may be NULL; with them come the sources' bytes and the SNR. */
void samples_describe_formats(Json object, const mbj_file *file, const SampleOutcome *outcomes);
void samples_describe_each(Json object, const mbj_file *file, const SampleOutcome *outcomes);

/* Such as "90 qoa in 531.2 KB, from 1.28 MB, SNR 25.1 dB"; NULL if no sample is stored. */
const char *samples_summarize(Arena *arena, const cJSON *report);

#endif
