/* The shapes of line that model authors use:
 *     2-14 Walk          1, 25 = Walk          1 25 A = Walk
 *     Walk StartTime=0.0 EndTime=2.0
 *     Name=Walk, Start=2, End=14, Loop=True    (which may break over lines anywhere) */
#include "base/limits.h"
#include "base/scan.h"
#include "formats/clips/phrases.h"

#define FIELD_SEPARATORS " \t\n,;\""

/* In a table, whose delimiter stands within the range and after it, the name is only one cell. */
static const char *end_of_name(const char *line, const char *after_range, const char *name) {
    char delimiter = *skip_any(after_range, "\"");
    bool is_table = delimiter != '\0' && strchr(DELIMITERS, delimiter) &&
                    memchr(line, delimiter, (size_t)(after_range - line));
    char stops[] = {'\n', '\0', '\0'};
    if (is_table) {
        stops[1] = (char)(name[-1] == '"' ? '"' : delimiter);
    }
    const char *end = name + strcspn(name, stops);
    for (const char *at = name + 1; at < end && name[-1] != '"'; at++) {
        if (strchr(" \t", at[-1]) && strchr("#/", *at) && starts_remark(at)) {
            return at;
        }
    }
    return end;
}

static bool parse_range(Arena *arena, const char *line, ListedClip *clip) {
    const char *at = line;
    if (!scan_range(&at, clip)) {
        return false;
    }
    const char *after_range = at;
    if (!strchr(SEPARATORS "\n=:", *at)) {
        return false; /* a date, a version or the like */
    }
    at = skip_any(at, SEPARATORS);
    const char *after_label = at + strcspn(at, " \t\n=");
    if (scan_prefix(&after_label, "=")) {
        at = after_label;
    } else if (!scan_prefix(&at, ":")) {
        scan_dash(&at);
    }
    /* A remark is the name if there is no other. */
    const char *name = skip_any(at, starts_remark(at) ? SEPARATORS "#/" : SEPARATORS);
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
    bool has_first, has_last, has_bad_value;
} Fields;

/* False at anything that is not one more field of this record. */
static bool parse_field(const char **text, ListedClip *clip, Fields *fields) {
    const char *at = skip_any(*text, FIELD_SEPARATORS);
    if (!fields->has_first && scan_key(&at, "starttime")) {
        clip->is_in_seconds = true;
        fields->has_first = scan_number(&at, &clip->first);
    } else if (!fields->has_first && scan_key(&at, "start")) {
        fields->has_first = scan_number(&at, &clip->first);
    } else if (scan_key(&at, clip->is_in_seconds ? "endtime" : "end")) {
        fields->has_last = scan_number(&at, &clip->last);
    } else if (scan_key(&at, "loop")) {
        fields->has_bad_value |= !scan_loop(&at, clip);
    } else if (scan_key(&at, "fps")) {
        fields->has_bad_value |= !scan_fps(&at, clip);
    } else if (!scan_key(&at, "loopframe")) {
        return false;
    }
    *text = at + strcspn(at, FIELD_SEPARATORS);
    return true;
}

static size_t count_line_ends(const char *start, const char *end) {
    size_t count = 0;
    for (const char *at = start; at < end; at++) {
        count += *at == '\n';
    }
    return count;
}

/* `key` is where "Name=", "Start=" or "StartTime=" is. Returns where the record ends. */
static const char *parse_record(Job *job, const char *start, const char *key, ListedClip *clip,
                                ClipList *list) {
    const char *at = key;
    const char *name = start;
    if (scan_key(&at, "name")) {
        name = at;
        at = find_record(at, ",\n");
    }
    clip->name = take_name(job->scratch, name, at);
    Fields fields = {0};
    const char *first_field = at;
    while (parse_field(&at, clip, &fields)) {
    }
    const char *fault = NULL;
    if (fields.has_first && fields.has_last) {
        clip->last_line += count_line_ends(start, at);
        *ARENA_PUSH(job->scratch, list->clips, list->count) = *clip;
        fault = fields.has_bad_value ? "has a bad Loop or Fps, which is ignored" : NULL;
    } else if (at != first_field) {
        fault = "is skipped, since it lacks a start or an end";
    }
    if (fault && !list->is_quiet) {
        job_warn(job, list->source, "line %zu: \"%s\" %s", clip->line, clip->name, fault);
    }
    return at;
}

void clip_list_from_ranges_first(Job *job, const char *text, ClipList *list) {
    size_t line = 1;
    for (const char *at = text; *at && list->count <= LIMIT_CLIPS;) {
        ListedClip clip = {.line = line, .last_line = line};
        const char *next = find_record(at, "\n");
        bool starts_line = at == text || at[-1] == '\n';
        if (is_comment(at)) {
            next += strcspn(next, "\n");
        } else if (*next && *next != '\n') {
            next = parse_record(job, at, next, &clip, list);
        } else if (starts_line && parse_range(job->scratch, at, &clip)) {
            *ARENA_PUSH(job->scratch, list->clips, list->count) = clip;
            warn_of_spare_number(job, list, &clip, at);
        }
        next += *next == '\n';
        line += count_line_ends(at, next);
        at = next;
    }
}
