#include "formats/clips/text.h"

#include "base/text.h"

#define EN_DASH "\xE2\x80\x93"
#define EM_DASH "\xE2\x80\x94"
#define MINUS_SIGN "\xE2\x88\x92"

bool starts_remark(const char *text) {
    text = skip_blanks(text);
    return (text[0] == '#' && strchr(" \t", text[1])) || strncmp(text, "//", 2) == 0;
}

size_t odd_space_bytes(const char *text) {
    static const char *const spaces[] = {"\u00A0", "\u2007", "\u2009", "\u202F"};
    for (size_t i = 0; i < COUNT_OF(spaces) && (uint8_t)*text >= 0x80; i++) {
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0) {
            return strlen(spaces[i]);
        }
    }
    return 0;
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
    *text = is_digit(*at) ? *text : at;
    return !is_digit(*at);
}

bool scan_range(const char **text, ListedClip *clip) {
    const char *at = *text;
    if (!scan_frame(&at, &clip->first)) {
        return false;
    }
    if (!scan_dash(&at) && !scan_prefix(&at, "..")) {
        scan_word(&at, "to");
    }
    bool has_last = scan_frame(&at, &clip->last);
    *text = has_last ? at : *text;
    return has_last;
}

bool scan_fps(const char *text, ListedClip *clip) {
    double fps;
    bool is_rate = scan_number(&text, &fps) && fps >= SLOWEST_FPS && fps <= FASTEST_FPS;
    clip->fps = is_rate ? (float)fps : clip->fps;
    return is_rate;
}

bool scan_loop(const char *text, ListedClip *clip) {
    bool loops = scan_one_of(&text, "true|yes|y|1|loop");
    if (!loops && !scan_one_of(&text, "false|no|n|0|once")) {
        return false;
    }
    clip->gives_loop = true;
    clip->loops = loops;
    return true;
}

bool scan_one_of(const char **text, const char *words) {
    for (const char *word = words; *word; word = skip_any(word + strcspn(word, "|"), "|")) {
        const char *at = skip_blanks(*text);
        size_t length = strcspn(word, "|"), same = 0;
        while (same < length && lower_case(at[same]) == word[same]) {
            same++;
        }
        if (same == length && !is_letter(at[same]) && !is_digit(at[same])) {
            *text = at + length;
            return true;
        }
    }
    return false;
}
