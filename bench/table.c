#include "table.h"

#include "timing.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { NAME_WIDTH = 36, LEAST_WIDTH = 8 };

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

void table_print_cell(const Column *column, double value) {
    if (isnan(value)) {
        printf(" %*s |", width_of(column), "-");
    } else {
        printf(" %*.*f |", width_of(column), column->decimals, value);
    }
}

static void print_row(const Table *table, const char *name, const Figures *figures) {
    printf("| %-*s |", NAME_WIDTH, name);
    for (size_t c = 0; table->columns[c].title; c++) {
        table_print_cell(&table->columns[c], figures->values[c]);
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

static void print_verdict(const Column *column, double *values, size_t count) {
    bool is_floor = column->at_least > 0;
    size_t met = 0;
    for (size_t i = 0; i < count; i++) {
        met += is_floor ? values[i] >= column->at_least : values[i] <= column->at_most;
    }
    double middle = median(values, count);
    printf("- %s: median %.2f, from %.2f to %.2f; %zu of %zu meet the target of at %s %g\n",
           column->title, middle, values[0], values[count - 1], met, count,
           is_floor ? "least" : "most", is_floor ? column->at_least : column->at_most);
}

void table_finish(const Table *table) {
    if (table->row_count == 0) {
        return;
    }
    Figures medians = {0};
    size_t count;
    for (size_t c = 0; table->columns[c].title; c++) {
        double *values = gather(table, c, &count);
        medians.values[c] = count ? median(values, count) : NAN;
    }
    print_row(table, "median", &medians);
    const char *gap = "\n";
    for (size_t c = 0; table->columns[c].title; c++) {
        const Column *column = &table->columns[c];
        double *values = gather(table, c, &count);
        if (count > 0 && (column->at_least > 0 || column->at_most > 0)) {
            fputs(gap, stdout);
            gap = "";
            print_verdict(column, values, count);
        }
    }
}
