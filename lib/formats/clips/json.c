/* Clips shaped as `mbjtool info --json` prints them. */
#include "formats/clips/list.h"

#include "base/json_read.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define JSON_SPACES " \t\n"

bool clip_list_is_json(const char *text) {
    text += strspn(text, JSON_SPACES);
    if (*text != '[') {
        return *text == '{';
    }
    /* Not a heading such as "[Animations]". */
    text += 1 + strspn(text + 1, JSON_SPACES);
    return *text == '{' || *text == ']';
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
    if (fps && !(cJSON_IsNumber(fps) && fps->valuedouble >= SLOWEST_FPS &&
                 fps->valuedouble <= FASTEST_FPS)) {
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

static void warn_of_unknown_keys(Job *job, const ClipList *list, const cJSON *object) {
    static const char *const keys[] = {"name", "first_frame", "frames", "fps", "loop", "comment"};
    for (const cJSON *member = object->child; member; member = member->next) {
        bool is_known = false;
        for (size_t k = 0; k < COUNT_OF(keys); k++) {
            is_known |= text_equal_fold(member->string, keys[k]);
        }
        if (!is_known) {
            job_warn(job, list->source,
                     "line %d: \"%.100s\" is ignored; a clip has name, first_frame, frames, fps "
                     "and loop",
                     json_line(member), member->string);
        }
    }
}

bool clip_list_from_json(Job *job, const char *text, ClipList *list) {
    const cJSON *root = json_read(job, job->scratch, list->source, text, JSON_STANDARD);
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
            cJSON_IsObject(item) ? read_clip(job->scratch, item, clip) : "a clip must be an object";
        if (fault) {
            return job_fail(job, list->source, "line %zu: %s", clip->line, fault);
        }
        warn_of_unknown_keys(job, list, item);
    }
    return true;
}
