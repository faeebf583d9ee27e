#include "table.h"

#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NAME_WIDTH = 36, LEAST_WIDTH = 8 };

Figures figures_none(void) {
    Figures figures;
    for (size_t c = 0; c < MOST_COLUMNS; c++) {
        figures.values[c] = NAN;
    }
    return figures;
}

static int width_of(const Column *column) {
    int width = (int)strlen(column->title);
    return width > LEAST_WIDTH ? width : LEAST_WIDTH;
}

static void print_titles(const Table *table) {
    static const char rule[] = "----------------------------------------";
    printf("\n## %s\n\n| %-*s |", table->heading, NAME_WIDTH, "");
    for (const Column *column = table->columns; column->title; column++) {
        printf(" %*s |", width_of(column), column->title);
    }
    printf("\n|-%.*s-|", NAME_WIDTH, rule);
    for (const Column *column = table->columns; column->title; column++) {
        printf("-%.*s:|", width_of(column), rule);
    }
    putchar('\n');
}

static void print_cell(const Column *column, double value) {
    if (isnan(value)) {
        printf(" %*s |", width_of(column), "-");
    } else {
        printf(" %*.*f |", width_of(column), column->decimals, value);
    }
}

static void print_row(const Table *table, const char *name, const Figures *figures) {
    printf("| %-*s |", NAME_WIDTH, name);
    for (size_t c = 0; table->columns[c].title; c++) {
        print_cell(&table->columns[c], figures->values[c]);
    }
    putchar('\n');
    fflush(stdout);
}

void table_add(Table *table, const char *name, Figures figures) {
    if (table->row_count == 0) {
        print_titles(table);
    }
    *ARENA_PUSH(table->arena, table->rows, table->row_count) = figures;
    print_row(table, name, &figures);
}

/* The figures that a column has. */
static double *gather(const Table *table, size_t column, size_t *count) {
    double *values = ARENA_NEW(table->arena, double, table->row_count);
    *count = 0;
    for (size_t r = 0; r < table->row_count; r++) {
        if (!isnan(table->rows[r].values[column])) {
            values[(*count)++] = table->rows[r].values[column];
        }
    }
    return values;
}

void table_finish(const Table *table) {
    if (table->row_count < 2) {
        return;
    }
    Figures medians = figures_none(), lowest = medians, highest = medians;
    for (size_t c = 0; table->columns[c].title; c++) {
        size_t count;
        double *values = gather(table, c, &count);
        if (count > 0) {
            medians.values[c] = median(values, count); /* which sorts them */
            lowest.values[c] = values[0];
            highest.values[c] = values[count - 1];
        }
    }
    print_row(table, "median", &medians);
    print_row(table, "lowest", &lowest);
    print_row(table, "highest", &highest);
}
