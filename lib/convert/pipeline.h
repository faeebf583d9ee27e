/* The one pipeline: source_open(), source_read(), then conversion_pack(). */
#ifndef CONVERT_PIPELINE_H
#define CONVERT_PIPELINE_H

#include "base/file.h"
#include "convert/source.h"
#include "mbj.h"
#include "pack/pack.h"
#include "sound/sound.h"

typedef struct {
    SourceFile source; /* its asset ends up as it was packed */
    const char *output;
    /* With a budget: the flags that give the same bytes in its place, or "" if it fits as it is. */
    const char *budget_flags;
    SampleOutcome *samples; /* for each of a level's */
    Packed packed;
    mbj_file file;
} Conversion;

/* Takes a source that has been read through levels of detail, sounds, budget, textures and packing.
 */
bool conversion_pack(Job *job, const Settings *settings, Conversion *conversion);

/* The file to write at `path`: the MBJ bytes, or a C header that holds them if it ends in ".h". */
bool conversion_output(Job *job, Bytes mbj, const char *path, OutputFile *file);

#endif
