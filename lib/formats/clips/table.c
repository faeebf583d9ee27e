/* Rows below a line that names their columns, in any order:
 *     id,name,start,length,loop
 *     1,Walk,2,13,yes */
#include "base/limits.h"
#include "base/text.h"
#include "formats/clips/phrases.h"
#include "formats/scan.h"
#include "model/model.h"

enum { MOST_CELLS = 32, LONGEST_HEADING = 16, LAST_HEADER_LINE = 200 };

typedef enum { NAME, FIRST, LAST, LENGTH, FPS, LOOP, NUMBER, ROLE_COUNT } Role;

/* By their letters alone, in lower case. */
static const char *const headings[ROLE_COUNT] = {
    [NAME] = " name clip clipname animation animationname anim action sequence ",
    [FIRST] = " first firstframe start startframe begin from ",
    [LAST] = " last lastframe end endframe stop to ",
    [LENGTH] = " frames length count framecount numframes ",
    [FPS] = " fps rate framerate ",
    [LOOP] = " loop loops looped looping ",
    [NUMBER] = "  id no nr number index ", /* also a heading with no letters */
};

typedef struct {
    const char *start, *end;
} Cell;

typedef struct {
    Cell cells[MOST_CELLS];
    int count;
} Row;

typedef struct {
    char delimiter;
    int column_count;
    int column_of[ROLE_COUNT]; /* or NONE */
} Table;

static Row split_row(const char *line, char delimiter) {
    Row row = {0};
    const char *at = line;
    for (bool is_last = false; !is_last && row.count < MOST_CELLS; at++) {
        const char *start = delimiter == ' ' ? skip_blanks(at) : at;
        bool is_quoted = false;
        for (at = start; *at && *at != '\n'; at++) {
            is_quoted ^= *at == '"';
            if (!is_quoted && (*at == delimiter || (delimiter == ' ' && *at == '\t'))) {
                break;
            }
        }
        is_last = *at == '\0' || *at == '\n';
        if (at > start || delimiter != ' ') {
            row.cells[row.count++] = (Cell){start, at};
        }
    }
    return row;
}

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

static bool has_column(const Table *table, Role role) {
    return table->column_of[role] != NONE;
}

/* A header is often written as a comment. */
static bool read_header(const char *line, Table *table) {
    const char *after_mark = line;
    bool is_marked = scan_word(&after_mark, "#") || scan_prefix(&after_mark, "//");
    Row row = split_row(is_marked && *after_mark != '\t' ? after_mark : line, table->delimiter);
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
    if (!has_column(table, FIRST) || !(has_column(table, LAST) || has_column(table, LENGTH))) {
        return false;
    }
    if (!has_column(table, NAME)) {
        table->column_of[NAME] = first_unknown;
        table->column_count += first_unknown == row.count;
    }
    /* Between blanks, the words could be prose. And where they say no more than "start end name",
     * the other layouts take more spellings of a row. */
    bool is_plain = table->column_count == 3 && has_column(table, LAST);
    return table->delimiter != ' ' || (unknown_count <= 1 && !is_plain);
}

static void remove_cell(Row *row, int index) {
    row->count--;
    memmove(&row->cells[index], &row->cells[index + 1],
            (size_t)(row->count - index) * sizeof(Cell));
}

/* Spare cells are words of the name, or tabs that align the columns. */
static void remove_spare_cells(const Table *table, Row *row) {
    int name = table->column_of[NAME];
    while (table->delimiter == ' ' && row->count > table->column_count) {
        row->cells[name].end = row->cells[name + 1].end;
        remove_cell(row, name + 1);
    }
    for (int i = row->count - 1; i >= 0 && table->delimiter == '\t'; i--) {
        if (row->count > table->column_count && row->cells[i].start == row->cells[i].end) {
            remove_cell(row, i);
        }
    }
}

/* Empty if the table or the row lacks that column. */
static const char *cell_text(Arena *arena, const Table *table, const Row *row, Role role) {
    if (!has_column(table, role) || table->column_of[role] >= row->count) {
        return "";
    }
    Cell cell = row->cells[table->column_of[role]];
    return take_name(arena, cell.start, cell.end);
}

static bool is_frame(const char *text, double *frame) {
    return scan_frame(&text, frame) && *text == '\0';
}

static bool read_range(Arena *arena, const Table *table, const Row *row, ListedClip *clip) {
    Role end = has_column(table, LAST) ? LAST : LENGTH;
    if (!is_frame(cell_text(arena, table, row, FIRST), &clip->first) ||
        !is_frame(cell_text(arena, table, row, end), &clip->last)) {
        return false;
    }
    clip->last += end == LENGTH ? clip->first - 1 : 0;
    return true;
}

static void warn_of_cell(Job *job, const ClipList *list, const ListedClip *clip, const char *cell,
                         const char *expected) {
    if (!list->is_quiet) {
        job_warn(job, list->source, "line %zu: \"%s\" is ignored, since it is not %s", clip->line,
                 cell, expected);
    }
}

static void read_row(Job *job, const Table *table, const char *line, size_t number,
                     ClipList *list) {
    Row row = split_row(line, table->delimiter);
    remove_spare_cells(table, &row);
    ListedClip clip = {.line = number, .last_line = number};
    ArenaMark mark = arena_mark(job->scratch);
    clip.name = cell_text(job->scratch, table, &row, NAME);
    bool is_spreadsheets_sum = text_equal_fold(clip.name, "total");
    if (is_spreadsheets_sum || !read_range(job->scratch, table, &row, &clip)) {
        arena_rewind(job->scratch, mark);
        return;
    }
    const char *fps = cell_text(job->scratch, table, &row, FPS);
    const char *loop = cell_text(job->scratch, table, &row, LOOP);
    if (*fps && !scan_fps(&(const char *){fps}, &clip)) {
        warn_of_cell(job, list, &clip, fps, "a number of frames a second");
    }
    if (*loop && !scan_loop(&(const char *){loop}, &clip)) {
        warn_of_cell(job, list, &clip, loop, "yes or no");
    }
    *ARENA_PUSH(job->scratch, list->clips, list->count) = clip;
}

void clip_list_from_table(Job *job, const char *text, char delimiter, ClipList *list) {
    Table table = {.delimiter = delimiter};
    const char *line = text;
    size_t number = 1;
    for (; !read_header(line, &table); line = line_after(line)) {
        if (*line == '\0' || number++ == LAST_HEADER_LINE) {
            return;
        }
    }
    while (*(line = line_after(line)) && list->count <= LIMIT_CLIPS) {
        number++;
        if (!is_comment(line)) {
            read_row(job, &table, line, number, list);
        }
    }
}
