#include "formats/obj/obj.h"

#include "base/path.h"
#include "base/scan.h"
#include "formats/first_lines.h"

enum { LINES_TRIED = 200 };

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

bool obj_detect(Bytes bytes, const char *path) {
    Cursor cursor = cursor_over(bytes);
    char line[LINE_START_BYTES];
    int statements = 0;
    int others = 0;
    bool has_comment = false;
    bool has_vertex = false;
    bool is_continued = false;
    while (statements + others < LINES_TRIED && next_line_start(&cursor, line)) {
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
