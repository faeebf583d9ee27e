/* Rows below a line that names their columns, in any order:
 *     id,name,start,length,loop
 *     1,Walk,2,13,yes */
#include "formats/clips/table.h"

#include "base/limits.h"
#include "base/scan.h"
#include "base/text.h"

enum { LAST_HEADER_LINE = 200 };

static bool ends_cell(const Table *table, const char *at) {
    if (table->delimiter != ' ') {
        return *at == table->delimiter;
    }
    return *at == '\t' || (*at == ' ' && (!table->is_wide || strchr(" \t\n", at[1])));
}

Row row_split(const Table *table, const char *line) {
    Row row = {0};
    const char *at = line;
    for (bool is_last = false; !is_last && row.count < MOST_CELLS; at++) {
        const char *start = table->delimiter == ' ' ? skip_blanks(at) : at;
        bool is_quoted = false;
        for (at = start; *at && *at != '\n'; at++) {
            is_quoted ^= *at == '"';
            if (!is_quoted && ends_cell(table, at)) {
                break;
            }
        }
        is_last = *at == '\0' || *at == '\n';
        if (at > start || !table->is_aligned) {
            row.cells[row.count++] = (Cell){start, at};
        }
    }
    return row;
}

void row_remove_cell(Row *row, int index) {
    row->count--;
    memmove(&row->cells[index], &row->cells[index + 1],
            (size_t)(row->count - index) * sizeof(Cell));
}

void row_join_cells(Row *row, int index) {
    row->cells[index].end = row->cells[index + 1].end;
    row_remove_cell(row, index + 1);
}

/* An empty rate or loop flag is a cell of its own. */
static void remove_aligning_tabs(const Table *table, Row *row) {
    int column = 0;
    while (row->count > table->column_count && column < row->count) {
        bool is_optional = column == table->column_of[FPS] || column == table->column_of[LOOP];
        if (row->cells[column].start == row->cells[column].end && !is_optional) {
            row_remove_cell(row, column);
        } else {
            column++;
        }
    }
}

/* Spare cells are a remark, words of the name, or tabs that align the columns. */
static void remove_spare_cells(const Table *table, Row *row) {
    for (int i = table->column_count; i < row->count; i++) {
        if (starts_remark(row->cells[i].start)) {
            row->count = i;
        }
    }
    if (table->delimiter == '\t') {
        remove_aligning_tabs(table, row);
    }
    while (table->delimiter == ' ' && row->count > table->column_count) {
        row_join_cells(row, table->column_of[NAME]);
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
    return scan_frame(&text, frame) && (*text == '\0' || starts_remark(text));
}

static bool is_seconds(const char *text, double *seconds) {
    return scan_number(&text, seconds) && (*text == '\0' || starts_remark(text));
}

static bool read_range(Arena *arena, const Table *table, const char *line, Row *row,
                       ListedClip *clip) {
    *row = row_split(table, line);
    remove_spare_cells(table, row);
    clip->is_in_seconds = !has_frames(table);
    if (clip->is_in_seconds) {
        return is_seconds(cell_text(arena, table, row, START_TIME), &clip->first) &&
               is_seconds(cell_text(arena, table, row, END_TIME), &clip->last);
    }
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
    ListedClip clip = {.line = number, .last_line = number};
    ArenaMark mark = arena_mark(job->scratch);
    /* Wide gaps, where a row has them, tell "attack 1" from a name and a first frame. */
    Table wide = *table;
    wide.is_wide = true;
    Row row;
    bool has_range =
        read_range(job->scratch, &wide, line, &row, &clip) ||
        (table->delimiter == ' ' && read_range(job->scratch, table, line, &row, &clip));
    clip.name = cell_text(job->scratch, table, &row, NAME);
    bool is_spreadsheets_sum = text_equal_fold(clip.name, "total");
    if (!has_range || is_spreadsheets_sum) {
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
    Table table;
    const char *line = text;
    size_t number = 1;
    for (; !table_from_header(line, delimiter, &table); line = line_after(line)) {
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
