#include "base/job.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { RESULTS, SCRATCH, RECORDS };

void job_init(Job *job) {
    *job = (Job){.progress.end = 1};
    for (size_t i = 0; i < COUNT_OF(job->arenas); i++) {
        job->arenas[i].budget = &job->budget;
    }
    job->arena = &job->arenas[RESULTS];
    job->scratch = &job->arenas[SCRATCH];
    job->input_paths.arena = &job->arenas[RECORDS];
}

void job_free(Job *job) {
    for (size_t i = 0; i < COUNT_OF(job->arenas); i++) {
        arena_free(&job->arenas[i]);
    }
}

bool job_run(Job *job, bool (*work)(Job *job, void *context), void *context) {
    jmp_buf escape;
    jmp_buf *outer = job->budget.escape;
    job->budget.escape = &escape;
    if (setjmp(escape)) {
        job->budget.escape = outer;
        job_clear_error(job);
        job_set_error(job, ERROR_MEMORY, job->subject, "out of memory");
        return false;
    }
    bool succeeded = work(job, context);
    job->budget.escape = outer;
    return succeeded;
}

PRINTF_LIKE(3, 0)
static void format_message(char *text, const char *path, const char *format, va_list arguments) {
    /* A long path is cut so that the cause always has room. */
    int used = path ? snprintf(text, ERROR_TEXT_BYTES, "%.*s: ", ERROR_TEXT_BYTES / 2, path) : 0;
    vsnprintf(text + used, (size_t)(ERROR_TEXT_BYTES - used), format, arguments);
    text_make_printable(text);
}

void job_set_error(Job *job, ErrorCode code, const char *path, const char *format, ...) {
    if (job->error.code != ERROR_NONE) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    format_message(job->error.text, path, format, arguments);
    va_end(arguments);
    job->error.code = code;
}

const char *job_system_error(Job *job, int number) {
    if (strerror_r(number, job->system_error, sizeof job->system_error) != 0) {
        snprintf(job->system_error, sizeof job->system_error, "error %d", number);
    }
    return job->system_error;
}

void job_clear_error(Job *job) {
    job->error.code = ERROR_NONE;
    job->error.text[0] = '\0';
}

void job_warn(Job *job, const char *path, const char *format, ...) {
    if (job->warning_count == MOST_WARNINGS) {
        return;
    }
    char text[ERROR_TEXT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    format_message(text, path, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < job->warning_count; i++) {
        if (strcmp(job->warnings[i], text) == 0) {
            return;
        }
    }
    Arena *records = &job->arenas[RECORDS];
    if (job->warning_count == MOST_WARNINGS - 1) {
        snprintf(text, sizeof text, "%s%sfurther warnings are not shown", path ? path : "",
                 path ? ": " : "");
        text_make_printable(text);
    }
    const char *kept = arena_strdup(records, text);
    *ARENA_PUSH(records, job->warnings, job->warning_count) = kept;
}

void job_warn_of_many(Job *job, const char *path, const char *text, uint32_t count,
                      const char *kind, uint32_t first) {
    if (count == 1) {
        job_warn(job, path, "%s (1: %s %u)", text, kind, first);
    } else if (count > 1) {
        job_warn(job, path, "%s (%u, from %s %u on)", text, count, kind, first);
    }
}

void job_add_input(Job *job, JobInput input) {
    bool is_new;
    uint32_t number = intern(&job->input_paths, input.path, strlen(input.path) + 1, &is_new);
    if (is_new) {
        input.path = (const char *)job->input_paths.entries[number].key.data;
        *ARENA_PUSH(&job->arenas[RECORDS], job->inputs, job->input_count) = input;
    }
}

bool job_has_input(const Job *job, const char *path) {
    return intern_find(&job->input_paths, path, strlen(path) + 1) != NULL;
}

void job_progress(Job *job, const char *stage, size_t done, size_t total) {
    double share = done < total ? (double)done / (double)total : 1;
    double place = job->progress.start + (job->progress.end - job->progress.start) * share;
    job->progress.reached = fmax(job->progress.reached, place);
    if (job->on_progress) {
        job->on_progress(job->progress_context, stage,
                         (size_t)lround(job->progress.reached * PROGRESS_PARTS), PROGRESS_PARTS);
    }
}
