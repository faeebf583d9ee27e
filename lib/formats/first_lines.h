/* A text format shows in how its first lines begin. */
#ifndef FORMATS_FIRST_LINES_H
#define FORMATS_FIRST_LINES_H

#include "base/cursor.h"

enum { LINE_START_BYTES = 256 };

/* The start of the next line that is not blank. Keeping only its ASCII drops byte-order marks and
 * the high bytes of UTF-16, so no encoding needs to be known. */
bool next_line_start(Cursor *cursor, char line[LINE_START_BYTES]);

#endif
