/* Lines that start or end with their range:
 *     2-14 Walk          1, 25 = Walk          1 25 A = Walk          - Frames 2-14: Walk
 *     Walk 2-14          Walk: 2, 14           Walk (2 to 14)         1. Walk: frames 2-14 loop */
#include "formats/clips/text.h"

#define AFTER_RANGE SEPARATORS ")]"

/* Passes over "1.", "2)", "(3)", a dash or a bullet. */
static const char *skip_bullet(const char *line) {
    const char *number = skip_any(line, " \t([");
    const char *mark = skip_any(number, DIGITS);
    if (mark > number && *mark && strchr(".:)]", *mark) && !strchr("." DIGITS, mark[1])) {
        return mark + 1;
    }
    const char *at = line;
    return scan_one_of(&at, "-|*|+|\u2013|\u2022|\u00B7|\u25E6") ? at : line;
}

static bool scan_single(const char **text, ListedClip *clip) {
    clip->is_single = clip->may_be_prose = scan_frame(text, &clip->first);
    clip->last = clip->first;
    return clip->is_single;
}

/* In a table, whose delimiter stands within the range and after it, the name is only one cell. */
static const char *end_of_name(const char *line, const char *after_range, const char *name) {
    char delimiter = *skip_any(after_range, "\"");
    bool is_quoted = name[-1] == '"';
    char stop[2] = "";
    if (delimiter && strchr(DELIMITERS, delimiter) &&
        memchr(line, delimiter, (size_t)(after_range - line))) {
        stop[0] = (char)(is_quoted ? '"' : delimiter);
    }
    const char *end = name + strcspn(name, stop);
    for (const char *at = name + 1; at < end && !is_quoted; at++) {
        if (strchr(" \t", at[-1]) && strchr("#/", *at) && starts_remark(at)) {
            return at;
        }
    }
    return end;
}

bool read_range_first(Arena *arena, const char *line, ListedClip *clip) {
    const char *at = line;
    if (!scan_range(&at, clip)) {
        at = line = skip_bullet(line);
        scan_one_of(&at, "frames:|frame:|frames|frame");
        clip->may_be_prose = true;
        if (!scan_range(&at, clip) && !scan_single(&at, clip)) {
            return false;
        }
    }
    const char *after_range = at;
    if (!strchr(SEPARATORS "=:", *at)) {
        return false; /* a date, a version or the like */
    }
    at = skip_any(at, SEPARATORS);
    const char *after_label = at + strcspn(at, " \t=");
    if (scan_prefix(&after_label, "=")) {
        at = after_label;
    } else if (!scan_prefix(&at, ":")) {
        scan_dash(&at);
    }
    /* A remark is the name if there is no other. */
    const char *name = skip_any(at, starts_remark(at) ? SEPARATORS "#/" : SEPARATORS);
    clip->name = take_name(arena, name, end_of_name(line, after_range, name));
    return clip->name[0] || !clip->may_be_prose;
}

/* Whether no more than "loop" and a remark follow a range. */
static bool ends_line(const char *at, ListedClip *clip) {
    const char *word = skip_any(at, AFTER_RANGE "([:-");
    bool loops = scan_one_of(&word, "loop|looped|looping");
    bool gives_loop = loops || scan_one_of(&word, "once|no loop");
    at = skip_any(gives_loop ? word : at, AFTER_RANGE);
    if (*at && !starts_remark(at)) {
        return false;
    }
    clip->gives_loop = gives_loop;
    clip->loops = loops;
    clip->may_be_prose |= gives_loop;
    return true;
}

/* Where the frames that end the line start, so a name may end in a number of its own; or NULL. */
static const char *find_frames(const char *name, bool (*scan)(const char **, ListedClip *),
                               ListedClip *clip) {
    for (const char *start = name; *start; start++) {
        const char *at = start;
        bool starts_number = start > name && is_digit(*start) && strchr(BEFORE_RANGE, start[-1]);
        if (starts_number && scan(&at, clip) && ends_line(at, clip)) {
            return start;
        }
    }
    return NULL;
}

static const char *back_over_gap(const char *name, const char *at) {
    while (at > name && strchr(BEFORE_RANGE "-", at[-1])) {
        at--;
    }
    return at;
}

/* "Frames" before a range is no part of the name, though "frame" is in "Freeze frame 5-6". */
static const char *back_over_frames(const char *name, const char *end, bool is_single) {
    const char *word = end;
    while (word > name && is_letter(word[-1])) {
        word--;
    }
    const char *before = back_over_gap(name, word);
    bool is_set_off = is_single || skip_blanks(before) < word;
    const char *spellings = is_single ? "frame" : is_set_off ? "frames|frame" : "frames";
    return name < before && before < word && scan_one_of(&word, spellings) ? before : end;
}

bool read_name_first(Arena *arena, const char *line, ListedClip *clip) {
    const char *name = skip_any(line, SEPARATORS);
    const char *frames = find_frames(name, scan_range, clip);
    frames = frames ? frames : find_frames(name, scan_single, clip);
    if (!frames) {
        return false;
    }
    const char *end = back_over_gap(name, frames);
    name = skip_bullet(line) < end ? skip_any(skip_bullet(line), SEPARATORS) : name;
    clip->name = take_name(arena, name, back_over_frames(name, end, clip->is_single));
    return true;
}
