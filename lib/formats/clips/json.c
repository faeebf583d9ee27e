/* Clips shaped as `mbjtool info --json` prints them. cJSON keeps no positions, so an object's line
 * comes from counting: the nth object of the tree is the nth opening brace of the text. */
#include "formats/clips/list.h"

#include "base/limits.h"
#include "base/text.h"
#include "formats/json.h"

#include <math.h>
#include <string.h>

#define JSON_SPACES " \t\n"

typedef struct {
    size_t *lines; /* of each opening brace */
    size_t count;
} Braces;

bool clip_list_is_json(const char *text) {
    text += strspn(text, JSON_SPACES);
    if (*text != '[') {
        return *text == '{';
    }
    /* Not a heading such as "[Animations]". */
    text += 1 + strspn(text + 1, JSON_SPACES);
    return *text == '{' || *text == ']';
}

static bool find_braces(Job *job, const char *path, const char *text, Braces *braces) {
    size_t line = 1;
    int depth = 0;
    int values = 0;
    bool is_in_string = false;
    for (; *text; text++) {
        line += *text == '\n';
        if (is_in_string) {
            is_in_string = *text != '"';
            text += text[0] == '\\' && text[1] != '\0';
            continue;
        }
        is_in_string = *text == '"';
        depth += (*text == '{' || *text == '[') - (*text == '}' || *text == ']');
        if (depth > LIMIT_JSON_DEPTH) {
            return job_fail(job, path, "line %zu: the JSON nests more than %d deep", line,
                            LIMIT_JSON_DEPTH);
        }
        values += *text == '{' || *text == '[' || *text == ',';
        if (values > LIMIT_JSON_VALUES) {
            return job_fail(job, path, "line %zu: the JSON has more than %d values", line,
                            LIMIT_JSON_VALUES);
        }
        if (*text == '{') {
            *ARENA_PUSH(job->scratch, braces->lines, braces->count) = line;
        }
    }
    return true;
}

/* Counts the objects from `item` on, up to `stop` if it is among them; true if it is. */
static bool count_objects(const cJSON *item, const cJSON *stop, size_t *count) {
    if (item == stop) {
        return true;
    }
    *count += cJSON_IsObject(item) ? 1 : 0;
    for (const cJSON *child = item->child; child; child = child->next) {
        if (count_objects(child, stop, count)) {
            return true;
        }
    }
    return false;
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
    return cJSON_IsNumber(item) && item->valuedouble == floor(item->valuedouble);
}

/* Returns what is wrong with it, or NULL. */
static const char *read_clip(Arena *arena, const cJSON *object, ListedClip *clip) {
    const double slowest = 0.001;
    const double fastest = 30000;
    const cJSON *name = cJSON_GetObjectItem(object, "name");
    const cJSON *first = cJSON_GetObjectItem(object, "first_frame");
    const cJSON *frames = cJSON_GetObjectItem(object, "frames");
    const cJSON *fps = cJSON_GetObjectItem(object, "fps");
    const cJSON *loop = cJSON_GetObjectItem(object, "loop");
    if (!cJSON_IsString(name)) {
        return "\"name\" must be a string";
    }
    if (!is_whole_number(first)) {
        return "\"first_frame\" must be a whole number";
    }
    if (!is_whole_number(frames) || frames->valuedouble < 1) {
        return "\"frames\" must be a whole number above zero";
    }
    if (fps &&
        !(cJSON_IsNumber(fps) && fps->valuedouble >= slowest && fps->valuedouble <= fastest)) {
        return "\"fps\" must be a number from 0.001 to 30000";
    }
    if (loop && !cJSON_IsBool(loop)) {
        return "\"loop\" must be true or false";
    }
    clip->name = text_printable(arena, name->valuestring);
    clip->first = first->valuedouble;
    clip->last = clip->first + frames->valuedouble - 1;
    clip->fps = fps ? (float)fps->valuedouble : 0;
    clip->gives_loop = loop != NULL;
    clip->loops = cJSON_IsTrue(loop);
    return NULL;
}

static bool read_clips(Job *job, const cJSON *root, const Braces *braces, ClipList *list) {
    const cJSON *array = find_clip_array(root);
    if (!array) {
        return job_fail(job, list->source, "the JSON has no \"clips\" array");
    }
    size_t objects_before = 0;
    count_objects(root, array, &objects_before);
    for (const cJSON *item = array->child; item; item = item->next) {
        if (!cJSON_IsObject(item) || objects_before >= braces->count) {
            return job_fail(job, list->source, "clip %zu: it must be an object", list->count + 1);
        }
        ListedClip *clip = ARENA_PUSH(job->scratch, list->clips, list->count);
        clip->line = braces->lines[objects_before];
        const char *fault = read_clip(job->scratch, item, clip);
        if (fault) {
            return job_fail(job, list->source, "line %zu: %s", clip->line, fault);
        }
        count_objects(item, NULL, &objects_before);
    }
    return true;
}

bool clip_list_from_json(Job *job, const char *text, ClipList *list) {
    Braces braces = {0};
    if (!find_braces(job, list->source, text, &braces)) {
        return false;
    }
    const char *end = text;
    const cJSON *root = json_parse(job->scratch, text, &end).node;
    if (!root) {
        size_t line = 1;
        for (const char *at = text; at < end; at++) {
            line += *at == '\n';
        }
        return job_fail(job, list->source, "line %zu: this is not valid JSON", line);
    }
    return read_clips(job, root, &braces, list);
}
