/* Typed, checked reading of JSON values. */
#include "formats/gltf/read/file.h"

#include "base/names.h"

#include <float.h>

void element_set_error(Element element, const char *format, ...) {
    GltfFile *file = element.file;
    if (file->has_failed) {
        return;
    }
    file->has_failed = true;
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(file->job->scratch, format, arguments);
    va_end(arguments);
    if (element.list) {
        cause = arena_printf(file->job->scratch, "%s[%u]: %s", element.list, element.index, cause);
    }
    job_set_error(file->job, ERROR_INPUT, file->path, "%s", cause);
}

bool element_check_limit(Element element, uint64_t count, uint64_t limit, const char *what) {
    return count <= limit ||
           element_fail(element, "%llu %s; the limit is %llu", (unsigned long long)count, what,
                        (unsigned long long)limit);
}

bool element_reserve(Element element, uint64_t bytes) {
    element.file->decoded_bytes += bytes;
    return element_check_limit(element, element.file->decoded_bytes, LIMIT_GLTF_DECODED_BYTES,
                               "bytes of decoded data");
}

static bool expect(Element value, bool is_so, const char *kind) {
    const char *key = value.json->string;
    return is_so || (key ? element_fail(value, "\"%s\" must be %s", key, kind)
                         : element_fail(value, "an item must be %s", kind));
}

/* Some exporters write null for what they leave out. */
Element element_member(Element object, const char *key) {
    bool is_object = object.json && expect(object, cJSON_IsObject(object.json), "an object");
    const cJSON *member = is_object ? json_member(object.json, key) : NULL;
    object.json = cJSON_IsNull(member) ? NULL : member;
    return object;
}

Element element_extension(Element object, const char *name) {
    return element_member(element_member(object, "extensions"), name);
}

Elements element_items(Element array) {
    Elements items = {0};
    if (array.json && expect(array, cJSON_IsArray(array.json), "an array")) {
        size_t count = (size_t)cJSON_GetArraySize(array.json);
        if (element_reserve(array, count * sizeof(Element))) {
            items.items = ARENA_NEW(array.file->job->scratch, Element, count);
            for (array.json = array.json->child; array.json; array.json = array.json->next) {
                items.items[items.count++] = array;
            }
        }
    }
    return items;
}

const char *element_text(Element object, const char *key, const char *fallback) {
    Element value = element_member(object, key);
    bool is_text = value.json && expect(value, cJSON_IsString(value.json), "a string");
    return is_text ? value.json->valuestring : fallback;
}

bool element_flag(Element object, const char *key) {
    Element value = element_member(object, key);
    return value.json && expect(value, cJSON_IsBool(value.json), "true or false") &&
           cJSON_IsTrue(value.json);
}

static bool is_float(const cJSON *json) {
    return cJSON_IsNumber(json) && fabs(json->valuedouble) <= FLT_MAX;
}

float element_number(Element object, const char *key, float fallback) {
    Element value = element_member(object, key);
    bool is_number = value.json && expect(value, is_float(value.json), "a finite number");
    return is_number ? (float)value.json->valuedouble : fallback;
}

void element_numbers(Element object, const char *key, float *values, uint32_t count) {
    Element array = element_member(object, key);
    const cJSON *item = array.json && cJSON_IsArray(array.json) ? array.json->child : NULL;
    uint32_t read = 0;
    for (; item && read < count && is_float(item); item = item->next) {
        values[read++] = (float)item->valuedouble;
    }
    if (array.json && (item || read < count)) {
        element_set_error(array, "\"%s\" must be %u finite numbers", key, count);
    }
}

static bool is_whole(Element value) {
    double number = cJSON_IsNumber(value.json) ? value.json->valuedouble : -1;
    return expect(value, number >= 0 && number <= INT32_MAX && number == floor(number),
                  "a whole number from 0 to 2147483647");
}

uint32_t element_whole(Element object, const char *key, uint32_t fallback) {
    Element value = element_member(object, key);
    return value.json && is_whole(value) ? (uint32_t)value.json->valuedouble : fallback;
}

int32_t element_as_index(Element value, uint32_t count) {
    if (!value.json || !is_whole(value)) {
        return NONE;
    }
    uint32_t index = (uint32_t)value.json->valuedouble;
    if (index >= count) {
        element_set_error(value, "%s %u is not among the %u that there are",
                          value.json->string ? value.json->string : "index", index, count);
        return NONE;
    }
    return (int32_t)index;
}

Element element_follow(Element object, const char *key, ListId list) {
    const Elements *records = &object.file->lists[list];
    int32_t index = element_as_index(element_member(object, key), records->count);
    object.json = NULL;
    return index == NONE ? object : records->items[index];
}

bool element_require(Element object, const char *key) {
    return element_member(object, key).json || element_fail(object, "\"%s\" is missing", key);
}

const char *element_name(Element record, const char *kind) {
    Arena *arena = record.file->job->arena;
    const char *name = name_from_text(arena, element_text(record, "name", ""));
    return name[0] ? name : arena_printf(arena, "%s_%u", kind, record.index);
}
