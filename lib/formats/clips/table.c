/* Rows below a line that names their columns, in any order:
 *     id,name,start,length,loop
 *     1,Walk,2,13,yes */
#include "base/text.h"
#include "formats/clips/text.h"
#include "model/model.h"

enum { MOST_CELLS = 32, LONGEST_HEADING = 16, MOST_HEADING_WORDS = 3 };

/* A SUBJECT is the name unless there is a NAME too, and an INDEX never is. */
typedef enum { NAME, SUBJECT, FIRST, LAST, LENGTH, START, END, FPS, LOOP, INDEX, UNKNOWN } Role;

/* By their letters alone. */
static const char *const headings[UNKNOWN] = {
    [NAME] = " name clipname animationname animname ",
    [SUBJECT] = " clip animation anim action sequence ",
    [FIRST] = " first firstframe start startframe begin from ",
    [LAST] = " last lastframe end endframe stop to ",
    [LENGTH] = " frames length duration count framecount numframes numberofframes ",
    [START] = " starttime starts startsec startseconds ",
    [END] = " endtime ends endsec endseconds ",
    [FPS] = " fps rate framerate ",
    [LOOP] = " loop loops looped looping ",
    [INDEX] = "  id no nr number index ", /* also a heading with no letters */
};

typedef struct {
    const char *start, *end;
} Cell;

typedef struct {
    Cell cells[MOST_CELLS];
    int count;
} Row;

struct Table {
    char delimiter;
    bool is_aligned; /* delimiters repeat, so that no cell is empty */
    bool is_in_seconds;
    int column_count;
    int column_of[UNKNOWN + 1]; /* the first with each role, or NONE */
};

/* With `is_wide`, a single space stays within its cell. */
static bool ends_cell(char delimiter, bool is_wide, const char *at) {
    if (delimiter != ' ') {
        return *at == delimiter;
    }
    return *at == '\t' || (*at == ' ' && (!is_wide || strchr(" \t", at[1])));
}

static Row split_row(const Table *table, bool is_wide, const char *at) {
    Row row = {0};
    do {
        const char *start = table->delimiter == ' ' ? skip_blanks(at) : at;
        bool is_quoted = false;
        for (at = start; *at && (is_quoted || !ends_cell(table->delimiter, is_wide, at)); at++) {
            is_quoted ^= *at == '"';
        }
        if (at > start || !table->is_aligned) {
            row.cells[row.count++] = (Cell){start, at};
        }
    } while (*at++ && row.count < MOST_CELLS);
    return row;
}

static void remove_cell(Row *row, int index) {
    row->count--;
    memmove(&row->cells[index], &row->cells[index + 1],
            (size_t)(row->count - index) * sizeof(Cell));
}

static void join_next_cell(Row *row, int index) {
    row->cells[index].end = row->cells[index + 1].end;
    remove_cell(row, index + 1);
}

static Role role_of(const char *start, const char *end) {
    char word[LONGEST_HEADING + sizeof "  "] = " ";
    size_t length = 1;
    for (const char *at = start; at < end && length <= LONGEST_HEADING; at++) {
        if (is_letter(*at)) {
            word[length++] = lower_case(*at);
        }
    }
    word[length] = ' ';
    Role role = NAME;
    while (role < UNKNOWN && !strstr(headings[role], word)) {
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

/* Between blanks, "start frame" is one heading, and the dash of "start - end" is none. */
static void join_words(Row *row) {
    for (int i = row->count - 1; i >= 0; i--) {
        if (!has_letter(row->cells[i])) {
            remove_cell(row, i);
        }
    }
    for (int i = 0; i < row->count; i++) {
        int last =
            i + MOST_HEADING_WORDS < row->count ? i + MOST_HEADING_WORDS - 1 : row->count - 1;
        while (last > i && role_of(row->cells[i].start, row->cells[last].end) == UNKNOWN) {
            last--;
        }
        for (; last > i; last--) {
            join_next_cell(row, i);
        }
    }
}

static Row split_header(Table *table, const char *line) {
    const char *after_mark = line; /* a header is often written as a comment */
    if ((scan_word(&after_mark, "#") || scan_prefix(&after_mark, "//")) && *after_mark != '\t') {
        line = after_mark;
    }
    Row row = split_row(table, false, line);
    for (int i = 2; i < row.count && table->delimiter == '\t'; i++) {
        bool follows_gap = row.cells[i - 1].start == row.cells[i - 1].end;
        table->is_aligned |= follows_gap && has_letter(row.cells[i]);
    }
    row = split_row(table, false, line);
    if (table->delimiter == ' ') {
        join_words(&row);
    }
    return row;
}

const Table *read_header(Arena *arena, const char *line, char delimiter) {
    Table table = {.delimiter = delimiter, .is_aligned = delimiter == ' '};
    int *column_of = table.column_of;
    Row row = split_header(&table, line);
    for (Role role = NAME; role <= UNKNOWN; role++) {
        column_of[role] = NONE;
    }
    int unknown_count = 0;
    for (int column = row.count - 1; column >= 0; column--) {
        Role role = role_of(row.cells[column].start, row.cells[column].end);
        column_of[role] = column;
        unknown_count += role == UNKNOWN;
    }
    column_of[NAME] = column_of[NAME] != NONE ? column_of[NAME] : column_of[SUBJECT];
    column_of[NAME] = column_of[NAME] != NONE ? column_of[NAME] : column_of[UNKNOWN];
    table.column_count = row.count;
    column_of[NAME] = column_of[NAME] != NONE ? column_of[NAME] : table.column_count++;
    table.is_in_seconds =
        column_of[FIRST] == NONE || (column_of[LAST] == NONE && column_of[LENGTH] == NONE);
    /* Between blanks, the words could be prose. And where they say no more than "start end name",
     * the other layouts take more spellings of a row. */
    bool is_plain = table.column_count == 3 && column_of[LAST] != NONE;
    if ((table.is_in_seconds && (column_of[START] == NONE || column_of[END] == NONE)) ||
        (delimiter == ' ' && (unknown_count > 1 || is_plain))) {
        return NULL;
    }
    return ARENA_COPY(arena, Table, &table, 1);
}

/* Spare cells are a remark, tabs that align the columns, or words of the name. */
static void remove_spare_cells(const Table *table, Row *row) {
    for (int i = table->column_count; i < row->count; i++) {
        row->count = starts_remark(row->cells[i].start) ? i : row->count;
    }
    for (int i = 0; table->delimiter == '\t' && table->column_count < row->count && i < row->count;
         i++) {
        bool may_be_empty = i == table->column_of[FPS] || i == table->column_of[LOOP];
        if (row->cells[i].start == row->cells[i].end && !may_be_empty) {
            remove_cell(row, i--);
        }
    }
    while (table->delimiter == ' ' && row->count > table->column_count) {
        join_next_cell(row, table->column_of[NAME]);
    }
}

/* Empty if the table or the row lacks that column. */
static const char *cell_text(Arena *arena, const Table *table, const Row *row, Role role) {
    int column = table->column_of[role];
    bool is_there = column != NONE && column < row->count;
    return is_there ? take_name(arena, row->cells[column].start, row->cells[column].end) : "";
}

static bool read_cell(const Table *table, const char *text, double *value) {
    return (table->is_in_seconds ? scan_number(&text, value) : scan_frame(&text, value)) &&
           (*text == '\0' || starts_remark(text));
}

static bool read_range(Arena *arena, const Table *table, Row *row, ListedClip *clip) {
    remove_spare_cells(table, row);
    Role first = table->is_in_seconds ? START : FIRST;
    Role last = table->is_in_seconds ? END : table->column_of[LAST] != NONE ? LAST : LENGTH;
    bool is_range = read_cell(table, cell_text(arena, table, row, first), &clip->first) &&
                    read_cell(table, cell_text(arena, table, row, last), &clip->last);
    clip->last += last == LENGTH ? clip->first - 1 : 0;
    clip->is_in_seconds = table->is_in_seconds;
    return is_range;
}

bool read_row(const ClipList *list, const Table *table, const char *line, ListedClip *clip) {
    Arena *arena = list->job->scratch;
    /* Wide gaps, where a row has them, tell "attack 1" from a name and a first frame. */
    Row row = split_row(table, true, line);
    bool has_range = read_range(arena, table, &row, clip);
    if (!has_range) {
        row = split_row(table, false, line);
        has_range = read_range(arena, table, &row, clip);
    }
    clip->name = cell_text(arena, table, &row, NAME);
    if (!has_range || text_equal_fold(clip->name, "total")) { /* a spreadsheet's sum */
        return false;
    }
    const char *fps = cell_text(arena, table, &row, FPS);
    const char *loop = cell_text(arena, table, &row, LOOP);
    if (*fps && !scan_fps(fps, clip)) {
        clip_list_warn(list, clip->line, "\"%s\" is ignored, since it is not a frame rate", fps);
    }
    if (*loop && !scan_loop(loop, clip)) {
        clip_list_warn(list, clip->line, "\"%s\" is ignored, since it is not yes or no", loop);
    }
    return true;
}
