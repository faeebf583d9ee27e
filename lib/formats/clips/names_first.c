/* Lines that end in their range:
 *     Walk 2-14          Walk: 2, 14           Walk (2 to 14) */
#include "base/limits.h"
#include "base/scan.h"
#include "formats/clips/phrases.h"

#define AFTER_RANGE SEPARATORS ")]"

static bool ends_line(const char *at) {
    return *at == '\0' || *at == '\n' || starts_remark(at);
}

/* The range is the one that ends the line, so a name may end in a number of its own. */
static const char *find_last_range(const char *name, ListedClip *clip) {
    for (const char *start = name; *start && *start != '\n'; start++) {
        const char *at = start;
        bool starts_number = start > name && is_digit(*start) && strchr(BEFORE_RANGE, start[-1]);
        if (starts_number && scan_range(&at, clip) && ends_line(skip_any(at, AFTER_RANGE))) {
            return start;
        }
    }
    return NULL;
}

static const char *back_over(const char *limit, const char *at, const char *letters) {
    while (at > limit && strchr(letters, at[-1])) {
        at--;
    }
    return at;
}

static void parse_line(Job *job, const char *line, size_t number, ClipList *list) {
    ListedClip clip = {.line = number, .last_line = number};
    const char *name = skip_any(line, SEPARATORS);
    const char *range = find_last_range(name, &clip);
    if (!range) {
        return;
    }
    const char *name_end = back_over(name, range, BEFORE_RANGE "-");
    clip.name = take_name(job->scratch, name, name_end);
    *ARENA_PUSH(job->scratch, list->clips, list->count) = clip;

    const char *last_word = back_over(name, name_end, "0123456789");
    const char *gap = back_over(name, last_word, SEPARATORS);
    if (gap < last_word && gap_after(gap) == gap_after(name_end)) {
        warn_of_spare_number(job, list, &clip, last_word);
    }
}

void clip_list_from_names_first(Job *job, const char *text, ClipList *list) {
    size_t number = 1;
    for (const char *line = text; *line && list->count <= LIMIT_CLIPS; line = line_after(line)) {
        if (!is_comment(line)) {
            parse_line(job, line, number, list);
        }
        number++;
    }
}
