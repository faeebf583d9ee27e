/* cJSON trees that an arena owns. Running out of memory is reported as the arena's is. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "base/arena.h"

#include <cJSON.h>
#include <stdbool.h>

typedef struct {
    Arena *arena;
    cJSON *node;
} Json;

/* An empty object. */
Json json_create(Arena *arena);

/* The node is NULL unless all of `text` is JSON. Then `stop`, if given, points at the fault. */
Json json_parse(Arena *arena, const char *text, const char **stop);

/* Each adds a member to an object, or with a NULL key an item to an array. */
Json json_add_object(Json parent, const char *key);
Json json_add_array(Json parent, const char *key);
void json_add_text(Json parent, const char *key, const char *text); /* made printable */
void json_add_path(Json parent, const char *key, const char *path); /* with its bytes unchanged */
void json_add_number(Json parent, const char *key, double value);
void json_add_real(Json parent, const char *key, double value); /* to a float's seven digits */
void json_add_floats(Json parent, const char *key, const float *values, size_t count);
void json_add_bool(Json parent, const char *key, bool value);
void json_add_copy(Json parent, const char *key, const cJSON *item);

/* The member of that name, which is added if there is none yet. */
Json json_ensure_object(Json parent, const char *key);
Json json_ensure_array(Json parent, const char *key);

/* Adds a copy of each member of another object. */
void json_add_members(Json parent, const cJSON *object);

/* A member; or NULL, "" or 0 where there is none of that type. */
const cJSON *json_member(const cJSON *object, const char *key);
const char *json_get_text(const cJSON *object, const char *key);
double json_get_number(const cJSON *object, const char *key);

/* Indented text ends with a new line. */
const char *json_print(Arena *arena, const cJSON *node, bool is_indented);

#endif
