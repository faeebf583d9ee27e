/* Tries each layout on a list, keeps the best, and warns of the lines that this leaves out. */
#include "formats/clips/text.h"

#include "base/buffer.h"
#include "base/limits.h"

enum { EARLIEST_YEAR = 1980, LATEST_YEAR = 2100, LAST_HEADER_LINE = 200 };

/* A table's layout is its delimiter. */
enum { RANGES_FIRST = -1, NAMES_FIRST = -2 };

typedef struct {
    ClipList *list;
    int layout;
    const Table *table;  /* once its header has been read */
    size_t example_line; /* one that gives a clip, for warnings; 0 if there is none */
    ListedClip doubted;  /* the latest line that is worth a second look if a clip comes next */
} Reader;

void clip_list_warn(const ClipList *list, size_t line, const char *format, ...) {
    if (!list->is_quiet) {
        va_list arguments;
        va_start(arguments, format);
        const char *text = arena_vprintf(list->job->scratch, format, arguments);
        va_end(arguments);
        job_warn(list->job, list->source, "line %zu: %s", line, text);
    }
}

/* Prose has dates, which run backwards, and spans of years. */
static bool is_likely_frames(const ListedClip *clip) {
    return clip->first <= clip->last && (clip->first < EARLIEST_YEAR || clip->last > LATEST_YEAR);
}

static bool starts_range(const char *at) {
    ListedClip clip;
    return scan_one_of(&at, "start|starttime") ? scan_prefix(&at, "=")
                                               : scan_range(&at, &clip) && is_likely_frames(&clip);
}

/* The delimiter that follows a word, or else a space. */
static char gap_after(const char *word_end) {
    char next = *skip_any(word_end, " \"");
    return (char)(strchr(DELIMITERS, next) ? next : ' ');
}

/* With like gaps, so that either the first two or the last two could be the range. `gap` is the
 * one before them, or 0 at the start of a line. */
static bool are_three_numbers(const char *at, char gap) {
    for (int i = 0; i < 3; i++) {
        if (!scan_frame(&at, &(double){0}) || !strchr(SEPARATORS, *at) ||
            (i < 2 && gap && gap_after(at) != gap)) {
            return false;
        }
        gap = gap_after(at);
    }
    return true;
}

static bool starts_name_and_three_numbers(const char *at) {
    const char *end = skip_any(at + strcspn(at, BEFORE_RANGE), ":=");
    return !is_digit(*at) && are_three_numbers(end, gap_after(end));
}

static bool has_word(const char *line, bool (*starts)(const char *at)) {
    for (const char *at = line; *at; at++) {
        bool starts_word = at == line || strchr(BEFORE_RANGE, at[-1]);
        if (starts_word && !strchr(BEFORE_RANGE, *at) && starts(at)) {
            return true;
        }
    }
    return false;
}

static bool starts_count(const char *at) {
    return scan_one_of(&at, "total|frames");
}

static void skip_line(const Reader *reader, size_t line) {
    if (reader->example_line > 0) {
        clip_list_warn(reader->list, line,
                       "skipped, since it does not give a clip as line %zu does",
                       reader->example_line);
    }
}

static void add_clip(ClipList *list, ListedClip clip) {
    *ARENA_PUSH(list->job->scratch, list->clips, list->count) = clip;
    if (clip.is_single) { /* or a range that has lost a number */
        clip_list_warn(list, clip.line, "\"%s\" is taken as one frame; %.10g-%.10g would say so",
                       clip.name, clip.first, clip.last);
    }
}

static void take_line(Reader *reader, const char *line, ListedClip clip) {
    const ListedClip *doubted = &reader->doubted;
    bool follows_doubt = doubted->line > 0 && doubted->line + 1 == clip.line;
    if (follows_doubt && doubted->is_single && doubted->last + 1 == clip.first) {
        add_clip(reader->list, *doubted);
    } else if (follows_doubt) {
        skip_line(reader, doubted->line);
    }
    add_clip(reader->list, clip);
    if (!reader->table &&
        (are_three_numbers(line, 0) || has_word(line, starts_name_and_three_numbers))) {
        clip_list_warn(reader->list, clip.line,
                       "of three numbers, %.10g to %.10g were taken as the frames of \"%s\"; write "
                       "a range with a dash, or name the columns in a first line",
                       clip.first, clip.last, clip.name);
    }
}

static bool read_clip(const Reader *reader, const char *line, ListedClip *clip) {
    const ClipList *list = reader->list;
    if (reader->layout == RANGES_FIRST) {
        return read_range_first(list->job->scratch, line, clip) &&
               !(list->is_comment && clip->may_be_prose);
    }
    if (reader->layout == NAMES_FIRST) {
        return read_name_first(list->job->scratch, line, clip);
    }
    return reader->table && read_row(list, reader->table, line, clip);
}

/* Prose is full of single numbers, so one counts only if it continues a neighbour's frames. */
static void read_line(Reader *reader, const char *line, size_t number) {
    const ClipList *list = reader->list;
    const ListedClip *before = list->count > 0 ? &list->clips[list->count - 1] : NULL;
    ArenaMark mark = arena_mark(list->job->scratch);
    ListedClip clip = {.line = number};
    bool is_read =
        read_clip(reader, line, &clip) && !(clip.is_single && has_word(line, starts_count));
    if (is_read && (!clip.is_single || (before && before->last + 1 == clip.first))) {
        take_line(reader, line, clip);
        return;
    }
    if (!is_read) {
        arena_rewind(list->job->scratch, mark);
        clip = (ListedClip){.line = number};
    }
    /* Next to a clip, a typing error is likelier than prose. */
    bool is_doubtful = is_read || strpbrk(line, DELIMITERS);
    bool follows_clip = before && before->line + 1 == number;
    if (has_word(line, starts_range) ||
        (follows_clip && (is_doubtful || is_digit(*skip_blanks(line))))) {
        skip_line(reader, number);
    }
    reader->doubted = is_doubtful ? clip : reader->doubted;
}

static void read_layout(Reader reader, const char *text) {
    Arena *scratch = reader.list->job->scratch;
    Buffer copy = {.arena = scratch};
    for (size_t number = 1; *text && reader.list->count <= LIMIT_CLIPS; number++) {
        bool lacks_header = reader.layout > 0 && !reader.table;
        if (lacks_header && number > LAST_HEADER_LINE) {
            return;
        }
        if (reader.layout != RANGES_FIRST || !read_records(reader.list, &text, &number)) {
            copy.size = 0;
            buffer_put(&copy, text, strcspn(text, "\n"));
            text += copy.size;
            const char *line = buffer_text(&copy);
            if (lacks_header) {
                reader.table = read_header(scratch, line, (char)reader.layout);
                line = reader.table ? "" : line;
            }
            if (strpbrk(line, DIGITS) && !starts_comment(line)) {
                read_line(&reader, line, number);
            }
        }
        text += *text == '\n';
    }
}

/* Takes the layout in place of the best so far, if more of its clips are likely ones. */
static void try_layout(int layout, const char *text, Reader *best, size_t *best_score) {
    ClipList trial = *best->list;
    trial.is_quiet = true;
    ArenaMark mark = arena_mark(trial.job->scratch);
    read_layout((Reader){.list = &trial, .layout = layout}, text);
    size_t score = trial.count > 0;
    for (size_t i = 0; i < trial.count; i++) {
        score += is_likely_frames(&trial.clips[i]);
    }
    if (score > *best_score) {
        *best_score = score;
        best->layout = layout;
        best->example_line = trial.clips[0].line;
    }
    arena_rewind(trial.job->scratch, mark);
}

static void make_spaces_plain(char *text) {
    char *out = text;
    for (const char *at = text; *at;) {
        size_t bytes = odd_space_bytes(at);
        *out++ = (char)(bytes ? ' ' : *at);
        at += bytes ? bytes : 1;
    }
    *out = '\0';
}

bool clip_list_read(ClipList *list, char *text) {
    const char *json = list->is_comment ? NULL : as_json(list->job->scratch, text);
    if (json) {
        return read_json_clips(list, json);
    }
    make_spaces_plain(text);
    Reader best = {.list = list, .layout = RANGES_FIRST};
    size_t score = 0;
    for (const char *delimiter = DELIMITERS " "; *delimiter && !list->is_comment; delimiter++) {
        try_layout(*delimiter, text, &best, &score);
    }
    /* A table with a header wins outright, since it alone says what its numbers mean. */
    if (score == 0) {
        try_layout(RANGES_FIRST, text, &best, &score);
        if (!list->is_comment) {
            try_layout(NAMES_FIRST, text, &best, &score);
        }
    }
    read_layout(best, text);
    return true;
}
