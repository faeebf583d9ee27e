/* Each column is stored as its distance from its least value, without the low bits that are zero
 * throughout, in as few bits as the largest needs. */
#include "pack/level_table.h"

#include "mbj_bits.h"
#include "pack/bit_writer.h"

#include <assert.h>
#include <string.h>

typedef struct {
    const uint8_t *rows;
    size_t row_count, row_bytes;
} Rows;

typedef struct {
    int32_t base;
    uint32_t width, shift;
} Column;

static int32_t value_at(const Rows *rows, size_t row, size_t column) {
    int32_t value;
    memcpy(&value, rows->rows + row * rows->row_bytes + column * sizeof value, sizeof value);
    return value;
}

static Column fit_column(const Rows *rows, size_t index) {
    Column column = {.base = INT32_MAX};
    for (size_t r = 0; r < rows->row_count; r++) {
        int32_t value = value_at(rows, r, index);
        column.base = value < column.base ? value : column.base;
    }
    uint32_t used_bits = 0;
    for (size_t r = 0; r < rows->row_count; r++) {
        used_bits |= (uint32_t)value_at(rows, r, index) - (uint32_t)column.base;
    }
    column.shift = used_bits ? mbj_trailing_zeros(used_bits) : 0;
    column.width = mbj_bit_length(used_bits >> column.shift);
    return column;
}

void pack_rows(Writer *writer, uint32_t tag, const void *rows, size_t row_count, size_t row_bytes) {
    if (row_count == 0 && tag != mbj_table_tags[MBJ_TABLE_ROOMS]) {
        return;
    }
    Rows source = {rows, row_count, row_bytes};
    size_t column_count = row_count > 0 ? row_bytes / sizeof(int32_t) : 0;
    assert(column_count <= MBJ_MAX_COLUMNS);
    Column columns[MBJ_MAX_COLUMNS];
    uint32_t used_bits = 0;
    for (size_t c = 0; c < column_count; c++) {
        columns[c] = fit_column(&source, c);
        used_bits += columns[c].width;
    }
    uint32_t row_bits = used_bits > 0 ? used_bits : 1;

    Buffer *chunk = writer_chunk(writer, tag);
    uint8_t *header = buffer_grow(chunk, MBJ_TABLE_HEADER_BYTES);
    field_u32(header + MBJ_TABLE_ROW_COUNT_AT, (uint32_t)row_count);
    field_u16(header + MBJ_TABLE_ROW_BITS_AT, row_bits);
    field_u16(header + MBJ_TABLE_COLUMN_COUNT_AT, (uint32_t)column_count);
    for (size_t c = 0; c < column_count; c++) {
        uint8_t *record = buffer_grow(chunk, MBJ_COLUMN_BYTES);
        field_u32(record + MBJ_COLUMN_BASE_AT, (uint32_t)columns[c].base);
        record[MBJ_COLUMN_WIDTH_AT] = (uint8_t)columns[c].width;
        record[MBJ_COLUMN_SHIFT_AT] = (uint8_t)columns[c].shift;
    }
    BitWriter bits = {.bytes = {.arena = writer->arena}};
    for (size_t r = 0; r < row_count; r++) {
        for (size_t c = 0; c < column_count; c++) {
            uint32_t distance = (uint32_t)value_at(&source, r, c) - (uint32_t)columns[c].base;
            bits_put(&bits, distance >> columns[c].shift, columns[c].width);
        }
        bits_put(&bits, 0, row_bits - used_bits);
    }
    buffer_put(chunk, bits.bytes.data, bits.bytes.size);
}

void pack_table(Writer *writer, mbj_table table, const void *rows, size_t row_count,
                size_t row_bytes) {
    pack_rows(writer, mbj_table_tags[table], rows, row_count, row_bytes);
}
