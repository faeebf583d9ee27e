/* Formats that people bring and that the tools do not read, so that a refusal can name them. */
#ifndef FORMATS_FOREIGN_H
#define FORMATS_FOREIGN_H

#include "base/bytes.h"

enum { MOST_FOREIGN_SIGNATURES = 3, MOST_FOREIGN_EXTENSIONS = 3 };

typedef struct {
    const char *description; /* in messages, after "it is" */
    const char *signatures[MOST_FOREIGN_SIGNATURES];
    const char *extensions[MOST_FOREIGN_EXTENSIONS];
    const char *advice; /* on how to get it in */
} ForeignFormat;

/* For a file that format_detect() does not know. Goes by its first bytes, or failing that by its
 * name. NULL if neither tells. */
const ForeignFormat *foreign_detect(Bytes bytes, const char *path);

#endif
