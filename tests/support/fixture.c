#include "support/fixture.h"

#include "base/file.h"
#include "base/path.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Job *job;

static Job the_job;
static char folder[1024];
static uint64_t random_state;

void fixture_start(void) {
    job = &the_job;
    job_init(job);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

void fixture_finish(void) {
    job_free(job);
    if (folder[0]) {
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
}

const char *fixture_path(const char *name) {
    if (!folder[0]) {
        const char *root = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/mbj-test-XXXXXX", root ? root : "/tmp");
        cr_assert_not_null(mkdtemp(folder));
    }
    return name[0] ? path_join(job->arena, folder, name) : folder;
}

const char *fixture_write(const char *name, Bytes bytes) {
    const char *path = fixture_path(name);
    assert_ok(folder_create(job, path_folder(job->arena, path)));
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    cr_assert_eq(fwrite(bytes.data, 1, bytes.size, file), bytes.size);
    cr_assert_eq(fclose(file), 0);
    return path;
}

Bytes bytes_of(const char *text) {
    return (Bytes){(const uint8_t *)text, strlen(text)};
}

void assert_error(const char *text) {
    cr_assert_neq(job->error.code, ERROR_NONE, "no error; wanted \"%s\"", text);
    cr_assert_not_null(strstr(job->error.text, text), "\"%s\" lacks \"%s\"", job->error.text, text);
    job_clear_error(job);
}

bool has_warning(const char *text) {
    for (size_t i = 0; i < job->warning_count; i++) {
        if (strstr(job->warnings[i], text)) {
            return true;
        }
    }
    return false;
}

void random_seed(uint32_t seed) {
    random_state = seed * 0x9E3779B97F4A7C15U;
}

uint32_t random_below(uint32_t bound) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((random_state >> 32) * bound >> 32);
}

float random_between(float low, float high) {
    return low + (high - low) * (float)random_below(1 << 24) / (1 << 24);
}
