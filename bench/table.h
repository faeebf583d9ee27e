/* Prints figures as a Markdown table, row by row, and then each column's median and range. */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "base/arena.h"

enum { MOST_COLUMNS = 14 };

typedef struct {
    const char *title;
    int decimals;
} Column;

/* NAN stands for a figure that could not be had. */
typedef struct {
    double values[MOST_COLUMNS];
} Figures;

Figures figures_none(void);

/* Set the first three fields. A table with no rows prints nothing. */
typedef struct {
    Arena *arena;
    const char *heading;
    Column columns[MOST_COLUMNS + 1]; /* up to the first with no title */
    Figures *rows;
    size_t row_count;
} Table;

void table_add(Table *table, const char *name, Figures figures);
void table_finish(const Table *table);

#endif
