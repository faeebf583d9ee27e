#include "formats/first_lines.h"

bool next_line_start(Cursor *cursor, char line[LINE_START_BYTES]) {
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
