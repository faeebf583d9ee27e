/* A C header with a constant for each name in an MBJ file. See docs/export.md. */
#ifndef REPORT_NAMES_H
#define REPORT_NAMES_H

#include "convert/pipeline.h"

/* The text for the file at `path`, after which the constants are named. */
bool names_write(Job *job, const Conversion *conversion, const char *path, Bytes *header);

#endif
