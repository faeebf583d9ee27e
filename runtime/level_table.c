/* A level's bit-packed tables. Every value passes through mbj_read_fields(), which checks the
 * columns that point into other lists, so that nothing else has to. */
#include "mbj_level_format.h"
#include "mbj_private.h"

const uint32_t mbj_table_tags[MBJ_TABLE_COUNT] = {
    MBJ_TAG('l', 'v', 'r', 'm'), MBJ_TAG('l', 'v', 'p', 'o'), MBJ_TAG('l', 'v', 'l', 'i'),
    MBJ_TAG('l', 'v', 'p', 's'), MBJ_TAG('l', 'v', 'p', 'p'), MBJ_TAG('l', 'v', 'g', 'r'),
    MBJ_TAG('l', 'v', 'c', 'e'), MBJ_TAG('l', 'v', 's', 'e'), MBJ_TAG('l', 'v', 's', 'u'),
    MBJ_TAG('l', 'v', 's', 't'), MBJ_TAG('l', 'v', 's', 'q'), MBJ_TAG('l', 'v', 'e', 'n'),
    MBJ_TAG('f', 's', 'm', 'a'), MBJ_TAG('f', 's', 'm', 'c'), MBJ_TAG('f', 's', 'm', 'd'),
    MBJ_TAG('f', 's', 'm', 'e'), MBJ_TAG('f', 's', 'm', 'm'), MBJ_TAG('s', 'n', 'd', 'm'),
    MBJ_TAG('s', 'n', 'd', 'd'), MBJ_TAG('s', 'n', 'd', 's')};

/* What each table's rows unpack into, in the order of mbj_table. */
static const uint8_t row_bytes[MBJ_TABLE_COUNT] = {
    sizeof(mbj_room),          sizeof(mbj_portal),        sizeof(mbj_light),
    sizeof(mbj_placed_static), sizeof(mbj_placed_sprite), sizeof(mbj_grid_row),
    sizeof(int32_t),           sizeof(mbj_sector_row),    sizeof(mbj_surface_row),
    sizeof(mbj_static),        sizeof(mbj_sequence),      sizeof(mbj_entity),
    sizeof(mbj_animation_row), sizeof(mbj_change_row),    sizeof(mbj_dispatch_row),
    sizeof(mbj_event_row),     sizeof(mbj_motion_row),    sizeof(int32_t),
    sizeof(mbj_sound),         sizeof(mbj_range)};

static const mbj_reference references[] = {
    {MBJ_TABLE_ROOMS, offsetof(mbj_room, model), MBJ_INDEX, MBJ_LIST_MODELS},
    {MBJ_TABLE_ROOMS, offsetof(mbj_room, alternate), MBJ_INDEX, MBJ_TABLE_ROOMS},
    {MBJ_TABLE_ROOMS, offsetof(mbj_room, portals), MBJ_RANGE, MBJ_TABLE_PORTALS},
    {MBJ_TABLE_ROOMS, offsetof(mbj_room, lights), MBJ_RANGE, MBJ_TABLE_LIGHTS},
    {MBJ_TABLE_ROOMS, offsetof(mbj_room, placed_statics), MBJ_RANGE, MBJ_TABLE_PLACED_STATICS},
    {MBJ_TABLE_ROOMS, offsetof(mbj_room, placed_sprites), MBJ_RANGE, MBJ_TABLE_PLACED_SPRITES},
    {MBJ_TABLE_PORTALS, offsetof(mbj_portal, room), MBJ_INDEX, MBJ_TABLE_ROOMS},
    {MBJ_TABLE_PLACED_STATICS, offsetof(mbj_placed_static, static_index), MBJ_INDEX,
     MBJ_TABLE_STATICS},
    {MBJ_TABLE_PLACED_SPRITES, offsetof(mbj_placed_sprite, sprite), MBJ_INDEX, MBJ_LIST_SPRITES},
    {MBJ_TABLE_GRIDS, offsetof(mbj_grid_row, cells), MBJ_RANGE, MBJ_TABLE_CELLS},
    {MBJ_TABLE_CELLS, 0, MBJ_INDEX, MBJ_TABLE_SECTORS},
    {MBJ_TABLE_SECTORS, offsetof(mbj_sector_row, doorway), MBJ_INDEX, MBJ_TABLE_ROOMS},
    {MBJ_TABLE_SURFACES, offsetof(mbj_surface_row, halves[0].room), MBJ_INDEX, MBJ_TABLE_ROOMS},
    {MBJ_TABLE_SURFACES, offsetof(mbj_surface_row, halves[1].room), MBJ_INDEX, MBJ_TABLE_ROOMS},
    {MBJ_TABLE_STATICS, offsetof(mbj_static, model), MBJ_INDEX, MBJ_LIST_MODELS},
    {MBJ_TABLE_SEQUENCES, offsetof(mbj_sequence, sprites), MBJ_RANGE, MBJ_LIST_SPRITES},
    {MBJ_TABLE_ENTITIES, offsetof(mbj_entity, model), MBJ_INDEX, MBJ_LIST_MODELS},
    {MBJ_TABLE_ENTITIES, offsetof(mbj_entity, animation), MBJ_INDEX, MBJ_TABLE_ANIMATIONS},
    {MBJ_TABLE_ENTITIES, offsetof(mbj_entity, sequence), MBJ_INDEX, MBJ_TABLE_SEQUENCES},
    {MBJ_TABLE_ENTITIES, offsetof(mbj_entity, room), MBJ_INDEX, MBJ_TABLE_ROOMS},
    {MBJ_TABLE_ANIMATIONS, offsetof(mbj_animation_row, model), MBJ_INDEX, MBJ_LIST_MODELS},
    {MBJ_TABLE_ANIMATIONS, offsetof(mbj_animation_row, next), MBJ_INDEX, MBJ_TABLE_ANIMATIONS},
    {MBJ_TABLE_ANIMATIONS, offsetof(mbj_animation_row, changes), MBJ_RANGE, MBJ_TABLE_CHANGES},
    {MBJ_TABLE_ANIMATIONS, offsetof(mbj_animation_row, events), MBJ_RANGE, MBJ_TABLE_EVENTS},
    {MBJ_TABLE_CHANGES, offsetof(mbj_change_row, dispatches), MBJ_RANGE, MBJ_TABLE_DISPATCHES},
    {MBJ_TABLE_DISPATCHES, offsetof(mbj_dispatch_row, animation), MBJ_INDEX, MBJ_TABLE_ANIMATIONS},
    {MBJ_TABLE_SOUND_MAP, 0, MBJ_INDEX, MBJ_TABLE_SOUNDS},
    {MBJ_TABLE_SOUNDS, offsetof(mbj_sound, wavs), MBJ_RANGE, MBJ_TABLE_SAMPLES},
    {MBJ_TABLE_SAMPLES, 0, MBJ_RANGE, MBJ_LIST_WAVE_BYTES},
    {MBJ_TABLE_COUNT, 0, 0, 0}};

/* Rows have at least one bit, so no count can be out of proportion to the file. */
static int is_table(mbj_span chunk) {
    uint32_t row_bits = mbj_u16(chunk.data + MBJ_TABLE_ROW_BITS_AT);
    uint32_t column_count = mbj_u16(chunk.data + MBJ_TABLE_COLUMN_COUNT_AT);
    uint32_t rows_at = MBJ_TABLE_HEADER_BYTES + column_count * MBJ_COLUMN_BYTES;
    uint32_t row_count = mbj_u32(chunk.data + MBJ_TABLE_ROW_COUNT_AT);
    if (row_bits == 0 || column_count > MBJ_MAX_COLUMNS || row_count > INT32_MAX / row_bits ||
        rows_at + (row_count * row_bits + 7) / 8 > chunk.size) {
        return 0;
    }
    uint32_t used_bits = 0;
    const uint8_t *column = chunk.data + MBJ_TABLE_HEADER_BYTES;
    for (; column < chunk.data + rows_at; column += MBJ_COLUMN_BYTES) {
        uint32_t width = column[MBJ_COLUMN_WIDTH_AT];
        if (width > 32 || column[MBJ_COLUMN_SHIFT_AT] > 31) {
            return 0;
        }
        used_bits += width;
    }
    return used_bits <= row_bits;
}

mbj_result mbj_open_table(const mbj_file *file, uint32_t tag, struct mbj_level_table *table) {
    mbj_span chunk = mbj_chunk(file, tag);
    if (chunk.size > 0) {
        if (!is_table(chunk)) {
            return MBJ_ERROR_DAMAGED;
        }
        table->data = chunk.data;
        table->count = mbj_u32(chunk.data + MBJ_TABLE_ROW_COUNT_AT);
    }
    return MBJ_OK;
}

/* Copies the row counts that a game may need into the level's public fields. */
static void publish_counts(mbj_level *level) {
    level->room_count = (int)level->private_tables[MBJ_TABLE_ROOMS].count;
    level->portal_count = (int)level->private_tables[MBJ_TABLE_PORTALS].count;
    level->static_count = (int)level->private_tables[MBJ_TABLE_STATICS].count;
    level->sequence_count = (int)level->private_tables[MBJ_TABLE_SEQUENCES].count;
    level->entity_count = (int)level->private_tables[MBJ_TABLE_ENTITIES].count;
    level->animation_count = (int)level->private_tables[MBJ_TABLE_ANIMATIONS].count;
    level->state_change_count = (int)level->private_tables[MBJ_TABLE_CHANGES].count;
    level->dispatch_count = (int)level->private_tables[MBJ_TABLE_DISPATCHES].count;
    level->sound_count = (int)level->private_tables[MBJ_TABLE_SOUND_MAP].count;
    level->wav_count = (int)level->private_tables[MBJ_TABLE_SAMPLES].count;
}

mbj_result mbj_open_level(const mbj_file *file, mbj_level *level) {
    mbj_clear(level, sizeof *level);
    for (int t = 0; t < MBJ_TABLE_COUNT; t++) {
        if (mbj_open_table(file, mbj_table_tags[t], &level->private_tables[t]) != MBJ_OK) {
            mbj_clear(level, sizeof *level);
            return MBJ_ERROR_DAMAGED;
        }
        if (!level->private_tables[MBJ_TABLE_ROOMS].data) {
            return MBJ_ERROR_NOT_FOUND;
        }
    }
    mbj_span waves = mbj_chunk(file, MBJ_CHUNK_WAVES);
    level->private_tables[MBJ_LIST_WAVE_BYTES].data = waves.data;
    level->private_tables[MBJ_LIST_WAVE_BYTES].count = waves.size;
    level->private_tables[MBJ_LIST_MODELS].count = (uint32_t)file->model_count;
    level->private_tables[MBJ_LIST_SPRITES].count = (uint32_t)file->sprite_count;

    publish_counts(level);
    return MBJ_OK;
}

/* Writes the first `count` values of a row, or as many as it has. */
static void unpack_row(const uint8_t *table, uint32_t index, uint32_t *values, uint32_t count) {
    uint32_t column_count = mbj_u16(table + MBJ_TABLE_COLUMN_COUNT_AT);
    const uint8_t *column = table + MBJ_TABLE_HEADER_BYTES;
    uint32_t first_bit = index * mbj_u16(table + MBJ_TABLE_ROW_BITS_AT);
    /* It needs no limit: is_table() has seen that every row is there. */
    mbj_bits bits = {column + column_count * MBJ_COLUMN_BYTES, first_bit, UINT32_MAX};
    for (uint32_t c = 0; c < count && c < column_count; c++, column += MBJ_COLUMN_BYTES) {
        uint32_t field = mbj_read(&bits, column[MBJ_COLUMN_WIDTH_AT]);
        values[c] = mbj_u32(column + MBJ_COLUMN_BASE_AT) + (field << column[MBJ_COLUMN_SHIFT_AT]);
    }
}

/* Brings an index or a range within a list of `count` entries. */
static void confine(uint32_t *field, uint32_t bytes, uint32_t count) {
    if (bytes == MBJ_INDEX) {
        field[0] = field[0] < count ? field[0] : (uint32_t)MBJ_NONE;
    } else if (field[0] > count || field[1] > count - field[0]) {
        field[0] = field[1] = 0;
    }
}

mbj_result mbj_read_fields(const struct mbj_level_table *tables, int index, void *row,
                           uint32_t table, uint32_t bytes, const mbj_reference *field) {
    uint32_t *values = (uint32_t *)row;
    int exists = (uint32_t)index < tables[table].count;
    mbj_clear(row, bytes);
    if (exists) {
        unpack_row(tables[table].data, (uint32_t)index, values, bytes / sizeof *values);
    }
    for (; field->table <= table; field++) {
        if (field->table == table && field->offset < bytes) {
            confine(values + field->offset / sizeof *values, field->bytes,
                    exists ? tables[field->list].count : 0);
        }
    }
    return exists ? MBJ_OK : MBJ_ERROR_NOT_FOUND;
}

mbj_result mbj_read_row_start(const mbj_level *level, int index, void *row, mbj_table table,
                              uint32_t bytes) {
    return mbj_read_fields(level->private_tables, index, row, table, bytes, references);
}

mbj_result mbj_read_row(const mbj_level *level, int index, void *row, mbj_table table) {
    return mbj_read_row_start(level, index, row, table, row_bytes[table]);
}
