/* Clips shaped as `mbjtool info --json` prints them, or as people type them. */
#include "base/json_read.h"
#include "base/text.h"
#include "formats/clips/text.h"

#include <math.h>

#define JSON_SPACES " \t\n"
#define FIRST_KEYS "start|start_frame|startframe|first|from"
#define LAST_KEYS "end|end_frame|endframe|last|last_frame|to"
#define REMARK_KEYS "comment|note|notes|remark|description"

/* The bytes of the remark or odd space that starts here, outside a string; else 0. */
static size_t blank_bytes(const char *at) {
    if (at[0] == '/' && at[1] == '*') {
        const char *end = strstr(at + 2, "*/");
        return end ? (size_t)(end - at) + 2 : strlen(at);
    }
    return *at == '#' || (at[0] == '/' && at[1] == '/') ? strcspn(at, "\n") : odd_space_bytes(at);
}

const char *as_json(Arena *arena, const char *text) {
    char *json = arena_strdup(arena, text);
    bool is_in_string = false;
    for (char *at = json; *at; at++) {
        for (size_t i = is_in_string ? 0 : blank_bytes(at); i-- > 0;) {
            at[i] = at[i] == '\n' ? '\n' : ' ';
        }
        is_in_string ^= *at == '"';
        at += is_in_string && *at == '\\' && at[1];
    }
    const char *start = skip_any(json, JSON_SPACES);
    /* Not a heading such as "[Animations]". */
    const char *item = *start == '[' ? skip_any(start + 1, JSON_SPACES) : start;
    return *item == '{' || (item > start && *item == ']') ? json : NULL;
}

static const cJSON *find_clip_array(const cJSON *root) {
    if (cJSON_IsArray(root)) {
        return root;
    }
    const cJSON *first_model = cJSON_GetArrayItem(cJSON_GetObjectItem(root, "models"), 0);
    const cJSON *clips = cJSON_GetObjectItem(first_model ? first_model : root, "clips");
    return cJSON_IsArray(clips) ? clips : NULL;
}

static bool is_whole_number(const cJSON *item) {
    return item && cJSON_IsNumber(item) && item->valuedouble == floor(item->valuedouble);
}

static bool has_key(const cJSON *member, const char *keys) {
    const char *rest = member->string;
    return scan_one_of(&rest, keys) && *rest == '\0';
}

static const cJSON *find_member(const cJSON *object, const char *keys) {
    const cJSON *member = object->child;
    while (member && !has_key(member, keys)) {
        member = member->next;
    }
    return member;
}

/* Returns what is wrong with it, or NULL. */
static const char *read_clip(const ClipList *list, const cJSON *object, ListedClip *clip) {
    const cJSON *name = find_member(object, "name");
    const cJSON *first = find_member(object, "first_frame");
    const cJSON *frames = find_member(object, "frames");
    const cJSON *last = frames ? NULL : find_member(object, LAST_KEYS);
    const cJSON *fps = find_member(object, "fps");
    const cJSON *loop = find_member(object, "loop");
    first = first ? first : find_member(object, FIRST_KEYS);
    if (!cJSON_IsString(name)) {
        return "\"name\" must be a string";
    }
    if (!is_whole_number(first)) {
        return "\"first_frame\" must be a whole number, or else \"start\"";
    }
    if (!is_whole_number(last) && (!is_whole_number(frames) || frames->valuedouble < 1)) {
        return "\"frames\" must be a whole number above zero, or else \"end\" a whole number";
    }
    if (fps && !(cJSON_IsNumber(fps) && fps->valuedouble >= SLOWEST_FPS &&
                 fps->valuedouble <= FASTEST_FPS)) {
        return "\"fps\" must be a number from 0.001 to 30000";
    }
    if (loop && !cJSON_IsBool(loop)) {
        return "\"loop\" must be true or false";
    }
    clip->name = text_printable(list->job->scratch, name->valuestring);
    clip->first = first->valuedouble;
    clip->last = last ? last->valuedouble : clip->first + frames->valuedouble - 1;
    clip->fps = fps ? (float)fps->valuedouble : 0;
    clip->gives_loop = loop != NULL;
    clip->loops = cJSON_IsTrue(loop);
    for (const cJSON *item = object->child; item; item = item->next) {
        bool is_used = item == name || item == first || item == frames || item == last ||
                       item == fps || item == loop;
        if (!is_used && !has_key(item, REMARK_KEYS) && is_letter(item->string[0])) {
            clip_list_warn(
                list, (size_t)json_line(item),
                "\"%.100s\" is ignored; a clip has name, first_frame and frames or start "
                "and end, fps and loop",
                item->string);
        }
    }
    return NULL;
}

bool read_json_clips(ClipList *list, const char *json) {
    Job *job = list->job;
    const cJSON *root = json_read(job, job->scratch, list->source, json, JSON_STANDARD);
    if (!root) {
        return false;
    }
    const cJSON *array = find_clip_array(root);
    if (!array) {
        return job_fail(job, list->source, "the JSON has no \"clips\" array");
    }
    for (const cJSON *item = array->child; item; item = item->next) {
        ListedClip *clip = ARENA_PUSH(job->scratch, list->clips, list->count);
        clip->line = (size_t)json_line(item);
        const char *fault =
            cJSON_IsObject(item) ? read_clip(list, item, clip) : "a clip must be an object";
        if (fault) {
            return job_fail(job, list->source, "line %zu: %s", clip->line, fault);
        }
    }
    return true;
}
