/* A backslash at a line's end continues its statement. */
#include "formats/obj/text.h"

#include "base/limits.h"
#include "base/scan.h"

#include <string.h>

ObjText obj_text_over(Job *job, const char *path, Bytes bytes) {
    return (ObjText){.lines = lines_over(job, path, bytes), .joined.arena = job->scratch};
}

static bool is_continued(const char *line) {
    return line[0] != '\0' && line[strlen(line) - 1] == '\\';
}

static const char *join_lines(ObjText *text, const char *line) {
    Buffer *joined = &text->joined;
    joined->size = 0;
    for (; line; line = lines_next(&text->lines)) {
        buffer_put(joined, line, strlen(line));
        if (!lines_check_limit(&text->lines, joined->size, LIMIT_LINE_BYTES, "bytes in a line")) {
            return NULL;
        }
        if (!is_continued(line)) {
            break;
        }
        joined->data[joined->size - 1] = ' ';
    }
    buffer_u8(joined, 0);
    return text_trim((char *)joined->data);
}

const char *obj_next_statement(ObjText *text) {
    const char *line = lines_next(&text->lines);
    while (line && obj_is_at_end(line)) {
        line = lines_next(&text->lines);
    }
    text->line = text->lines.number;
    return line && is_continued(line) ? join_lines(text, line) : line;
}

bool obj_is_at_end(const char *at) {
    at = skip_blanks(at);
    return *at == '\0' || *at == '#';
}

const char *obj_skip_word(const char *at) {
    at = skip_blanks(at);
    return at + strcspn(at, " \t");
}

static size_t without_end_blanks(const char *text, size_t length) {
    while (length > 0 && strchr(" \t", text[length - 1])) {
        length--;
    }
    return length;
}

size_t obj_name_length(const char *name) {
    for (const char *at = name; *at; at++) {
        if (strchr(" \t", at[0]) && at[1] == '#' && !is_digit(at[2])) {
            return without_end_blanks(name, (size_t)(at - name));
        }
    }
    return strlen(name);
}

static bool ends_file_name(const char *name, size_t length) {
    size_t dot = length;
    while (dot > 0 && (is_letter(name[dot - 1]) || is_digit(name[dot - 1]))) {
        dot--;
    }
    bool has_extension = dot > 0 && name[dot - 1] == '.' && is_letter(name[dot]);
    return has_extension || (length > 1 && name[length - 1] == '"');
}

const char *obj_file_name(Arena *arena, const char *at) {
    const char *name = skip_blanks(at);
    size_t length = strlen(name);
    for (const char *mark = strchr(name, '#'); mark; mark = strchr(mark + 1, '#')) {
        size_t before = without_end_blanks(name, (size_t)(mark - name));
        if (name + before < mark && ends_file_name(name, before)) {
            length = before;
            break;
        }
    }
    bool is_quoted = length >= 2 && name[0] == '"' && name[length - 1] == '"';
    return is_quoted ? arena_strndup(arena, name + 1, length - 2)
                     : arena_strndup(arena, name, length);
}

static bool count_face(const Lines *lines, const char *at, ObjTotals *totals) {
    uint32_t corners = 0;
    for (; !obj_is_at_end(at); corners++) {
        at = skip_blanks(at);
        at += strcspn(at, " \t#");
    }
    totals->corners += corners;
    if (corners >= 3) {
        totals->faces++;
        totals->triangles += corners - 2;
    }
    return lines_check_limit(lines, totals->triangles, LIMIT_TRIANGLES, "triangles") &&
           lines_check_limit(lines, totals->corners, LIMIT_CORNERS, "corners");
}

static bool count_statement(const Lines *lines, const char *at, ObjTotals *totals) {
    if (scan_word(&at, "v")) {
        return lines_check_limit(lines, ++totals->vertices, LIMIT_POINTS, "vertices");
    }
    if (scan_word(&at, "vt")) {
        return lines_check_limit(lines, ++totals->uvs, LIMIT_CORNERS, "UVs");
    }
    if (scan_word(&at, "vn")) {
        return lines_check_limit(lines, ++totals->normals, LIMIT_CORNERS, "normals");
    }
    if (scan_word(&at, "o") || scan_word(&at, "g") || scan_word(&at, "usemtl")) {
        return lines_check_limit(lines, ++totals->names, LIMIT_CORNERS, "names");
    }
    return !scan_word(&at, "f") || count_face(lines, at, totals);
}

bool obj_count(ObjText text, ObjTotals *totals) {
    *totals = (ObjTotals){0};
    const char *statement = obj_next_statement(&text);
    while (statement && count_statement(&text.lines, statement, totals)) {
        statement = obj_next_statement(&text);
    }
    return text.lines.job->error.code == ERROR_NONE;
}
