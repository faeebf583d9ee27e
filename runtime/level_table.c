/* A level's bit-packed tables. Every value passes through mbj_read_row(), which checks the columns
 * that point into other lists, so that nothing else has to. */
#include "mbj_bytes.h"
#include "mbj_level_format.h"

const uint32_t mbj_table_tags[MBJ_TABLE_COUNT] = {
    MBJ_TAG('l', 'v', 'r', 'm'), MBJ_TAG('l', 'v', 'p', 'o'), MBJ_TAG('l', 'v', 'l', 'i'),
    MBJ_TAG('l', 'v', 'p', 's'), MBJ_TAG('l', 'v', 'p', 'p'), MBJ_TAG('l', 'v', 'g', 'r'),
    MBJ_TAG('l', 'v', 'c', 'e'), MBJ_TAG('l', 'v', 's', 'e'), MBJ_TAG('l', 'v', 's', 'u'),
    MBJ_TAG('l', 'v', 's', 't'), MBJ_TAG('l', 'v', 's', 'q'), MBJ_TAG('l', 'v', 'e', 'n'),
    MBJ_TAG('f', 's', 'm', 'a'), MBJ_TAG('f', 's', 'm', 'c'), MBJ_TAG('f', 's', 'm', 'd'),
    MBJ_TAG('f', 's', 'm', 'e'), MBJ_TAG('f', 's', 'm', 'm'), MBJ_TAG('s', 'n', 'd', 'm'),
    MBJ_TAG('s', 'n', 'd', 'd'), MBJ_TAG('s', 'n', 'd', 's')};

/* A field that is an index into a list, or a range of it. A `width` of 0 ends a table's links. */
typedef struct link {
    uint8_t column, width, list;
} link;

enum { MOST_LINKS = 6 };

#define LINK(row, field, width, list)                                                              \
    { offsetof(row, field) / sizeof(uint32_t), width, list }
#define INDEX(row, field, list) LINK(row, field, 1, list)
#define RANGE(row, field, list) LINK(row, field, 2, list)

/* In the order of mbj_table. */
static const link links[MBJ_TABLE_COUNT][MOST_LINKS] = {
    {INDEX(mbj_room, model, MBJ_LIST_MODELS), INDEX(mbj_room, alternate, MBJ_TABLE_ROOMS),
     RANGE(mbj_room, portals, MBJ_TABLE_PORTALS), RANGE(mbj_room, lights, MBJ_TABLE_LIGHTS),
     RANGE(mbj_room, placed_statics, MBJ_TABLE_PLACED_STATICS),
     RANGE(mbj_room, placed_sprites, MBJ_TABLE_PLACED_SPRITES)},
    {INDEX(mbj_portal, room, MBJ_TABLE_ROOMS)},
    {{0, 0, 0}}, /* lights */
    {INDEX(mbj_placed_static, static_index, MBJ_TABLE_STATICS)},
    {INDEX(mbj_placed_sprite, sprite, MBJ_LIST_SPRITES)},
    {RANGE(mbj_grid_row, cells, MBJ_TABLE_CELLS)},
    {{0, 1, MBJ_TABLE_SECTORS}}, /* cells */
    {INDEX(mbj_sector_row, doorway, MBJ_TABLE_ROOMS)},
    {INDEX(mbj_surface_row, halves[0].room, MBJ_TABLE_ROOMS),
     INDEX(mbj_surface_row, halves[1].room, MBJ_TABLE_ROOMS)},
    {INDEX(mbj_static, model, MBJ_LIST_MODELS)},
    {RANGE(mbj_sequence, sprites, MBJ_LIST_SPRITES)},
    {INDEX(mbj_entity, model, MBJ_LIST_MODELS), INDEX(mbj_entity, animation, MBJ_TABLE_ANIMATIONS),
     INDEX(mbj_entity, sequence, MBJ_TABLE_SEQUENCES), INDEX(mbj_entity, room, MBJ_TABLE_ROOMS)},
    {INDEX(mbj_animation_row, model, MBJ_LIST_MODELS),
     INDEX(mbj_animation_row, next, MBJ_TABLE_ANIMATIONS),
     RANGE(mbj_animation_row, changes, MBJ_TABLE_CHANGES),
     RANGE(mbj_animation_row, events, MBJ_TABLE_EVENTS)},
    {RANGE(mbj_change_row, dispatches, MBJ_TABLE_DISPATCHES)},
    {INDEX(mbj_dispatch_row, animation, MBJ_TABLE_ANIMATIONS)},
    {{0, 0, 0}},                /* events */
    {{0, 0, 0}},                /* motions */
    {{0, 1, MBJ_TABLE_SOUNDS}}, /* the sound map */
    {RANGE(mbj_sound, samples, MBJ_TABLE_SAMPLES)},
    {{0, 2, MBJ_LIST_WAVE_BYTES}}}; /* samples */

/* Rows have at least one bit, so no count can be out of proportion to the file. */
static int is_table(mbj_span chunk) {
    uint32_t row_bits = mbj_u16(chunk.data + MBJ_TABLE_ROW_BITS_AT);
    uint32_t column_count = mbj_u16(chunk.data + MBJ_TABLE_COLUMN_COUNT_AT);
    uint32_t rows_at = MBJ_TABLE_HEADER_BYTES + column_count * MBJ_COLUMN_BYTES;
    uint64_t bits = (uint64_t)mbj_u32(chunk.data) * row_bits;
    if (row_bits == 0 || column_count > MBJ_MAX_COLUMNS || bits > INT32_MAX ||
        rows_at + ((uint32_t)bits + 7) / 8 > chunk.size) {
        return 0;
    }
    uint32_t used_bits = 0;
    for (uint32_t at = MBJ_TABLE_HEADER_BYTES; at < rows_at; at += MBJ_COLUMN_BYTES) {
        uint32_t width = chunk.data[at + MBJ_COLUMN_WIDTH_AT];
        if (width > 32 || chunk.data[at + MBJ_COLUMN_SHIFT_AT] > 31) {
            return 0;
        }
        used_bits += width;
    }
    return used_bits <= row_bits;
}

static int count_of(const mbj_level *level, mbj_table table) {
    return (int)level->private_tables[table].count;
}

static void clear_level(mbj_level *level) {
    for (size_t i = 0; i < sizeof *level; i++) {
        ((uint8_t *)level)[i] = 0;
    }
}

mbj_result mbj_open_level(const mbj_file *file, mbj_level *level) {
    clear_level(level);
    for (int t = 0; t < MBJ_TABLE_COUNT; t++) {
        mbj_span chunk = mbj_chunk(file, mbj_table_tags[t]);
        if (chunk.size == 0) {
            if (t == MBJ_TABLE_ROOMS) {
                return MBJ_ERROR_NOT_FOUND;
            }
            continue;
        }
        if (!is_table(chunk)) {
            clear_level(level);
            return MBJ_ERROR_DAMAGED;
        }
        level->private_tables[t].data = chunk.data;
        level->private_tables[t].count = mbj_u32(chunk.data);
    }
    mbj_span waves = mbj_chunk(file, MBJ_CHUNK_WAVES);
    level->private_tables[MBJ_LIST_WAVE_BYTES].data = waves.data;
    level->private_tables[MBJ_LIST_WAVE_BYTES].count = waves.size;
    level->private_tables[MBJ_LIST_MODELS].count = (uint32_t)file->model_count;
    level->private_tables[MBJ_LIST_SPRITES].count = (uint32_t)mbj_sprite_count(file);

    level->room_count = count_of(level, MBJ_TABLE_ROOMS);
    level->portal_count = count_of(level, MBJ_TABLE_PORTALS);
    level->static_count = count_of(level, MBJ_TABLE_STATICS);
    level->sequence_count = count_of(level, MBJ_TABLE_SEQUENCES);
    level->entity_count = count_of(level, MBJ_TABLE_ENTITIES);
    level->animation_count = count_of(level, MBJ_TABLE_ANIMATIONS);
    level->state_change_count = count_of(level, MBJ_TABLE_CHANGES);
    level->dispatch_count = count_of(level, MBJ_TABLE_DISPATCHES);
    level->sound_count = count_of(level, MBJ_TABLE_SOUND_MAP);
    level->sample_count = count_of(level, MBJ_TABLE_SAMPLES);
    return MBJ_OK;
}

/* Writes the first `count` values of a row, or as many as it has. */
static void unpack_row(const uint8_t *table, uint32_t index, uint32_t *values, uint32_t count) {
    uint32_t column_count = mbj_u16(table + MBJ_TABLE_COLUMN_COUNT_AT);
    const uint8_t *column = table + MBJ_TABLE_HEADER_BYTES;
    const uint8_t *rows = column + column_count * MBJ_COLUMN_BYTES;
    uint32_t bit = index * mbj_u16(table + MBJ_TABLE_ROW_BITS_AT);
    for (uint32_t c = 0; c < count && c < column_count; c++, column += MBJ_COLUMN_BYTES) {
        uint32_t width = column[MBJ_COLUMN_WIDTH_AT];
        const uint8_t *at = rows + bit / 8;
        uint32_t bits = mbj_u32(at) >> bit % 8 | (uint32_t)at[4] << 24 << (8 - bit % 8);
        if (width < 32) {
            bits &= (1U << width) - 1;
        }
        values[c] = mbj_u32(column) + (bits << column[MBJ_COLUMN_SHIFT_AT]);
        bit += width;
    }
}

mbj_result mbj_read_row(const mbj_level *level, mbj_table table, int index, void *row,
                        size_t bytes) {
    uint32_t *values = (uint32_t *)row;
    uint32_t count = (uint32_t)(bytes / sizeof *values);
    int exists = (uint32_t)index < level->private_tables[table].count;
    for (uint32_t c = 0; c < count; c++) {
        values[c] = 0;
    }
    if (exists) {
        unpack_row(level->private_tables[table].data, (uint32_t)index, values, count);
    }
    for (int i = 0; i < MOST_LINKS && links[table][i].width; i++) {
        const link *field = &links[table][i];
        if ((uint32_t)field->column + field->width > count) {
            break;
        }
        uint32_t *value = values + field->column;
        uint32_t limit = exists ? level->private_tables[field->list].count : 0;
        if (field->width == 1) {
            *value = *value < limit ? *value : (uint32_t)MBJ_NONE;
        } else if (value[0] > limit || value[1] > limit - value[0]) {
            value[0] = value[1] = 0;
        }
    }
    return exists ? MBJ_OK : MBJ_ERROR_NOT_FOUND;
}
