/* Formats and sizes are what the runtime finds in the file. */
#include "report/samples.h"

#include "report/report.h"

enum { FORMAT_COUNT = MBJ_AUDIO_OTHER_WAV + 1 };

static const char *const format_names[FORMAT_COUNT] = {"pcm8", "pcm16", "adpcm",
                                                       "qoa",  "opus",  "other_wav"};

typedef struct {
    double samples, bytes;
    SampleOutcome sum;
} Total;

/* Silence has no SNR. A sample without error counts as having the least that it could. */
static void add_outcome(Json item, const SampleOutcome *outcome) {
    json_add_number(item, "source_bytes", (double)outcome->source_bytes);
    if (outcome->signal > 0) {
        double decibels = 10 * log10(outcome->signal / fmax(outcome->noise, 1));
        json_add_real(item, "snr", round(decibels * 100) / 100);
    }
}

static bool open_level(const mbj_file *file, mbj_level *level) {
    return mbj_open_level(file, level) == MBJ_OK && level->wav_count <= LEVEL_MOST_RECORDS;
}

void samples_describe_each(Json object, const mbj_file *file, const SampleOutcome *outcomes) {
    mbj_level level;
    if (!open_level(file, &level)) {
        return;
    }
    Json list = json_add_array(object, "samples");
    for (int s = 0; s < level.wav_count; s++) {
        mbj_audio audio;
        mbj_result result = mbj_open_audio(&level, s, &audio);
        Json item = json_add_object(list, NULL);
        if (result != MBJ_OK) {
            json_add_text(item, "format", result == MBJ_ERROR_NOT_FOUND ? "none" : "damaged");
            continue;
        }
        json_add_text(item, "format", format_names[audio.format]);
        json_add_number(item, "bytes", audio.size);
        if (audio.rate > 0) {
            json_add_number(item, "rate", audio.rate);
            json_add_number(item, "channels", audio.channel_count);
            json_add_number(item, "frames", audio.frame_count);
        }
        if (outcomes) {
            add_outcome(item, &outcomes[s]);
        }
    }
}

static void sum_formats(Arena *arena, const mbj_level *level, const SampleOutcome *outcomes,
                        Total totals[FORMAT_COUNT]) {
    Interner places = {.arena = arena};
    for (int s = 0; s < level->wav_count; s++) {
        mbj_audio audio;
        bool is_new = false;
        if (mbj_open_audio(level, s, &audio) == MBJ_OK) {
            intern(&places, (const void *)&audio.data, sizeof audio.data, &is_new);
        }
        if (!is_new) {
            continue;
        }
        Total *total = &totals[audio.format];
        total->samples++;
        total->bytes += audio.size;
        if (outcomes) {
            total->sum.source_bytes += outcomes[s].source_bytes;
            total->sum.signal += outcomes[s].signal;
            total->sum.noise += outcomes[s].noise;
        }
    }
}

void samples_describe_formats(Json object, const mbj_file *file, const SampleOutcome *outcomes) {
    mbj_level level;
    if (!open_level(file, &level)) {
        return;
    }
    Total totals[FORMAT_COUNT] = {0};
    sum_formats(object.arena, &level, outcomes, totals);
    Json formats = json_add_object(object, "sound_formats");
    for (int format = 0; format < FORMAT_COUNT; format++) {
        if (totals[format].samples == 0) {
            continue;
        }
        Json item = json_add_object(formats, format_names[format]);
        json_add_number(item, "samples", totals[format].samples);
        json_add_number(item, "bytes", totals[format].bytes);
        if (outcomes) {
            add_outcome(item, &totals[format].sum);
        }
    }
}

const char *samples_summarize(Arena *arena, const cJSON *report) {
    Buffer text = {.arena = arena};
    const cJSON *format;
    cJSON_ArrayForEach(format, json_member(report, "sound_formats")) {
        double bytes = json_get_number(format, "bytes");
        double source_bytes = json_get_number(format, "source_bytes");
        buffer_printf(&text, "%s%.0f %s in %s", text.size > 0 ? "; " : "",
                      json_get_number(format, "samples"), format->string,
                      report_bytes(arena, bytes));
        if (source_bytes > bytes) {
            buffer_printf(&text, ", from %s", report_bytes(arena, source_bytes));
        }
        if (json_member(format, "snr")) {
            buffer_printf(&text, ", SNR %.1f dB", json_get_number(format, "snr"));
        }
    }
    return text.size > 0 ? buffer_text(&text) : NULL;
}
