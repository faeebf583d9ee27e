/* Running work that is meant to go wrong, in a job of its own. */
#ifndef HARDEN_ATTEMPT_H
#define HARDEN_ATTEMPT_H

#include "convert/pipeline.h"
#include "support/fixture.h"

typedef bool Work(Job *own, void *context);

/* Asserts that the work either succeeds or leaves an error that names a file, and returns that.
 * `budget` may give a limit, or an allocation to fail. */
Error attempt(Work *work, void *context, ArenaBudget budget);

/* Asserts that the work, given 256 MB, fails as on a bad input, with `cause` in its message. */
void assert_refused_under_cap(Work *work, const void *context, const char *cause);

typedef struct {
    const char *path;
    Settings settings;
} Reading;

/* Work whose context is a Reading. */
bool read_request(Job *own, void *reading);

/* For a suite's `init` and `fini`. They assert that no descriptor is left open and, under
 * AddressSanitizer, that no memory has leaked. */
void attempt_start(void);
void attempt_finish(void);

/* From names and values in turn, such as SETTINGS("lods", "50%", "fast", ""). */
#define SETTINGS(...) settings_from((const char *const[]){__VA_ARGS__, NULL})
Settings settings_from(const char *const *words);

/* A file of the samples, or one of the small files: "small.md2", "small.ms3d", "small.txt",
 * "small.obj" or "small.glb". */
const char *source_path(const char *name);
Bytes load(const char *path);

/* These work in the fixture's job, and must succeed. */
Conversion read_source(const char *name, const Settings *settings);
Conversion convert_source(const char *name, const Settings *settings);

#endif
