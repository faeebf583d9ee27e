/* Binary formats have a signature. Text formats show in how their first lines begin. */
#include "formats/read.h"
#include "formats/tr/tr.h"

#include "base/cursor.h"
#include "base/path.h"
#include "base/scan.h"

#include <string.h>

enum { LINE_START_BYTES = 256, OBJ_LINES_TRIED = 200, MS3D_LINES_TRIED = 8 };

/* The start of the next line that is not blank. Keeping only its ASCII drops byte-order marks and
 * the high bytes of UTF-16, so no encoding needs to be known. */
static bool next_line(Cursor *cursor, char line[LINE_START_BYTES]) {
    size_t length = 0;
    while (cursor_left(cursor) > 0) {
        uint8_t byte = cursor_u8(cursor);
        if ((byte == '\n' || byte == '\r') && length > 0) {
            break;
        }
        bool is_kept = byte < 0x80 && (byte > ' ' || (length > 0 && byte != 0));
        if (is_kept && length + 1 < LINE_START_BYTES) {
            line[length++] = (char)byte;
        }
    }
    line[length] = '\0';
    return length > 0;
}

static bool is_ms3d_ascii(Bytes bytes) {
    Cursor cursor = cursor_over(bytes);
    char line[LINE_START_BYTES];
    bool has_frames = false;
    for (int i = 0; i < MS3D_LINES_TRIED && next_line(&cursor, line); i++) {
        const char *at = line;
        if (i == 0 && scan_prefix(&at, "//") && scan_word(&at, "milkshape") &&
            scan_word(&at, "3d") && scan_word(&at, "ascii")) {
            return true;
        }
        if (has_frames && scan_prefix(&at, "meshes:")) {
            return true; /* some exporters sign the first line themselves */
        }
        has_frames |= scan_prefix(&at, "frames:");
    }
    return false;
}

static bool is_obj_statement(const char *line) {
    static const char *const keywords[] = {"v", "vt", "vn", "vp", "f",      "l",
                                           "p", "o",  "g",  "s",  "usemtl", "mtllib"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (scan_word(&line, keywords[i])) {
            return true;
        }
    }
    return false;
}

static bool is_obj(Bytes bytes, const char *path) {
    Cursor cursor = cursor_over(bytes);
    char line[LINE_START_BYTES];
    int statements = 0;
    int others = 0;
    bool has_comment = false;
    bool has_vertex = false;
    bool is_continued = false;
    while (statements + others < OBJ_LINES_TRIED && next_line(&cursor, line)) {
        const char *at = line;
        float position[3];
        if (line[0] == '#') {
            has_comment = true;
        } else if (is_continued || is_obj_statement(line)) {
            statements++;
            is_continued = line[strlen(line) - 1] == '\\';
            has_vertex |= scan_word(&at, "v") && scan_floats(&at, position, 3) == 3;
        } else {
            others++;
        }
    }
    bool is_named_obj = path && path_has_extension(path, ".obj");
    bool has_only_comments = has_comment && statements + others == 0;
    return ((has_vertex || is_named_obj) && statements > 2 * others) ||
           (is_named_obj && has_only_comments);
}

SourceFormat format_detect(Bytes bytes, const char *path) {
    if (bytes_start_with(bytes, "IDP2")) {
        return FORMAT_MD2;
    }
    if (bytes_start_with(bytes, "MS3D000000")) {
        return FORMAT_MS3D;
    }
    if (bytes_start_with(bytes, "MBJ\x1A")) {
        return FORMAT_MBJ;
    }
    if (tr_detect(bytes)) {
        return FORMAT_TR_LEVEL;
    }
    if (is_ms3d_ascii(bytes)) {
        return FORMAT_MS3D_ASCII;
    }
    if (is_obj(bytes, path)) {
        return FORMAT_OBJ;
    }
    return FORMAT_UNKNOWN;
}
