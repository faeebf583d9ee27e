#include "harden/attempt.h"

#include "base/path.h"
#include "seeds/small.h"
#include "targets/targets.h"

#include <fcntl.h>
#include <string.h>
#include <sys/resource.h>

enum { DESCRIPTORS_COUNTED = 256, MEMORY_CAP = 256 << 20 };

/* NULL unless the sanitizer's runtime is linked. */
__attribute__((weak)) int __lsan_do_recoverable_leak_check(void);
__attribute__((weak)) void __asan_init(void);

static int descriptors_at_start;

static int count_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < DESCRIPTORS_COUNTED; descriptor++) {
        count += fcntl(descriptor, F_GETFD) >= 0;
    }
    return count;
}

void attempt_start(void) {
    fixture_start();
    cr_assert(target_folder_fill(job, fixture_path("")));
    fixture_write("small.md2", small_md2());
    fixture_write("small.ms3d", small_ms3d());
    fixture_write("small.txt", bytes_of(small_ms3d_ascii));
    fixture_write("small.obj", bytes_of(small_obj));
    SourceGltf gltf = small_gltf(false);
    fixture_write("small.glb", gltf_binary(&gltf));
    fixture_write("model.mtl", bytes_of(small_mtl));
    descriptors_at_start = count_descriptors();
}

void attempt_finish(void) {
    REQUIRE(count_descriptors() == descriptors_at_start);
    fixture_finish();
    REQUIRE(!__lsan_do_recoverable_leak_check || !__lsan_do_recoverable_leak_check());
}

Error attempt(Work *work, void *context, ArenaBudget budget) {
    Job own;
    job_init(&own);
    own.budget = budget;
    own.subject = "/subject";
    bool succeeded = job_run(&own, work, context);
    job_free(&own);
    /* A Criterion assertion costs a message to another process, which is too slow for loops. */
    if (succeeded != (own.error.code == ERROR_NONE) || own.budget.held > 0 ||
        (!succeeded && own.error.text[0] != '/')) {
        cr_assert_fail("not a clean end: \"%s\"", own.error.text);
    }
    return own.error;
}

/* The arenas' limit always holds. The limit on addresses covers the libraries' memory too, but
 * AddressSanitizer reserves terabytes of those. */
void assert_refused_under_cap(Work *work, const void *context, const char *cause) {
    struct rlimit before;
    cr_assert_eq(getrlimit(RLIMIT_AS, &before), 0);
    struct rlimit capped = {__asan_init ? before.rlim_cur : MEMORY_CAP, before.rlim_max};
    cr_assert_eq(setrlimit(RLIMIT_AS, &capped), 0);
    Error error = attempt(work, (void *)context, (ArenaBudget){.limit = MEMORY_CAP});
    cr_assert_eq(setrlimit(RLIMIT_AS, &before), 0);
    cr_assert(error.code == ERROR_INPUT && strstr(error.text, cause), "\"%s\" lacks \"%s\"",
              error.text, cause);
}

Settings settings_from(const char *const *words) {
    Settings settings = {0};
    for (; *words; words += 2) {
        int id = option_find(words[0], IN_CONVERTERS, EVERY_CAPABILITY);
        cr_assert_neq(id, NONE, "%s", words[0]);
        cr_assert_null(settings_set(job->arena, &settings, (OptionId)id, words[1]));
    }
    return settings;
}

const char *source_path(const char *name) {
    return strncmp(name, "small.", strlen("small.")) == 0
               ? fixture_path(name)
               : path_join(job->arena, SAMPLES_DIR, name);
}

Bytes load(const char *path) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, path, LIMIT_FILE_BYTES, &bytes));
    return bytes;
}

Conversion read_source(const char *name, const Settings *settings) {
    Conversion conversion = {0};
    assert_ok(source_open(job, source_path(name), &conversion.source));
    assert_ok(source_read(job, settings, &conversion.source));
    return conversion;
}

Conversion convert_source(const char *name, const Settings *settings) {
    Conversion conversion = read_source(name, settings);
    assert_ok(conversion_pack(job, settings, &conversion));
    return conversion;
}

bool read_request(Job *own, void *reading) {
    const Reading *request = reading;
    SourceFile source;
    return source_open(own, request->path, &source) &&
           source_read(own, &request->settings, &source);
}
