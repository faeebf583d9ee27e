#include "formats/clips/phrases.h"

#include "base/scan.h"
#include "base/text.h"

#define EN_DASH "\xE2\x80\x93"
#define EM_DASH "\xE2\x80\x94"
#define MINUS_SIGN "\xE2\x88\x92"

const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

bool is_comment(const char *line) {
    line = skip_blanks(line);
    return *line == '#' || strncmp(line, "//", 2) == 0;
}

bool starts_remark(const char *text) {
    text = skip_blanks(text);
    return (text[0] == '#' && strchr(" \t\n", text[1])) || strncmp(text, "//", 2) == 0;
}

const char *take_name(Arena *arena, const char *start, const char *end) {
    while (start < end && strchr(SEPARATORS, *start)) {
        start++;
    }
    while (end > start && strchr(SEPARATORS, end[-1])) {
        end--;
    }
    char *name = arena_strndup(arena, start, (size_t)(end - start));
    for (char *tab = name; (tab = strchr(tab, '\t')) != NULL;) {
        *tab = ' ';
    }
    text_make_printable(name);
    return name;
}

bool scan_dash(const char **text) {
    return scan_prefix(text, "-") || scan_prefix(text, EN_DASH) || scan_prefix(text, EM_DASH) ||
           scan_prefix(text, MINUS_SIGN);
}

bool scan_frame(const char **text, double *frame) {
    const char *at = skip_any(*text, SEPARATORS);
    if (!is_digit(*at)) {
        return false;
    }
    for (*frame = 0; is_digit(*at); at++) {
        *frame = 10 * *frame + (*at - '0');
    }
    at = at[0] == '.' && at[1] == '0' ? skip_any(at + 1, "0") : at;
    if (is_digit(*at)) {
        return false;
    }
    *text = at;
    return true;
}

bool scan_range(const char **text, ListedClip *clip) {
    if (!scan_frame(text, &clip->first)) {
        return false;
    }
    if (!scan_dash(text) && !scan_prefix(text, "..")) {
        scan_word(text, "to");
    }
    return scan_frame(text, &clip->last);
}

bool scan_fps(const char **text, ListedClip *clip) {
    double fps;
    if (!scan_number(text, &fps) || !(fps >= SLOWEST_FPS && fps <= FASTEST_FPS)) {
        return false;
    }
    clip->fps = (float)fps;
    return true;
}

bool scan_loop(const char **text, ListedClip *clip) {
    static const struct {
        const char *word;
        bool loops;
    } answers[] = {{"true", true},   {"yes", true}, {"y", true},  {"1", true},  {"loop", true},
                   {"false", false}, {"no", false}, {"n", false}, {"0", false}, {"once", false}};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        const char *at = *text;
        if (scan_prefix(&at, answers[i].word) && !is_letter(*at) && !is_digit(*at)) {
            *text = at;
            clip->gives_loop = true;
            clip->loops = answers[i].loops;
            return true;
        }
    }
    return false;
}

char gap_after(const char *word_end) {
    char letter = *skip_any(word_end, " \"");
    return (char)(letter != '\0' && strchr(DELIMITERS, letter) ? letter : ' ');
}

void warn_of_spare_number(Job *job, const ClipList *list, const ListedClip *clip,
                          const char *first) {
    const char *ends[3];
    const char *at = first;
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        double number;
        if (!scan_frame(&at, &number) || !strchr(SEPARATORS "\n", *at)) {
            return;
        }
        ends[i] = at;
    }
    if (gap_after(ends[0]) == gap_after(ends[1]) && !list->is_quiet) {
        job_warn(job, list->source,
                 "line %zu: of three numbers, %.10g to %.10g were taken as the frames of \"%s\"; "
                 "write a range with a dash, or name the columns in a first line",
                 clip->line, clip->first, clip->last, clip->name);
    }
}
