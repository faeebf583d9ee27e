/* An output whose extension names another kind of file is a slip, and often one that would destroy
 * a source: "md2conv -o *.md2" takes the first model for its output. */
#ifndef CONVERT_OUTPUT_KINDS_H
#define CONVERT_OUTPUT_KINDS_H

#include "base/arena.h"

typedef enum {
    OUTPUT_MBJ, /* or a C header of it */
    OUTPUT_POSE,
    OUTPUT_PICTURE,
    OUTPUT_NAMES,
    OUTPUT_REPORT,
    OUTPUT_DEPFILE,
    OUTPUT_FOLDER,
} OutputKind;

/* NULL if `path` may name such an output, as it may with any extension that the tools do not know.
 * Otherwise, what is wrong. */
const char *extension_fault(Arena *arena, const char *path, OutputKind kind);

#endif
