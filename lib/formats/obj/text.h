/* The statements of an OBJ or MTL file. */
#ifndef FORMATS_OBJ_TEXT_H
#define FORMATS_OBJ_TEXT_H

#include "base/lines.h"

typedef struct {
    Lines lines;
    Buffer joined;
    uint32_t line; /* where the last statement began */
} ObjText;

ObjText obj_text_over(Job *job, const char *path, Bytes bytes);

/* Trimmed, with continued lines joined, neither blank nor a comment, and valid until the next call.
 * NULL after the last, and at one that is too long, which leaves an error in the job. */
const char *obj_next_statement(ObjText *text);

/* Whether nothing but a comment is left of a statement. */
bool obj_is_at_end(const char *at);

const char *obj_skip_word(const char *at);

/* The length of a name without its remark. A "#" starts one after a blank, unless a digit follows,
 * as in "Material #25". */
size_t obj_name_length(const char *name);

/* A file's name without quotes, or a remark after its extension. */
const char *obj_file_name(Arena *arena, const char *at);

typedef struct {
    uint32_t vertices, uvs, normals, faces, corners, triangles, names;
} ObjTotals;

/* Counts what an OBJ file lists, and fails past a limit, before any of it takes memory. */
bool obj_count(ObjText text, ObjTotals *totals);

#endif
