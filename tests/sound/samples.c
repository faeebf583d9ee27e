/* Coding a level's samples. Sizes are those that the QOA specification gives. */
#include "sound/codec.h"
#include "sound/sound.h"
#include "support/fixture.h"
#include "support/wav.h"

#include <math.h>

TestSuite(samples, .init = fixture_start, .fini = fixture_finish);

static Level level;
static SampleOutcome *outcomes;

static void add_sample(Bytes file) {
    *ARENA_PUSH(job->arena, level.samples, level.sample_count) = file;
}

static Bytes add_wav(WavHeader header, size_t data_bytes) {
    Buffer file = wav_bytes(header, ARENA_NEW(job->arena, uint8_t, data_bytes), data_bytes);
    add_sample(buffer_bytes(&file));
    return buffer_bytes(&file);
}

static void encode_as(SoundFormat format) {
    assert_ok(sounds_encode(job, "a.phd", &level, format, &outcomes));
}

static Pcm pcm_of(Bytes file) {
    return pcm_decode(job->arena, audio_of(file));
}

static double snr_between(Pcm source, Pcm played) {
    double signal = 0;
    double noise = 0;
    cr_assert(source.frame_count == played.frame_count && source.rate == played.rate);
    cr_assert_eq(source.channel_count, played.channel_count);
    for (size_t i = 0; i < (size_t)source.frame_count * source.channel_count; i++) {
        signal += pow(source.values[i], 2);
        noise += pow(source.values[i] - played.values[i], 2);
    }
    return 10 * log10(signal / noise);
}

Test(samples, qoa_has_the_standard_s_layout) {
    add_sample(wav_chord((WavHeader){.channels = 2, .rate = 44100}, 5120 + 21));
    encode_as(SOUND_FORMAT_QOA);
    const uint8_t *file = level.samples[0].data;
    cr_assert_eq(level.samples[0].size, 8 + 4136 + 72);
    cr_assert_arr_eq(file, "qoaf\0\0\x14\x15\2\0\xAC\x44\x14\0\x10\x28", 16);
    cr_assert_arr_eq(file + 8 + 4136, "\2\0\xAC\x44\0\x15\0\x48", 8);
    cr_assert_arr_eq(file + level.samples[0].size - 7, "\0\0\0\0\0\0", 7, "unused codes are zeros");
}

Test(samples, qoa_is_close_to_its_source_and_the_outcome_says_how_close) {
    const Bytes sources[] = {wav_chord((WavHeader){0}, 11000),
                             wav_chord((WavHeader){.channels = 2}, 5555),
                             wav_chord((WavHeader){.bits = 8, .rate = 11025}, 777)};
    /* A little below each one's own noise, which is at 47 dB, or 37 dB with 8 bits. */
    const double least_snr[] = {44, 44, 34};
    for (int s = 0; s < 3; s++) {
        add_sample(sources[s]);
    }
    encode_as(SOUND_FORMAT_QOA);
    for (int s = 0; s < 3; s++) {
        double snr = snr_between(pcm_of(sources[s]), pcm_of(level.samples[s]));
        cr_assert_eq(audio_of(level.samples[s]).format, MBJ_AUDIO_QOA);
        cr_assert_gt(snr, least_snr[s], "sample %d: %f dB", s, snr);
        cr_assert_float_eq(10 * log10(outcomes[s].signal / outcomes[s].noise), snr, 1e-6);
        cr_assert_eq(outcomes[s].source_bytes, sources[s].size);
    }
    cr_assert_eq(job->warning_count, 0);
}

Test(samples, a_loud_tone_near_the_highest_pitch_stays_clean_and_silence_stays_silent) {
    int16_t values[12000] = {0};
    for (int i = 0; i < 6000; i++) {
        values[i] = (int16_t)(32000 * sin(3.0 * i));
    }
    Pcm source = {values, COUNT_OF(values), 1, 22050};
    Pcm played = pcm_of(qoa_encode(job->arena, &source));
    cr_assert_leq(abs(played.values[11999]), 2);
    source.frame_count = played.frame_count = 5120;
    cr_assert_gt(snr_between(source, played), 50);
}

Test(samples, none_grows_and_adpcm_and_coded_ones_stay) {
    const Bytes adpcm = add_wav((WavHeader){.block_bytes = 512, .block_frames = 1012}, 2048);
    add_sample(wav_chord((WavHeader){0}, 900));
    add_sample((Bytes){0});
    encode_as(SOUND_FORMAT_QOA);
    cr_assert(level.samples[0].data == adpcm.data && outcomes[0].signal == 0);
    const Bytes qoa = level.samples[1];
    level.samples[0] = (Bytes){0};
    const Bytes tiny = add_wav((WavHeader){.bits = 8}, 30);
    encode_as(sound_has_opus() ? SOUND_FORMAT_OPUS : SOUND_FORMAT_WAV);
    cr_assert(level.samples[1].data == qoa.data && level.samples[3].data == tiny.data);
    cr_assert_eq(level.samples[2].size, 0);
}

Test(samples, equal_ones_are_coded_once) {
    add_wav((WavHeader){0}, 600);
    add_wav((WavHeader){0}, 602);
    add_wav((WavHeader){0}, 600);
    encode_as(SOUND_FORMAT_QOA);
    cr_assert(level.samples[0].data == level.samples[2].data && outcomes[2].source_bytes == 644);
    cr_assert_neq(level.samples[0].data, level.samples[1].data);
}

static void note_progress(void *context, const char *stage, size_t done, size_t total) {
    (void)stage;
    *(double *)context = (double)done / (double)total;
}

Test(samples, repeats_take_no_share_of_the_progress_bar) {
    add_wav((WavHeader){0}, 600);
    add_wav((WavHeader){0}, 200);
    add_wav((WavHeader){0}, 600);
    double last_start = 0;
    job->on_progress = note_progress;
    job->progress_context = &last_start;
    encode_as(SOUND_FORMAT_QOA);
    cr_assert_float_eq(last_start, 0.75, 0.001);
}

Test(samples, each_kind_of_fault_gets_a_warning) {
    const Bytes kept[] = {add_wav((WavHeader){.bits = 24}, 600),
                          add_wav((WavHeader){.coding = 17, .bits = 4}, 600),
                          add_wav((WavHeader){.rate = 1 << 24}, 600),
                          add_wav((WavHeader){.rate = 1}, 600), add_wav((WavHeader){0}, 0)};
    add_wav((WavHeader){0}, 600);
    level.samples[5].size -= 101;
    encode_as(SOUND_FORMAT_QOA);
    for (size_t s = 0; s < COUNT_OF(kept); s++) {
        cr_assert_eq(level.samples[s].data, kept[s].data);
    }
    mbj_audio cut = audio_of(level.samples[5]);
    cr_assert(cut.format == MBJ_AUDIO_QOA && cut.frame_count == 249);
    cr_assert(has_warning("that the runtime cannot decode stay as they are (2, from sample 0 on)"));
    cr_assert(has_warning("a.phd: samples with a rate outside 4 to 192 kHz stay as they are (2,"));
    cr_assert(has_warning("cut short play only what is there (2, from sample 4 on)"));
}

Test(samples, decoding_gives_16_bit_wav_files_and_says_what_it_could_not_decode) {
    Buffer narrow = wav_bytes((WavHeader){.bits = 8, .channels = 2}, "\x80\x81\0\xFF", 4);
    Buffer wide = wav_bytes((WavHeader){.channels = 2}, "\0\0\0\1\0\x80\0\x7F", 8);
    add_sample(buffer_bytes(&narrow));
    Bytes other = add_wav((WavHeader){.bits = 24}, 6);
    add_sample(bytes_of("qoaf and then nothing of the kind"));
    add_sample((Bytes){0});
    assert_ok(sounds_decode(job, "a.mbj", &level));
    cr_assert_eq(level.samples[0].size, wide.size);
    cr_assert_arr_eq(level.samples[0].data, wide.data, wide.size);
    cr_assert(level.samples[1].data == other.data && level.samples[2].size == 0);
    cr_assert(has_warning("stay as they are (1: sample 1)") &&
              has_warning("left out (1: sample 2)"));
}

/* How much of a channel lies at one pitch, as an amplitude. */
static double amplitude_at(Pcm pcm, uint32_t channel, double hertz) {
    double sums[2] = {0};
    for (size_t f = 0; f < pcm.frame_count; f++) {
        double angle = 6.283185 * hertz * (double)f / pcm.rate;
        sums[0] += pcm.values[f * pcm.channel_count + channel] * sin(angle);
        sums[1] += pcm.values[f * pcm.channel_count + channel] * cos(angle);
    }
    return 2 * hypot(sums[0], sums[1]) / pcm.frame_count;
}

Test(samples, opus_keeps_the_length_and_the_tones_and_is_repeatable) {
    Bytes source = wav_chord((WavHeader){.channels = 2}, 11025);
    add_sample(source);
    if (!sound_has_opus()) {
        cr_assert_not(sounds_encode(job, "a.phd", &level, SOUND_FORMAT_OPUS, &outcomes));
        assert_error("this build has no Opus");
        return;
    }
    encode_as(SOUND_FORMAT_OPUS);
    Bytes first = level.samples[0];
    cr_assert(first.size < source.size / 6 && outcomes[0].signal == 0);
    cr_assert_arr_eq(first.data + 28, "OpusHead\1\2", 10);
    level.samples[0] = source;
    encode_as(SOUND_FORMAT_OPUS);
    cr_assert_eq(level.samples[0].size, first.size);
    cr_assert_arr_eq(level.samples[0].data, first.data, first.size);

    add_sample((Bytes){first.data, 40});
    assert_ok(sounds_decode(job, "a.mbj", &level));
    Pcm played = pcm_of(level.samples[0]);
    cr_assert(played.rate == 48000 && played.frame_count == 24000 && played.channel_count == 2);
    cr_assert_float_eq(amplitude_at(played, 0, 330), 6000, 600);
    cr_assert_float_eq(amplitude_at(played, 1, 440), 6000, 600);
    cr_assert(level.samples[1].size == 0 && has_warning("damaged are left out (1: sample 1)"));
}
