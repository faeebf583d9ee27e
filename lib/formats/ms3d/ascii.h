/* What the two passes over an ASCII file share: the first only counts, and the second reads. */
#ifndef FORMATS_MS3D_ASCII_H
#define FORMATS_MS3D_ASCII_H

#include "base/lines.h"

/* The next line that is neither blank nor a comment, or NULL. */
const char *ms3d_next_record(Lines *lines);

/* False unless all of the text is one number that is not negative. */
bool ms3d_parse_count(const char *text, uint32_t *count);

/* Fails if the file's counts add up to more than a limit. Other faults are left to the reading. */
bool ms3d_check_totals(Lines lines);

#endif
