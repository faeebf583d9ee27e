/* cJSON is safe on threads as long as nobody reads its global error pointer, sets its hooks or
 * changes the locale. Nothing here does. */
#include "base/json.h"

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static void delete_tree(void *root) {
    cJSON_Delete(root);
}

Json json_create(Arena *arena) {
    cJSON *root = cJSON_CreateObject();
    if (!root) {
        arena_exhausted(arena);
    }
    arena_adopt(arena, root, delete_tree);
    return (Json){arena, root};
}

Json json_parse(Arena *arena, const char *text, const char **stop) {
    errno = 0; /* cJSON gives NULL for a lack of memory as for bad JSON */
    cJSON *root = cJSON_ParseWithOpts(text, stop, true);
    if (!root && errno == ENOMEM) {
        arena_exhausted(arena);
    }
    arena_adopt(arena, root, delete_tree);
    return (Json){arena, root};
}

static Json attach(Json parent, const char *key, cJSON *item) {
    if (!(key ? cJSON_AddItemToObject(parent.node, key, item)
              : cJSON_AddItemToArray(parent.node, item))) {
        cJSON_Delete(item);
        arena_exhausted(parent.arena);
    }
    return (Json){parent.arena, item};
}

Json json_add_object(Json parent, const char *key) {
    return attach(parent, key, cJSON_CreateObject());
}

Json json_add_array(Json parent, const char *key) {
    return attach(parent, key, cJSON_CreateArray());
}

Json json_ensure_object(Json parent, const char *key) {
    cJSON *found = cJSON_GetObjectItemCaseSensitive(parent.node, key);
    return found ? (Json){parent.arena, found} : json_add_object(parent, key);
}

Json json_ensure_array(Json parent, const char *key) {
    cJSON *found = cJSON_GetObjectItemCaseSensitive(parent.node, key);
    return found ? (Json){parent.arena, found} : json_add_array(parent, key);
}

void json_add_text(Json parent, const char *key, const char *text) {
    json_add_path(parent, key, text_printable(parent.arena, text));
}

void json_add_path(Json parent, const char *key, const char *path) {
    attach(parent, key, cJSON_CreateString(path));
}

void json_add_number(Json parent, const char *key, double value) {
    attach(parent, key, cJSON_CreateNumber(value));
}

void json_add_real(Json parent, const char *key, double value) {
    char rounded[32];
    snprintf(rounded, sizeof rounded, "%.7g", value);
    attach(parent, key, cJSON_CreateNumber(strtod(rounded, NULL)));
}

void json_add_floats(Json parent, const char *key, const float *values, size_t count) {
    Json array = json_add_array(parent, key);
    for (size_t i = 0; i < count; i++) {
        json_add_number(array, NULL, values[i]);
    }
}

void json_add_bool(Json parent, const char *key, bool value) {
    attach(parent, key, cJSON_CreateBool(value));
}

void json_add_copy(Json parent, const char *key, const cJSON *item) {
    attach(parent, key, cJSON_Duplicate(item, true));
}

void json_add_members(Json parent, const cJSON *object) {
    for (const cJSON *member = object->child; member; member = member->next) {
        json_add_copy(parent, member->string, member);
    }
}

const cJSON *json_member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

const char *json_get_text(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text ? text : "";
}

double json_get_number(const cJSON *object, const char *key) {
    const cJSON *member = json_member(object, key);
    return cJSON_IsNumber(member) ? member->valuedouble : 0;
}

const char *json_print(Arena *arena, const cJSON *node, bool is_indented) {
    char *text = is_indented ? cJSON_Print(node) : cJSON_PrintUnformatted(node);
    if (!text) {
        arena_exhausted(arena);
    }
    arena_adopt(arena, text, cJSON_free);
    return is_indented ? arena_printf(arena, "%s\n", text) : text;
}
