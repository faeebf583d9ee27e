/* A subject converted as a user would ship it: with its textures and sounds. */
#ifndef BENCH_WHOLE_FILE_H
#define BENCH_WHOLE_FILE_H

#include "base/json.h"
#include "subject.h"

typedef struct {
    const char *path;
    OptionId option; /* the one that is given, with `value` */
    const char *value;
    Conversion conversion;
    const cJSON *report; /* as --report gives it */
} WholeFile;

/* Set the first three fields. The rest last as long as the scratch arena's contents. */
bool whole_file_convert(Job *job, WholeFile *file);

/* A stored RGBA8 texture, made opaque. */
Image whole_file_image(Arena *arena, const WholeFile *file, uint32_t texture);

#endif
