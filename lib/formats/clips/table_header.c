/* Recognizes a line of headings, by their letters alone. */
#include "base/scan.h"
#include "formats/clips/table.h"

enum { LONGEST_HEADING = 16, MOST_HEADING_WORDS = 3 };

static const char *const headings[ROLE_COUNT] = {
    [NAME] = " name clipname animationname animname ",
    [SUBJECT] = " clip animation anim action sequence ",
    [FIRST] = " first firstframe start startframe begin from ",
    [LAST] = " last lastframe end endframe stop to ",
    [LENGTH] = " frames length duration count framecount numframes numberofframes ",
    [START_TIME] = " starttime starts startsec startseconds ",
    [END_TIME] = " endtime ends endsec endseconds ",
    [FPS] = " fps rate framerate ",
    [LOOP] = " loop loops looped looping ",
    [NUMBER] = "  id no nr number index ", /* also a heading with no letters */
};

/* ROLE_COUNT if it has none. */
static Role role_of(Cell heading) {
    char word[LONGEST_HEADING + sizeof "  "] = " ";
    size_t length = 1;
    for (const char *at = heading.start; at < heading.end && length <= LONGEST_HEADING; at++) {
        if (is_letter(*at)) {
            word[length++] = lower_case(*at);
        }
    }
    word[length] = ' ';
    Role role = NAME;
    while (role < ROLE_COUNT && !strstr(headings[role], word)) {
        role++;
    }
    return role;
}

static bool has_letter(Cell cell) {
    while (cell.start < cell.end && !is_letter(*cell.start)) {
        cell.start++;
    }
    return cell.start < cell.end;
}

/* Of the longest known heading that starts at this word; else 1. */
static int count_heading_words(const Row *row, int first) {
    for (int words = MOST_HEADING_WORDS; words > 1; words--) {
        int last = first + words - 1;
        if (last < row->count &&
            role_of((Cell){row->cells[first].start, row->cells[last].end}) < ROLE_COUNT) {
            return words;
        }
    }
    return 1;
}

/* Between blanks, "start frame" is one heading, and the dash of "start - end" is none. */
static void join_words(Row *row) {
    for (int i = row->count - 1; i >= 0; i--) {
        if (!has_letter(row->cells[i])) {
            row_remove_cell(row, i);
        }
    }
    for (int i = 0; i < row->count; i++) {
        for (int words = count_heading_words(row, i); words > 1; words--) {
            row_join_cells(row, i);
        }
    }
}

static bool has_gap_between_headings(const Row *row) {
    for (int i = 2; i < row->count; i++) {
        const Cell *before = &row->cells[i - 1];
        if (before->start == before->end && has_letter(row->cells[i])) {
            return true;
        }
    }
    return false;
}

/* A header is often written as a comment. */
static Row split_header(const char *line, Table *table) {
    const char *after_mark = line;
    bool is_marked = scan_word(&after_mark, "#") || scan_prefix(&after_mark, "//");
    line = is_marked && *after_mark != '\t' ? after_mark : line;
    table->is_aligned = table->delimiter == ' ';
    Row row = row_split(table, line);
    if (table->delimiter == ' ') {
        join_words(&row);
    } else if (table->delimiter == '\t' && has_gap_between_headings(&row)) {
        table->is_aligned = true;
        row = row_split(table, line);
    }
    return row;
}

bool table_from_header(const char *line, char delimiter, Table *table) {
    *table = (Table){.delimiter = delimiter};
    Row row = split_header(line, table);
    table->column_count = row.count;
    for (Role role = NAME; role < ROLE_COUNT; role++) {
        table->column_of[role] = NONE;
    }
    int unknown_count = 0;
    int first_unknown = row.count;
    for (int column = 0; column < row.count; column++) {
        Role role = role_of(row.cells[column]);
        if (role < ROLE_COUNT && !has_column(table, role)) {
            table->column_of[role] = column;
        } else if (role == ROLE_COUNT && unknown_count++ == 0) {
            first_unknown = column;
        }
    }
    if (!has_frames(table) && !(has_column(table, START_TIME) && has_column(table, END_TIME))) {
        return false;
    }
    if (!has_column(table, NAME)) {
        int name = has_column(table, SUBJECT) ? table->column_of[SUBJECT] : first_unknown;
        table->column_of[NAME] = name;
        table->column_count += name == row.count;
    }
    /* Between blanks, the words could be prose. And where they say no more than "start end name",
     * the other layouts take more spellings of a row. */
    bool is_plain = table->column_count == 3 && has_column(table, LAST);
    return delimiter != ' ' || (unknown_count <= 1 && !is_plain);
}
