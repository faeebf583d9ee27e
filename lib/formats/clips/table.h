/* A table's rows, and what its header says of its columns. */
#ifndef FORMATS_CLIPS_TABLE_H
#define FORMATS_CLIPS_TABLE_H

#include "formats/clips/phrases.h"
#include "model/model.h"

enum { MOST_CELLS = 32 };

/* A SUBJECT is the name unless there is a NAME too, and a NUMBER never is. */
typedef enum {
    NAME,
    SUBJECT,
    FIRST,
    LAST,
    LENGTH,
    START_TIME,
    END_TIME,
    FPS,
    LOOP,
    NUMBER,
    ROLE_COUNT
} Role;

typedef struct {
    const char *start, *end;
} Cell;

typedef struct {
    Cell cells[MOST_CELLS];
    int count;
} Row;

typedef struct {
    char delimiter;  /* a space means any blanks */
    bool is_aligned; /* delimiters repeat, so that no cell is empty */
    bool is_wide;    /* a single space stays within its cell */
    int column_count;
    int column_of[ROLE_COUNT]; /* or NONE */
} Table;

static inline bool has_column(const Table *table, Role role) {
    return table->column_of[role] != NONE;
}

static inline bool has_frames(const Table *table) {
    return has_column(table, FIRST) && (has_column(table, LAST) || has_column(table, LENGTH));
}

Row row_split(const Table *table, const char *line);
void row_remove_cell(Row *row, int index);

/* Makes one cell of this and the next. */
void row_join_cells(Row *row, int index);

/* False unless the line says where a clip starts and ends. */
bool table_from_header(const char *line, char delimiter, Table *table);

#endif
