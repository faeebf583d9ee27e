/* Runs commands within the test's process, in its temporary folder. */
#ifndef TESTS_COMMANDS_HARNESS_H
#define TESTS_COMMANDS_HARNESS_H

#include "base/json.h"
#include "cli/command.h"
#include "support/fixture.h"

#include <string.h>

#define TRIANGLE_OBJ "v 0 0 0\nv 4 0 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n"

/* Use in place of fixture_start. The folder has a link "samples" to the build's samples. */
void harness_start(void);

/* Words are split at spaces, and the first names the program. */
bool parse(Job *own, const char *line, Invocation *invocation);

/* Parses and runs a line in a job of its own. Its error and warnings then become the fixture's. */
bool run(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same, with one allocation made to fail. Yields how many were made. */
size_t run_failing(const char *line, size_t fail_at, Error *error);

/* What the last run wrote to standard output and standard error. */
const char *printed(void);

void write_text(const char *path, const char *text);
void copy_sample(const char *name, const char *path);
bool exists(const char *path);
Bytes read_bytes(const char *path);
const char *read_text(const char *path);
const cJSON *read_json(const char *path);
bool are_same_files(const char *a, const char *b);

/* An item of a list that is a member of `object`. */
const cJSON *item_of(const cJSON *object, const char *key, int index);

#define assert_holds(text, part) cr_assert(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)
#define assert_lacks(text, part) cr_assert_not(strstr(text, part), "\"%s\" has \"%s\"", text, part)

/* Asserts that a line fails with that kind of error, and a message that holds `text`. */
void assert_refused(const char *line, ErrorCode code, const char *text);

#endif
