/* The shapes of line that model authors use:
 *     2-14 Walk          1, 25 = Walk          1 25 A = Walk
 *     Walk StartTime=0.0 EndTime=2.0
 *     Name=Walk, Start=2, End=14, Loop=True    (which may break over lines anywhere)
 * A list that has none of them may have its names first:
 *     Walk 2-14          Walk: 2, 14           Walk (2 to 14) */
#include "formats/clips/list.h"

#include "base/limits.h"
#include "base/text.h"
#include "formats/scan.h"

#include <string.h>

#define EN_DASH "\xE2\x80\x93"
#define EM_DASH "\xE2\x80\x94"
#define MINUS_SIGN "\xE2\x88\x92"
#define NO_BREAK_SPACE "\xC2\xA0"
#define FIELD_SEPARATORS " \t\n,;\""
#define DELIMITERS "\t,;|"
#define AFTER_NAME " \t,;|\":=(["
#define AFTER_RANGE " \t,;|\")]"

/* Spreadsheets put these between cells. */
static const char separators[] = " \t,;|\"";

static const char *skip_any(const char *text, const char *letters) {
    return text + strspn(text, letters);
}

static const char *take_name(Arena *arena, const char *start, const char *end) {
    while (end > start && strchr(separators, end[-1])) {
        end--;
    }
    char *name = arena_strndup(arena, start, (size_t)(end - start));
    for (char *tab = name; (tab = strchr(tab, '\t')) != NULL;) {
        *tab = ' ';
    }
    text_make_printable(name);
    return name;
}

static bool scan_dash(const char **text) {
    return scan_prefix(text, "-") || scan_prefix(text, EN_DASH) || scan_prefix(text, EM_DASH) ||
           scan_prefix(text, MINUS_SIGN);
}

/* A whole number, perhaps with ".0" after it. A comma separates. */
static bool scan_frame(const char **text, double *frame) {
    const char *at = skip_any(*text, separators);
    if (!is_digit(*at)) {
        return false;
    }
    for (*frame = 0; is_digit(*at); at++) {
        *frame = 10 * *frame + (*at - '0');
    }
    *text = at[0] == '.' && at[1] == '0' ? skip_any(at + 1, "0") : at;
    return !is_digit(**text);
}

static bool scan_range(const char **text, ListedClip *clip) {
    if (!scan_frame(text, &clip->first)) {
        return false;
    }
    if (!scan_dash(text) && !scan_prefix(text, "..")) {
        scan_word(text, "to");
    }
    return scan_frame(text, &clip->last);
}

/* In a table, whose delimiter stands within the range and after it, the name is only one cell. */
static const char *end_of_name(const char *line, const char *after_range, const char *name) {
    char delimiter = *skip_any(after_range, "\"");
    bool is_table = delimiter != '\0' && strchr(DELIMITERS, delimiter) &&
                    memchr(line, delimiter, (size_t)(after_range - line));
    char stops[] = {'\n', '\0', '\0'};
    if (is_table) {
        stops[1] = (char)(name[-1] == '"' ? '"' : delimiter);
    }
    return name + strcspn(name, stops);
}

static bool parse_range(Arena *arena, const char *line, ListedClip *clip) {
    const char *at = line;
    if (!scan_range(&at, clip)) {
        return false;
    }
    const char *after_range = at;
    if (!strchr(separators, *at) && !strchr("\n=:", *at)) {
        return false; /* a date, a version or the like */
    }
    at = skip_any(at, separators);
    const char *after_label = at + strcspn(at, " \t\n=");
    if (scan_prefix(&after_label, "=")) {
        at = after_label;
    } else if (!scan_prefix(&at, ":")) {
        scan_dash(&at);
    }
    const char *name = skip_any(at, separators);
    clip->name = take_name(arena, name, end_of_name(line, after_range, name));
    return true;
}

static bool scan_key(const char **text, const char *key) {
    const char *at = *text;
    if (!scan_prefix(&at, key) || !scan_prefix(&at, "=")) {
        return false;
    }
    *text = skip_any(at, " \t\n");
    return true;
}

static bool starts_record(const char *at) {
    return scan_key(&at, "name") || scan_key(&at, "start") || scan_key(&at, "starttime");
}

/* The first word at which a record could start, or else the first of `stops`. */
static const char *find_record(const char *start, const char *stops) {
    const char *at = start;
    while (*at && !strchr(stops, *at) &&
           !(is_letter(*at) && (at == start || !is_letter(at[-1])) && starts_record(at))) {
        at++;
    }
    return at;
}

typedef struct {
    bool has_first, has_last;
} Ends;

/* False at anything that is not one more field of this record. */
static bool parse_field(const char **text, ListedClip *clip, Ends *ends) {
    const char *at = skip_any(*text, FIELD_SEPARATORS);
    if (!ends->has_first && scan_key(&at, "starttime")) {
        clip->is_in_seconds = true;
        ends->has_first = scan_number(&at, &clip->first);
    } else if (!ends->has_first && scan_key(&at, "start")) {
        ends->has_first = scan_number(&at, &clip->first);
    } else if (scan_key(&at, clip->is_in_seconds ? "endtime" : "end")) {
        ends->has_last = scan_number(&at, &clip->last);
    } else if (scan_key(&at, "loop")) {
        clip->gives_loop = true;
        clip->loops = scan_prefix(&at, "true") || scan_prefix(&at, "yes") || scan_prefix(&at, "1");
    } else if (!scan_key(&at, "loopframe")) {
        return false;
    }
    *text = at + strcspn(at, FIELD_SEPARATORS);
    return true;
}

/* `key` is where "Name=", "Start=" or "StartTime=" is. Returns where the record ends. */
static const char *parse_record(Job *job, const char *start, const char *key, ListedClip *clip,
                                ClipList *list) {
    const char *at = key;
    if (scan_key(&at, "name")) {
        start = at;
        at = find_record(at, ",\n");
    }
    clip->name = take_name(job->scratch, skip_any(start, separators), at);
    Ends ends = {0};
    const char *fields = at;
    while (parse_field(&at, clip, &ends)) {
    }
    if (ends.has_first && ends.has_last) {
        *ARENA_PUSH(job->scratch, list->clips, list->count) = *clip;
    } else if (at != fields) {
        job_warn(job, list->source, "line %zu: \"%s\" is skipped, since it lacks a start or an end",
                 clip->line, clip->name);
    }
    return at;
}

static void warn_of_line(Job *job, const ClipList *list, size_t line) {
    job_warn(job, list->source, "line %zu: skipped, since it is not a range of frames and a name",
             line);
}

static bool is_comment(const char *line) {
    line = skip_blanks(line);
    return *line == '#' || strncmp(line, "//", 2) == 0;
}

void clip_list_from_text(Job *job, char *text, ClipList *list) {
    for (char *at = text; *at; at++) {
        if (strncmp(at, NO_BREAK_SPACE, 2) == 0) {
            at[0] = at[1] = ' ';
        }
    }
    size_t line = 1;
    for (const char *at = text; *at && list->count <= LIMIT_CLIPS;) {
        ListedClip clip = {.line = line};
        const char *next = find_record(at, "\n");
        bool starts_line = at == text || at[-1] == '\n';
        const char *first_word = skip_blanks(at);
        if (is_comment(at)) {
            next += strcspn(next, "\n");
        } else if (*next && *next != '\n') {
            next = parse_record(job, at, next, &clip, list);
        } else if (starts_line && parse_range(job->scratch, at, &clip)) {
            *ARENA_PUSH(job->scratch, list->clips, list->count) = clip;
        } else if (starts_line && is_digit(*first_word) && list->count > 0 &&
                   list->clips[list->count - 1].line + 1 == line) {
            /* Straight after a clip, a typing error is likelier than prose. */
            warn_of_line(job, list, line);
        }
        for (next += *next == '\n'; at < next; at++) {
            line += *at == '\n';
        }
    }
}

/* The range is the one that ends the line, so a name may end in a number of its own. */
static bool parse_name_and_range(Arena *arena, const char *line, ListedClip *clip) {
    const char *name = skip_any(line, separators);
    for (const char *start = name; *start && *start != '\n'; start++) {
        const char *at = start;
        bool starts_number = start > name && is_digit(*start) && strchr(AFTER_NAME, start[-1]);
        if (starts_number && scan_range(&at, clip) && strchr("\n", *skip_any(at, AFTER_RANGE))) {
            while (start > name && (strchr(AFTER_NAME, start[-1]) || start[-1] == '-')) {
                start--;
            }
            clip->name = take_name(arena, name, start);
            return true;
        }
    }
    return false;
}

static const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

void clip_list_from_names_first(Job *job, const char *text, ClipList *list) {
    size_t number = 1;
    for (const char *line = text; *line && list->count <= LIMIT_CLIPS; line = line_after(line)) {
        ListedClip clip = {.line = number++};
        if (!is_comment(line) && parse_name_and_range(job->scratch, line, &clip)) {
            *ARENA_PUSH(job->scratch, list->clips, list->count) = clip;
        }
    }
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
    return has_digit && !is_comment(line) ? count : 0;
}

void clip_list_warn_of_rows(Job *job, const char *text, const ClipList *list) {
    size_t next_clip = 0;
    size_t delimiters_above = 0;
    bool is_clip_above = false;
    size_t number = 1;
    for (const char *line = text; *line; line = line_after(line), number++) {
        bool is_clip = false;
        for (; next_clip < list->count && list->clips[next_clip].line == number; next_clip++) {
            is_clip = true;
        }
        size_t delimiters = count_delimiters(line);
        if (delimiters > 0 && delimiters == delimiters_above && is_clip != is_clip_above) {
            warn_of_line(job, list, is_clip ? number - 1 : number);
        }
        delimiters_above = delimiters;
        is_clip_above = is_clip;
    }
}
