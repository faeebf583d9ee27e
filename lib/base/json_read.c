/* cJSON keeps no positions. So a first pass notes the line on which each item begins, and the tree
 * has its items in the same order. The pass also limits the nesting and doubles lone backslashes.
 */
#include "base/json_read.h"

#include "base/buffer.h"
#include "base/limits.h"

#include <string.h>

#define SPACES " \t\n"

enum { UNICODE_DIGITS = 4, EXCERPT_BYTES = 24 };

typedef struct {
    JsonDialect dialect;
    Buffer text;
    int *lines;
    size_t item_count;
} Scan;

static bool is_escape(JsonDialect dialect, const char *after) {
    if (*after == 'u') {
        return strspn(after + 1, "0123456789abcdefABCDEF") >= UNICODE_DIGITS;
    }
    return *after && strchr(dialect == JSON_WITH_PATHS ? "\"\\/" : "\"\\/bfnrt", *after);
}

/* Copies from the opening quote up to the closing one, and returns that; or NULL if the line ends
 * first. */
static const char *copy_string(Scan *scan, const char *at) {
    Buffer *out = &scan->text;
    for (buffer_u8(out, (uint8_t)*at++); *at != '"'; buffer_u8(out, (uint8_t)*at++)) {
        if (*at == '\n' || *at == '\0') {
            return NULL;
        }
        if (*at == '\\') {
            buffer_u8(out, '\\');
            at += is_escape(scan->dialect, at + 1);
        }
    }
    return at;
}

static bool scan_text(Job *job, const char *path, const char *at, Scan *scan) {
    int line = 1;
    int depth = 0;
    bool expects_item = true;
    size_t most = scan->dialect == JSON_EXPORTED ? LIMIT_EXPORTED_JSON_VALUES : LIMIT_JSON_VALUES;
    for (; *at; buffer_u8(&scan->text, (uint8_t)*at++)) {
        line += *at == '\n';
        if (strchr(SPACES, *at)) {
            continue;
        }
        bool opens = *at == '{' || *at == '[';
        bool closes = *at == '}' || *at == ']';
        if (expects_item && !closes) {
            *ARENA_PUSH(scan->text.arena, scan->lines, scan->item_count) = line;
        }
        if (scan->item_count > most) {
            return job_fail(job, path, "line %d: more than %zu values", line, most);
        }
        if (*at == ',' && strchr("}]", at[1 + strspn(at + 1, SPACES)])) {
            return job_fail(job, path, "line %d: nothing follows the comma", line);
        }
        expects_item = opens || *at == ',';
        depth += opens - closes;
        if (depth > LIMIT_JSON_DEPTH) {
            return job_fail(job, path, "line %d: nested more than %d deep", line, LIMIT_JSON_DEPTH);
        }
        at = *at == '"' ? copy_string(scan, at) : at;
        if (!at) {
            return job_fail(job, path, "line %d: a string has no closing quote", line);
        }
    }
    return true;
}

/* `valueint` is free for this: cJSON only keeps a rounded copy of a number in it. */
static void assign_lines(cJSON *item, const Scan *scan, size_t *next) {
    item->valueint = *next < scan->item_count ? scan->lines[(*next)++] : 1;
    for (cJSON *child = item->child; child; child = child->next) {
        assign_lines(child, scan, next);
    }
}

int json_line(const cJSON *item) {
    return item->valueint;
}

static bool fail_to_parse(Job *job, const char *path, const char *text, const char *stop) {
    int line = 1;
    const char *line_start = text;
    for (const char *at = text; at < stop && *at; at++) {
        line += *at == '\n';
        line_start = *at == '\n' ? at + 1 : line_start;
    }
    const char *excerpt = stop - line_start > EXCERPT_BYTES ? stop - EXCERPT_BYTES : line_start;
    excerpt += strspn(excerpt, " \t");
    int length = (int)strnlen(excerpt, (size_t)2 * EXCERPT_BYTES);
    int line_length = (int)strcspn(excerpt, "\n");
    if (stop[strspn(stop, SPACES)] == '\0') {
        return job_fail(job, path, "line %d: the JSON ends early", line);
    }
    return job_fail(job, path, "line %d: not valid JSON, at or just before: %.*s", line,
                    line_length < length ? line_length : length, excerpt);
}

const cJSON *json_read(Job *job, Arena *arena, const char *path, const char *text,
                       JsonDialect dialect) {
    Scan scan = {.dialect = dialect, .text.arena = arena};
    if (!scan_text(job, path, text, &scan)) {
        return NULL;
    }
    const char *mended = buffer_text(&scan.text);
    const char *stop = mended;
    cJSON *tree = json_parse(arena, mended, &stop).node;
    if (!tree) {
        fail_to_parse(job, path, mended, stop);
        return NULL;
    }
    size_t next = 0;
    assign_lines(tree, &scan, &next);
    return tree;
}
