/* Takes any bytes for a sample: decodes them, and encodes them as QOA. */
#include "targets/targets.h"

#include "sound/codec.h"
#include "sound/sound.h"

void fuzz_sound(Job *job, const char *folder, Bytes input) {
    Bytes sample = input;
    Level level = {.samples = &sample, .sample_count = 1};
    target_outcome(job, folder, sounds_decode(job, folder, &level));
    job_clear_error(job);

    sample = input;
    SampleOutcome *outcomes;
    REQUIRE(sounds_encode(job, folder, &level, SOUND_FORMAT_QOA, &outcomes));
    REQUIRE(sample.size <= input.size);
    REQUIRE(audio_of(sample).frame_count == audio_of(input).frame_count);
}
