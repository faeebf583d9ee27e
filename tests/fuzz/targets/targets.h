/* Each parser as a function of arbitrary bytes. libFuzzer calls these, and so do the tests that
 * replay its findings. A target aborts when the code under test breaks a promise. */
#ifndef FUZZ_TARGETS_H
#define FUZZ_TARGETS_H

#include "base/bytes.h"
#include "base/job.h"

/* Markers within an input. */
#define MARK_FILE "#FILE" /* a second file follows: an OBJ file's library, or a glTF buffer */
#define MARK_FILL "#FILL" /* a 16-bit count of 64-byte rows, and 4 bytes to fill them with */
#define MARK_PACK "#PACK" /* what lies before the next one becomes a level's zlib chunk */
enum { MARK_BYTES = 5, FILL_ROW_BYTES = 64, FILL_PATTERN_BYTES = 4 };

/* The last byte of a model or a level picks its options. With this one it is only read. */
enum { VARIANT_READ_ONLY = 0, VARIANT_COUNT = 6 };

/* A texture's input starts with these fields, and its stored bytes follow. */
enum {
    FUZZ_FORMAT_AT,
    FUZZ_WIDTH_AT, /* less one, as are the next two */
    FUZZ_HEIGHT_AT,
    FUZZ_LEVELS_AT,
    FUZZ_GPU_FORMATS_AT, /* 16 bits */
    FUZZ_TEXTURE_AT = FUZZ_GPU_FORMATS_AT + 2
};

/* `folder` is the target's own, and holds the files that target_folder_fill() wrote. */
typedef void TargetFunction(Job *job, const char *folder, Bytes input);

typedef struct {
    const char *name;
    TargetFunction *function;
} Target;

/* Ends with a NULL name. */
extern const Target targets[];

const Target *target_find(const char *name);
bool target_folder_fill(Job *job, const char *folder);

/* Gives the target a job of its own and an exact copy of the input. */
void target_run(const Target *target, const char *folder, Bytes input);

TargetFunction fuzz_md2, fuzz_ms3d, fuzz_ms3d_ascii, fuzz_obj, fuzz_gltf, fuzz_level;
TargetFunction fuzz_image, fuzz_clips, fuzz_manifest, fuzz_runtime, fuzz_texture, fuzz_sound;

#define REQUIRE(condition) ((condition) ? (void)0 : target_abort(__FILE__, __LINE__, #condition))
_Noreturn void target_abort(const char *file, int line, const char *what);

/* Requires that a step failed exactly if it left an error, and that the error names a file. */
bool target_outcome(Job *job, const char *folder, bool succeeded);

const char *target_write(Job *job, const char *folder, const char *name, Bytes bytes);

#endif
