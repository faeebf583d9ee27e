/* Tries each layout on a list, keeps the best, and warns of the lines that this leaves out. */
#include "base/scan.h"
#include "formats/clips/phrases.h"

#define NO_BREAK_SPACE "\xC2\xA0"

enum { EARLIEST_YEAR = 1980, LATEST_YEAR = 2100 };

static void blank_no_break_spaces(char *text) {
    for (char *at = text; (at = strstr(at, NO_BREAK_SPACE)) != NULL; at += 2) {
        at[0] = at[1] = ' ';
    }
}

/* Prose has dates, which run backwards, and spans of years. */
static bool is_likely_frames(const ListedClip *clip) {
    bool is_years = clip->first >= EARLIEST_YEAR && clip->last <= LATEST_YEAR;
    return clip->first <= clip->last && !is_years;
}

static bool starts_range(const char *at) {
    ListedClip clip = {0};
    if (scan_prefix(&at, "start")) {
        scan_prefix(&at, "time");
        return scan_prefix(&at, "=");
    }
    return scan_range(&at, &clip) && is_likely_frames(&clip);
}

static bool holds_range(const char *line) {
    for (const char *at = line; *at && *at != '\n'; at++) {
        bool starts_word = at == line || strchr(BEFORE_RANGE, at[-1]);
        if (starts_word && (is_digit(*at) || is_letter(*at)) && starts_range(at)) {
            return true;
        }
    }
    return false;
}

/* The delimiters of a line that could be a table's row of values; else 0. */
static size_t count_delimiters(const char *line) {
    size_t count = 0;
    bool has_digit = false;
    for (const char *at = line; *at && *at != '\n'; at++) {
        if (*at == '=') {
            return 0;
        }
        count += strchr(DELIMITERS, *at) != NULL;
        has_digit |= is_digit(*at);
    }
    return has_digit ? count : 0;
}

/* `above` and `below` are the lines next to it if they gave clips, and otherwise NULL. */
static bool looks_like_a_clip(const char *above, const char *line, const char *below) {
    size_t delimiters = count_delimiters(line);
    bool is_row = delimiters > 0 && ((above && count_delimiters(above) == delimiters) ||
                                     (below && count_delimiters(below) == delimiters));
    /* Straight after a clip, a typing error is likelier than prose. */
    bool is_mistyped = above && is_digit(*skip_blanks(line));
    return !is_comment(line) && (is_row || is_mistyped || holds_range(line));
}

static void warn_of_skipped_lines(Job *job, const char *text, const ClipList *list) {
    const ListedClip *next = list->clips;
    const ListedClip *end = list->clips + list->count;
    const char *above = NULL;
    size_t number = 1;
    for (const char *line = text; *line; line = line_after(line), number++) {
        while (next < end && next->last_line < number) {
            next++;
        }
        bool is_clip = next < end && next->line <= number;
        const char *below = next < end && next->line == number + 1 ? line_after(line) : NULL;
        if (!is_clip && looks_like_a_clip(above, line, below)) {
            job_warn(job, list->source,
                     "line %zu: skipped, since it does not give a clip as line %zu does", number,
                     next < end ? next->line : end[-1].line);
        }
        above = is_clip ? line : NULL;
    }
}

/* The tables' layouts are their delimiters. */
enum { RANGES_FIRST = -1, NAMES_FIRST = -2 };

static void read_layout(Job *job, const char *text, int layout, ClipList *list) {
    if (layout == RANGES_FIRST) {
        clip_list_from_ranges_first(job, text, list);
    } else if (layout == NAMES_FIRST) {
        clip_list_from_names_first(job, text, list);
    } else {
        clip_list_from_table(job, text, (char)layout, list);
    }
}

/* Zero if it finds no clip, and more for each that is likely to be one. */
static size_t score_layout(Job *job, const char *text, int layout, ClipList trial) {
    ArenaMark mark = arena_mark(job->scratch);
    trial.is_quiet = true;
    read_layout(job, text, layout, &trial);
    size_t score = trial.count > 0;
    for (size_t i = 0; i < trial.count; i++) {
        score += is_likely_frames(&trial.clips[i]);
    }
    arena_rewind(job->scratch, mark);
    return score;
}

/* A table with a header wins outright, since it alone says what its numbers mean. */
static int choose_layout(Job *job, const char *text, const ClipList *list) {
    int best = RANGES_FIRST;
    size_t best_score = 0;
    for (const char *delimiter = DELIMITERS " "; *delimiter; delimiter++) {
        size_t score = score_layout(job, text, *delimiter, *list);
        if (score > best_score) {
            best = (unsigned char)*delimiter;
            best_score = score;
        }
    }
    if (best_score == 0 && score_layout(job, text, NAMES_FIRST, *list) >
                               score_layout(job, text, RANGES_FIRST, *list)) {
        return NAMES_FIRST;
    }
    return best;
}

static void read_and_warn(Job *job, const char *text, int layout, ClipList *list) {
    read_layout(job, text, layout, list);
    if (list->count > 0 && !list->is_quiet) {
        warn_of_skipped_lines(job, text, list);
    }
}

void clip_list_from_text(Job *job, char *text, ClipList *list) {
    blank_no_break_spaces(text);
    read_and_warn(job, text, choose_layout(job, text, list), list);
}

void clip_list_from_comment(Job *job, char *text, ClipList *list) {
    blank_no_break_spaces(text);
    read_and_warn(job, text, RANGES_FIRST, list);
}
