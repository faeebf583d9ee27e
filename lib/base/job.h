/* One conversion's memory, error, warnings and list of files read. Jobs share nothing, so each
 * thread may run its own. */
#ifndef BASE_JOB_H
#define BASE_JOB_H

#include "base/arena.h"
#include "base/intern.h"

#include <stdbool.h>
#include <stdint.h>

enum { ERROR_TEXT_BYTES = 1536, SYSTEM_ERROR_BYTES = 128, MOST_WARNINGS = 200 };
enum { PROGRESS_PARTS = 1000 }; /* the `total` that on_progress() gets */

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,  /* a bad input or a failed write: exit status 1 */
    ERROR_USAGE,  /* a wrong command line: exit status 2 */
    ERROR_MEMORY, /* exit status 1 */
} ErrorCode;

typedef struct {
    ErrorCode code;
    char text[ERROR_TEXT_BYTES]; /* "file: place: cause", one line that is safe to print */
} Error;

/* Something on disk that the result depends on. A folder counts by the names in it. */
typedef struct {
    const char *path;
    uint64_t hash; /* of the content, as it was read */
    size_t size;   /* of a file that was read for its content */
    bool is_folder;
    bool is_passed_over; /* it may be made from the result, so no depfile lists it */
} JobInput;

typedef struct Job {
    Arena *arena;   /* results; lives until job_free() */
    Arena *scratch; /* temporaries: take an arena_mark() and rewind to it before returning */
    Error error;
    const char *subject; /* the file that an out-of-memory error names */

    const char **warnings; /* "file: text", each safe to print */
    size_t warning_count;
    JobInput *inputs;
    size_t input_count;
    Interner input_paths;

    /* Optional. `stage` is a short verb phrase; `done` runs once from 0 to `total`. */
    void (*on_progress)(void *context, const char *stage, size_t done, size_t total);
    void *progress_context;
    struct {
        double start, end; /* the stretch of the bar that the work at hand fills, from 0 to 1 */
        double reached;
    } progress;

    ArenaBudget budget;
    Arena arenas[3];
    char system_error[SYSTEM_ERROR_BYTES];
} Job;

/* A job points into itself, so it must not be moved after this. */
void job_init(Job *job);
void job_free(Job *job);

/* Calls work(job, context), and turns running out of memory within it into an error. */
bool job_run(Job *job, bool (*work)(Job *job, void *context), void *context);

/* These record an error, unless there is one already, and yield false:
 *     return job_fail(job, path, "byte %zu: the frames end early", at);
 * They are macros so that static analysis sees the false. */
#define job_fail(job, path, ...) (job_set_error(job, ERROR_INPUT, path, __VA_ARGS__), false)
#define job_fail_usage(job, ...) (job_set_error(job, ERROR_USAGE, NULL, __VA_ARGS__), false)
void job_set_error(Job *job, ErrorCode code, const char *path, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* The text for an errno, valid until the next call; strerror() need not be safe on threads. */
const char *job_system_error(Job *job, int number);

/* Forgets the error, for a caller that can do without what failed. */
void job_clear_error(Job *job);

/* Warnings and inputs outlive a rewind of either arena. A repeated warning is kept once, and
 * the last of MOST_WARNINGS says that there are more. */
void job_warn(Job *job, const char *path, const char *format, ...) PRINTF_LIKE(3, 4);
void job_add_input(Job *job, JobInput input); /* unless it has that path already */
bool job_has_input(const Job *job, const char *path);

/* One warning for `count` records with the same fault, if there are any: "TEXT (3, from room 7
 * on)", where `kind` is "room" and `first` is 7. */
void job_warn_of_many(Job *job, const char *path, const char *text, uint32_t count,
                      const char *kind, uint32_t first);

/* Says how far the work at hand has come. base/progress.h gives it its stretch of the bar. */
void job_progress(Job *job, const char *stage, size_t done, size_t total);

#endif
