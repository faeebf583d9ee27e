/* Takes a level's samples through the codecs. Equal samples are coded once. */
#include "sound/sound.h"

#include "base/limits.h"
#include "base/progress.h"
#include "mbj_audio_format.h"
#include "sound/codec.h"

enum { LEAST_RATE = 4000, MOST_RATE = 192000 };

typedef enum {
    FAULT_NONE,
    FAULT_DAMAGED,
    FAULT_CODING,
    FAULT_RATE,
    FAULT_SHORT,
    FAULT_KINDS,
} Fault;

static const char *const descriptions[FAULT_KINDS] = {
    [FAULT_DAMAGED] = "samples that are damaged are left out",
    [FAULT_CODING] = "samples in a kind of WAV that the runtime cannot decode stay as they are",
    [FAULT_RATE] = "samples with a rate outside 4 to 192 kHz stay as they are",
    [FAULT_SHORT] = "samples that are empty or cut short play only what is there",
};

/* For one warning of each kind. */
typedef struct {
    uint32_t counts[FAULT_KINDS], firsts[FAULT_KINDS];
} Faults;

static void note_fault(Faults *faults, Fault fault, uint32_t sample) {
    if (faults->counts[fault]++ == 0) {
        faults->firsts[fault] = sample;
    }
}

static void warn_of_faults(Job *job, const char *path, const Faults *faults) {
    for (int fault = FAULT_NONE + 1; fault < FAULT_KINDS; fault++) {
        job_warn_of_many(job, path, descriptions[fault], faults->counts[fault], "sample",
                         faults->firsts[fault]);
    }
}

static bool is_cut_short(const mbj_audio *wav) {
    mbj_span data = mbj_wav_chunk(wav->data, wav->size, MBJ_WAV_DATA_CHUNK);
    return wav->frame_count == 0 ||
           mbj_u32(data.data - MBJ_RIFF_CHUNK_HEADER_BYTES + MBJ_RIFF_SIZE_AT) > data.size;
}

static Fault find_fault(const mbj_audio *wav) {
    if (wav->format == MBJ_AUDIO_OTHER_WAV) {
        return FAULT_CODING;
    }
    if (wav->rate < LEAST_RATE || wav->rate > MOST_RATE) {
        return FAULT_RATE;
    }
    return is_cut_short(wav) ? FAULT_SHORT : FAULT_NONE;
}

/* 0 for a sample that is to stay. QOA would save only a fifth of ADPCM's bytes, and add noise. */
static uint32_t values_to_code(const mbj_audio *audio, SoundFormat format) {
    bool stays = format == SOUND_FORMAT_WAV || !mbj_is_wav(audio->data, audio->size) ||
                 find_fault(audio) == FAULT_RATE ||
                 (format == SOUND_FORMAT_QOA && audio->format == MBJ_AUDIO_ADPCM);
    return stays ? 0 : audio->frame_count * audio->channel_count;
}

double sounds_count_values(const Level *level, SoundFormat format) {
    double count = 0;
    for (uint32_t s = 0; s < level->sample_count; s++) {
        mbj_audio audio = audio_of(level->samples[s]);
        count += values_to_code(&audio, format);
    }
    return count;
}

static void measure(Arena *scratch, const Pcm *source, Bytes coded, SampleOutcome *outcome) {
    Pcm played = pcm_decode(scratch, audio_of(coded));
    for (size_t i = 0; i < (size_t)played.frame_count * played.channel_count; i++) {
        double value = source->values[i];
        outcome->signal += value * value;
        outcome->noise += (played.values[i] - value) * (played.values[i] - value);
    }
}

static bool encode_sample(Job *job, const char *path, SoundFormat format, Bytes *sample,
                          SampleOutcome *outcome) {
    ArenaMark mark = arena_mark(job->scratch);
    Pcm pcm = pcm_decode(job->scratch, audio_of(*sample));
    Bytes coded = format == SOUND_FORMAT_QOA ? qoa_encode(job->scratch, &pcm) : (Bytes){0};
    bool is_coded = format == SOUND_FORMAT_QOA || ogg_opus_encode(job, path, &pcm, &coded);
    if (is_coded && coded.size < sample->size) {
        *sample = (Bytes){arena_copy(job->arena, coded.data, coded.size, 1), coded.size};
        measure(job->scratch, &pcm, coded, outcome);
    }
    arena_rewind(job->scratch, mark);
    return is_coded;
}

/* For each sample, the first one that is equal to it. */
static uint32_t *find_originals(Arena *scratch, const Level *level) {
    uint32_t *originals = ARENA_NEW(scratch, uint32_t, level->sample_count);
    ArenaMark mark = arena_mark(scratch);
    Interner distinct = {.arena = scratch};
    for (uint32_t s = 0; s < level->sample_count; s++) {
        originals[s] = s;
        if (level->samples[s].size > 0) {
            bool is_new;
            uint32_t n = intern(&distinct, level->samples[s].data, level->samples[s].size, &is_new);
            distinct.entries[n].value = is_new ? s : distinct.entries[n].value;
            originals[s] = distinct.entries[n].value;
        }
    }
    arena_rewind(scratch, mark);
    return originals;
}

static double count_distinct_values(const Level *level, const uint32_t *originals,
                                    SoundFormat format) {
    double count = 0;
    for (uint32_t s = 0; s < level->sample_count; s++) {
        mbj_audio audio = audio_of(level->samples[s]);
        count += originals[s] == s ? values_to_code(&audio, format) : 0;
    }
    return count;
}

bool sounds_encode(Job *job, const char *path, Level *level, SoundFormat format,
                   SampleOutcome **outcomes) {
    ArenaMark mark = arena_mark(job->scratch);
    const uint32_t *originals = find_originals(job->scratch, level);
    *outcomes = ARENA_NEW(job->arena, SampleOutcome, level->sample_count);
    Progress progress = progress_begin(job, count_distinct_values(level, originals, format));
    Faults faults = {0};
    bool succeeded = true;
    for (uint32_t s = 0; s < level->sample_count && succeeded; s++) {
        Bytes *sample = &level->samples[s];
        SampleOutcome *outcome = &(*outcomes)[s];
        mbj_audio audio = audio_of(*sample);
        bool is_wav = mbj_is_wav(audio.data, audio.size);
        note_fault(&faults, is_wav ? find_fault(&audio) : FAULT_NONE, s);
        outcome->source_bytes = sample->size;
        uint32_t value_count = values_to_code(&audio, format);
        if (originals[s] != s) {
            *sample = level->samples[originals[s]];
            *outcome = (*outcomes)[originals[s]];
        } else if (value_count > 0) {
            progress_step(&progress, "encoding sounds", value_count);
            succeeded = encode_sample(job, path, format, sample, outcome);
        }
    }
    warn_of_faults(job, path, &faults);
    arena_rewind(job->scratch, mark);
    return succeeded;
}

/* Goes by the samples' headers, so that nothing is decoded first. */
static bool check_decoded_size(Job *job, const char *path, const Level *level) {
    uint64_t bytes = 0;
    for (uint32_t s = 0; s < level->sample_count && bytes <= LIMIT_SOUND_BYTES; s++) {
        mbj_audio audio = audio_of(level->samples[s]);
        uint64_t values = audio.format == MBJ_AUDIO_OPUS
                              ? ogg_opus_count_values(level->samples[s])
                              : (uint64_t)audio.frame_count * audio.channel_count;
        bytes += level->samples[s].size + values * sizeof(int16_t);
    }
    return bytes <= LIMIT_SOUND_BYTES ||
           job_fail(job, path, "the samples and their PCM take more than the limit of %d bytes",
                    LIMIT_SOUND_BYTES);
}

static bool decode_sample(Job *job, const char *path, Bytes *sample) {
    mbj_audio audio = audio_of(*sample);
    Pcm pcm = {.frame_count = audio.frame_count, .channel_count = audio.channel_count};
    bool is_opus = audio.format == MBJ_AUDIO_OPUS;
    if (is_opus && !ogg_opus_decode(job, path, *sample, &pcm)) {
        return false;
    }
    if (pcm.channel_count > 0) {
        pcm = is_opus ? pcm : pcm_decode(job->scratch, audio);
        Bytes wav = pcm_to_wav(job->scratch, &pcm);
        *sample = (Bytes){arena_copy(job->arena, wav.data, wav.size, 1), wav.size};
    } else if (audio.format != MBJ_AUDIO_OTHER_WAV) {
        *sample = (Bytes){0};
    }
    return true;
}

bool sounds_decode(Job *job, const char *path, Level *level) {
    Faults faults = {0};
    bool succeeded = check_decoded_size(job, path, level);
    for (uint32_t s = 0; s < level->sample_count && succeeded; s++) {
        Bytes *sample = &level->samples[s];
        if (sample->size > 0) {
            ArenaMark mark = arena_mark(job->scratch);
            succeeded = decode_sample(job, path, sample);
            arena_rewind(job->scratch, mark);
            bool is_other = audio_of(*sample).format == MBJ_AUDIO_OTHER_WAV;
            note_fault(&faults, is_other ? FAULT_CODING : FAULT_NONE, s);
            note_fault(&faults, sample->size == 0 ? FAULT_DAMAGED : FAULT_NONE, s);
        }
    }
    warn_of_faults(job, path, &faults);
    return succeeded;
}
