/* Records, which may share a line or break over several:
 *     Walk StartTime=0.0 EndTime=2.0
 *     Name=Walk, Start=2, End=14, Loop=True */
#include "base/limits.h"
#include "formats/clips/text.h"

#define FIELD_SEPARATORS " \t\n,;\""

typedef struct {
    bool has_first, has_last, has_bad_value;
} Fields;

static bool scan_key(const char **text, const char *keys) {
    const char *at = *text;
    if (!scan_one_of(&at, keys) || !scan_prefix(&at, "=")) {
        return false;
    }
    *text = skip_any(at, " \t\n");
    return true;
}

/* The first word at which a record could start, or else the first of `stops`. */
static const char *find_record(const char *start, const char *stops) {
    const char *at = start;
    for (; *at && !strchr(stops, *at); at++) {
        bool starts_word = is_letter(*at) && (at == start || !is_letter(at[-1]));
        if (starts_word && scan_key(&(const char *){at}, "name|start|starttime")) {
            break;
        }
    }
    return at;
}

/* False at anything that is not one more field of this record. */
static bool scan_field(const char **text, ListedClip *clip, Fields *fields) {
    const char *at = skip_any(*text, FIELD_SEPARATORS);
    if (!fields->has_first && scan_key(&at, "starttime")) {
        clip->is_in_seconds = true;
        fields->has_first = scan_number(&at, &clip->first);
    } else if (!fields->has_first && scan_key(&at, "start")) {
        fields->has_first = scan_number(&at, &clip->first);
    } else if (scan_key(&at, clip->is_in_seconds ? "endtime" : "end")) {
        fields->has_last = scan_number(&at, &clip->last);
    } else if (scan_key(&at, "loop")) {
        fields->has_bad_value |= !scan_loop(at, clip);
    } else if (scan_key(&at, "fps")) {
        fields->has_bad_value |= !scan_fps(at, clip);
    } else if (!scan_key(&at, "loopframe")) {
        return false;
    }
    *text = at + strcspn(at, FIELD_SEPARATORS);
    return true;
}

/* `at` is where its first key is, and the name lies before that unless the key is "Name". Returns
 * where the record ends. */
static const char *read_record(ClipList *list, const char *name, const char *at, size_t line) {
    if (scan_key(&at, "name")) {
        name = at;
        at = find_record(at, ",\n");
    }
    ListedClip clip = {.name = take_name(list->job->scratch, name, at), .line = line};
    Fields fields = {0};
    const char *first_field = at;
    while (scan_field(&at, &clip, &fields)) {
    }
    if (fields.has_first && fields.has_last) {
        *ARENA_PUSH(list->job->scratch, list->clips, list->count) = clip;
        if (fields.has_bad_value) {
            clip_list_warn(list, line, "\"%s\" has a bad Loop or Fps, which is ignored", clip.name);
        }
    } else if (at != first_field) {
        clip_list_warn(list, line, "\"%s\" is skipped, since it lacks a start or an end",
                       clip.name);
    }
    return at;
}

bool read_records(ClipList *list, const char **text, size_t *line) {
    const char *at = *text;
    while (!starts_comment(at) && list->count <= LIMIT_CLIPS) {
        const char *key = find_record(at, "\n");
        if (*key == '\0' || *key == '\n') {
            break;
        }
        for (const char *end = read_record(list, at, key, *line); at < end; at++) {
            *line += *at == '\n';
        }
    }
    bool has_records = at > *text;
    *text = has_records ? at + strcspn(at, "\n") : at;
    return has_records;
}
