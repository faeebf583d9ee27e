#include "formats/ms3d/ms3d.h"

#include "base/scan.h"
#include "formats/first_lines.h"

enum { LINES_TRIED = 8 };

bool ms3d_detect_binary(Bytes bytes, const char *path) {
    (void)path;
    return bytes_start_with(bytes, "MS3D000000");
}

bool ms3d_detect_ascii(Bytes bytes, const char *path) {
    (void)path;
    Cursor cursor = cursor_over(bytes);
    char line[LINE_START_BYTES];
    bool has_frames = false;
    for (int i = 0; i < LINES_TRIED && next_line_start(&cursor, line); i++) {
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
