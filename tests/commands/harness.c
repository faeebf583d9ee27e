#include "commands/harness.h"

#include "base/file.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define PRINTED_PATH ".mbj-printed"

void harness_start(void) {
    fixture_start();
    cr_assert_eq(chdir(fixture_path("")), 0);
    cr_assert_eq(symlink(SAMPLES_DIR, "samples"), 0);
}

bool parse(Job *own, const char *line, Invocation *invocation) {
    char **words = NULL;
    size_t count = 0;
    char *rest;
    for (char *word = strtok_r(arena_strdup(job->arena, line), " ", &rest); word;
         word = strtok_r(NULL, " ", &rest)) {
        *ARENA_PUSH(job->arena, words, count) = word;
    }
    const char *program = words ? words[0] : "";
    *invocation = (Invocation){.command = command_find(program, NULL), .console.program = program};
    return arguments_parse(own, (int)count, words, invocation);
}

static bool parse_and_run(Job *own, void *line) {
    Invocation invocation;
    return parse(own, line, &invocation) && invocation.command->run(own, &invocation);
}

/* Standard error is captured as a stream, so that a sanitizer's report still reaches the log. */
static bool run_captured(Job *own, const char *line) {
    int capture = open(PRINTED_PATH, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    int kept_output = dup(STDOUT_FILENO);
    FILE *kept_errors = stderr;
    dup2(capture, STDOUT_FILENO);
    stderr = stdout;
    bool succeeded = job_run(own, parse_and_run, (void *)line);
    fflush(stdout);
    stderr = kept_errors;
    dup2(kept_output, STDOUT_FILENO);
    close(kept_output);
    close(capture);
    return succeeded;
}

bool run(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *line = arena_vprintf(job->arena, format, arguments);
    va_end(arguments);
    Job own;
    job_init(&own);
    bool succeeded = run_captured(&own, line);
    job->error = own.error;
    job->warning_count = 0;
    for (size_t i = 0; i < own.warning_count; i++) {
        job_warn(job, NULL, "%s", own.warnings[i]);
    }
    job_free(&own);
    return succeeded;
}

size_t run_failing(const char *line, size_t fail_at, Error *error) {
    Job own;
    job_init(&own);
    own.budget.fail_at = fail_at;
    run_captured(&own, line);
    *error = own.error;
    job_free(&own);
    return own.budget.count;
}

const char *printed(void) {
    return read_text(PRINTED_PATH);
}

void write_text(const char *path, const char *text) {
    fixture_write(path, bytes_of(text));
}

void copy_sample(const char *name, const char *path) {
    fixture_write(path, read_bytes(arena_printf(job->arena, "samples/%s", name)));
}

bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

Bytes read_bytes(const char *path) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, path, LIMIT_FILE_BYTES, &bytes));
    return bytes;
}

const char *read_text(const char *path) {
    Bytes bytes = read_bytes(path);
    return arena_strndup(job->arena, (const char *)bytes.data, bytes.size);
}

const cJSON *read_json(const char *path) {
    const cJSON *root = json_parse(job->arena, read_text(path), NULL).node;
    cr_assert_not_null(root, "%s is not JSON", path);
    return root;
}

bool are_same_files(const char *a, const char *b) {
    Bytes first = read_bytes(a);
    Bytes second = read_bytes(b);
    return first.size == second.size && memcmp(first.data, second.data, first.size) == 0;
}

const cJSON *item_of(const cJSON *object, const char *key, int index) {
    const cJSON *item = cJSON_GetArrayItem(json_member(object, key), index);
    cr_assert_not_null(item, "\"%s\" has no item %d", key, index);
    return item;
}

void assert_refused(const char *line, ErrorCode code, const char *text) {
    cr_assert_not(run("%s", line), "%s succeeded", line);
    cr_assert_eq(job->error.code, code, "%s: %s", line, job->error.text);
    assert_error(text);
}
