/* What most tests need: a job, a temporary folder and repeatable random numbers.
 * Criterion runs each test in a process of its own, so these start afresh each time. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include "base/bytes.h"
#include "base/job.h"

#include <criterion/criterion.h>

extern Job *job;

/* Use as TestSuite(name, .init = fixture_start, .fini = fixture_finish). */
void fixture_start(void);
void fixture_finish(void);

/* A path in the test's own temporary folder; "" gives the folder. */
const char *fixture_path(const char *name);

/* Writes a file there, making folders as needed, and returns its path. */
const char *fixture_write(const char *name, Bytes bytes);

Bytes bytes_of(const char *text);

#define assert_ok(call) cr_assert(call, "%s", job->error.text)

/* Asserts that the job failed with a message that holds `text`, and clears the error. */
void assert_error(const char *text);

bool has_warning(const char *text);

void random_seed(uint32_t seed);
uint32_t random_below(uint32_t bound);
float random_between(float low, float high);

#endif
