/* Sprites and their sequences. A selection keeps, in their order, those that it uses. */
#include "formats/tr/materials.h"

/* The sprites of a sequence by their numbers in the file. False if some are missing. */
static bool read_sequence(const TrFile *file, uint32_t index, LevelSequence *sequence) {
    Cursor record = tr_record(&file->sequences, index);
    sequence->type = cursor_i32(&record);
    int32_t count = -cursor_i16(&record);
    uint32_t first = cursor_u16(&record);
    bool is_whole = count >= 0 && first + (uint32_t)count <= file->sprites.count;
    sequence->sprites = is_whole ? (LevelRange){first, (uint32_t)count} : (LevelRange){0, 0};
    return is_whole;
}

static bool is_sequence_kept(const TrReader *reader, const LevelSequence *sequence) {
    return tr_is_selected(reader, &reader->options->objects, (uint32_t)sequence->type);
}

/* For each sprite, the end of the longest used run that starts there, or 0. */
static uint32_t *find_used_runs(const TrReader *reader) {
    const TrFile *file = reader->file;
    uint32_t *ends = ARENA_NEW(reader->job->scratch, uint32_t, file->sprites.count + 1);
    for (uint32_t s = 0; s < file->sequences.count; s++) {
        LevelSequence sequence;
        read_sequence(file, s, &sequence);
        uint32_t end = sequence.sprites.first + sequence.sprites.count;
        if (is_sequence_kept(reader, &sequence) && end > ends[sequence.sprites.first]) {
            ends[sequence.sprites.first] = end;
        }
    }
    for (uint32_t r = 0; r < file->room_count; r++) {
        bool is_kept = tr_is_selected(reader, &reader->options->rooms, r);
        for (uint32_t s = 0; is_kept && s < file->rooms[r].sprites.count; s++) {
            Cursor record = tr_record(&file->rooms[r].sprites, s);
            cursor_u16(&record); /* the vertex */
            uint32_t sprite = cursor_u16(&record);
            if (sprite < file->sprites.count && ends[sprite] <= sprite) {
                ends[sprite] = sprite + 1;
            }
        }
    }
    return ends;
}

static Uv onto_page(Uv uv) {
    return (Uv){clamp_unit(uv.u), clamp_unit(uv.v)};
}

static Sprite read_sprite(TrReader *reader, uint32_t index) {
    Cursor record = tr_record(&reader->file->sprites, index);
    uint32_t page = cursor_u16(&record);
    Sprite sprite = {.texture = NONE};
    reader->game->read_sprite(&record, &sprite);
    sprite.top_left = onto_page(sprite.top_left);
    sprite.bottom_right = onto_page(sprite.bottom_right);
    if (page < reader->file->pages.count) {
        sprite.texture = tr_page_texture(reader, page);
    } else {
        reader->place = (TrPlace){"sprite", index};
        tr_note_defect(reader, DEFECT_SPRITE_PAGE);
    }
    return sprite;
}

static void read_sequences(TrReader *reader) {
    Level *level = reader->level;
    level->sequences = ARENA_NEW(reader->job->arena, LevelSequence, reader->file->sequences.count);
    for (uint32_t s = 0; s < reader->file->sequences.count; s++) {
        LevelSequence sequence;
        bool is_whole = read_sequence(reader->file, s, &sequence);
        if (!is_sequence_kept(reader, &sequence)) {
            continue;
        }
        if (!is_whole) {
            reader->place = (TrPlace){"sequence", s};
            tr_note_defect(reader, DEFECT_SEQUENCE);
        }
        LevelRange *sprites = &sequence.sprites;
        sprites->first = sprites->count > 0 ? (uint32_t)reader->sprite_numbers[sprites->first] : 0;
        tr_set_id(&reader->sequence_ids, (uint32_t)sequence.type, level->sequence_count);
        level->sequences[level->sequence_count++] = sequence;
    }
}

void tr_read_sprites(TrReader *reader) {
    Asset *asset = reader->asset;
    uint32_t count = reader->file->sprites.count;
    const uint32_t *run_ends = find_used_runs(reader);
    reader->sprite_numbers = ARENA_NEW(reader->job->scratch, int32_t, count);
    asset->sprites = ARENA_NEW(reader->job->arena, Sprite, count + 1); /* with room for the sky */
    uint32_t used_until = tr_reads_everything(reader) ? count : 0;
    for (uint32_t s = 0; s < count; s++) {
        used_until = run_ends[s] > used_until ? run_ends[s] : used_until;
        reader->sprite_numbers[s] = s < used_until ? (int32_t)asset->sprite_count : NONE;
        if (s < used_until) {
            asset->sprites[asset->sprite_count++] = read_sprite(reader, s);
        }
    }
    read_sequences(reader);
}
