/* The sound map, the details and the samples. A selection keeps the samples that its events play.
 */
#include "formats/tr/reader.h"

#include "base/file.h"
#include "formats/tr/games.h"

#include <string.h>

enum {
    MODE_MASK = 3,
    SAMPLE_COUNT_SHIFT = 2,
    SAMPLE_COUNT_MASK = 63,
    FLAG_NO_PANNING = 1 << 12,
    FLAG_RANDOM_PITCH = 1 << 13,
    FLAG_RANDOM_VOLUME = 1 << 14,
    WAV_KIND_AT = 8,
    /* Samples may repeat, but not so often that a small file makes a huge one. */
    MOST_COPIES = 4,
};

static LevelSound read_sound(TrReader *reader, uint32_t index) {
    Cursor record = tr_record(&reader->file->sound_details, index);
    LevelSound sound = {.samples.first = cursor_u16(&record)};
    reader->game->read_sound(&record, &sound);
    sound.chance = sound.chance > 0 ? sound.chance : 1;
    uint32_t flags = cursor_u16(&record);
    sound.samples.count = flags >> SAMPLE_COUNT_SHIFT & SAMPLE_COUNT_MASK;
    sound.flags |= (flags & MODE_MASK) == reader->game->looping_mode ? SOUND_LOOPS : 0;
    sound.flags |= flags & FLAG_NO_PANNING ? SOUND_NO_PANNING : 0;
    sound.flags |= flags & FLAG_RANDOM_PITCH ? SOUND_RANDOM_PITCH : 0;
    sound.flags |= flags & FLAG_RANDOM_VOLUME ? SOUND_RANDOM_VOLUME : 0;
    if (sound.samples.first + sound.samples.count > reader->file->sample_places.count) {
        tr_note_defect(reader, DEFECT_SOUND);
        sound.samples = (LevelRange){0, 0};
    }
    return sound;
}

static bool *find_wanted_ids(const TrReader *reader) {
    const Level *level = reader->level;
    uint32_t count = reader->file->sound_map.count;
    bool *is_wanted = ARENA_NEW(reader->job->scratch, bool, count);
    memset(is_wanted, tr_reads_everything(reader), count);
    for (uint32_t e = 0; e < level->event_count; e++) {
        uint32_t id = (uint32_t)level->events[e].values[0];
        if (level->events[e].kind == EVENT_SOUND && id < count) {
            is_wanted[id] = true;
        }
    }
    for (uint32_t s = 0; s < level->gameplay->sound_source_count; s++) {
        uint32_t id = (uint32_t)level->gameplay->sound_sources[s].sound;
        if (id < count) {
            is_wanted[id] = true;
        }
    }
    return is_wanted;
}

/* Returns which samples are wanted. */
static bool *read_map(TrReader *reader) {
    const TrFile *file = reader->file;
    Level *level = reader->level;
    const bool *is_id_wanted = find_wanted_ids(reader);
    bool *is_sample_wanted = ARENA_NEW(reader->job->scratch, bool, file->sample_places.count);
    memset(is_sample_wanted, tr_reads_everything(reader), file->sample_places.count);
    level->sound_map = ARENA_NEW(reader->job->arena, int32_t, file->sound_map.count);
    Cursor map = tr_records_from(&file->sound_map, 0);
    for (uint32_t id = 0; id < file->sound_map.count; id++) {
        int32_t details = cursor_i16(&map);
        level->sound_map[id] = NONE;
        reader->place = (TrPlace){"sound", id};
        if (details < 0 || !is_id_wanted[id]) {
            continue;
        }
        if ((uint32_t)details >= file->sound_details.count) {
            tr_note_defect(reader, DEFECT_SOUND);
            continue;
        }
        LevelSound sound = read_sound(reader, (uint32_t)details);
        memset(is_sample_wanted + sound.samples.first, true, sound.samples.count);
        level->sound_map[id] = (int32_t)level->sound_count;
        level->sound_id_count = id + 1;
        *ARENA_PUSH(reader->job->arena, level->sounds, level->sound_count) = sound;
    }
    return is_sample_wanted;
}

static bool is_wav(Bytes file) {
    return file.size >= WAV_KIND_AT && bytes_start_with(file, "RIFF") &&
           bytes_start_with((Bytes){file.data + WAV_KIND_AT, file.size - WAV_KIND_AT}, "WAVE");
}

static void copy_samples(TrReader *reader, Bytes store, const bool *is_wanted) {
    Job *job = reader->job;
    Level *level = reader->level;
    reader->game->find_samples(job->scratch, &reader->file->sample_places, store, level->samples);
    size_t bytes_left = MOST_COPIES * store.size;
    for (uint32_t s = 0; s < level->sample_count; s++) {
        Bytes wave = level->samples[s];
        level->samples[s] = (Bytes){0};
        if (is_wanted[s] && is_wav(wave) && wave.size <= bytes_left) {
            level->samples[s] = (Bytes){arena_copy(job->arena, wave.data, wave.size, 1), wave.size};
            bytes_left -= wave.size;
        } else if (is_wanted[s]) {
            reader->place = (TrPlace){"sample", s};
            tr_note_defect(reader, DEFECT_SAMPLE);
        }
    }
}

static bool read_sfx(Job *job, const char *path, Bytes *store) {
    if (!file_read(job, job->scratch, path, LIMIT_FILE_BYTES, store)) {
        return false;
    }
    return tr1_wave_at(*store, 0).size > 0 ||
           job_fail(job, path, "byte 0: not a MAIN.SFX, which starts with a WAV file");
}

bool tr_find_sample_store(TrReader *reader) {
    const TrFile *file = reader->file;
    const LevelOptions *options = reader->options;
    reader->sample_store = file->waves;
    bool needs_sfx = !options->no_sounds && !file->has_lost_sounds && file->has_outside_samples;
    return !needs_sfx || !options->sfx_path ||
           read_sfx(reader->job, options->sfx_path, &reader->sample_store);
}

void tr_read_sounds(TrReader *reader) {
    const TrFile *file = reader->file;
    const char *sfx_path = reader->options->sfx_path;
    Job *job = reader->job;
    Level *level = reader->level;
    if (reader->options->no_sounds) {
        return;
    }
    if (file->has_lost_sounds) {
        job_warn(job, reader->path, "the sound tables have an unknown layout, and are left out");
        return;
    }
    if (sfx_path && !file->has_outside_samples) {
        job_warn(job, reader->path, "the level holds its own samples, so %s is not read", sfx_path);
    }
    const bool *is_wanted = read_map(reader);
    if (level->sound_count == 0 && !tr_reads_everything(reader)) {
        return;
    }
    level->sample_count = file->sample_places.count;
    level->samples = ARENA_NEW(job->arena, Bytes, level->sample_count);
    if (sfx_path || !file->has_outside_samples) {
        copy_samples(reader, reader->sample_store, is_wanted);
    } else if (level->sample_count > 0) {
        job_warn(job, reader->path,
                 "the samples are in MAIN.SFX, and are left out: name that file with --sfx");
    }
}
