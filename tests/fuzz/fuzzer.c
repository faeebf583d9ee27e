/* libFuzzer's entry points. MBJ_FUZZ_TARGET names the target, and MBJ_FUZZ_FOLDER an empty folder
 * for its files. scripts/fuzz sets both. */
#include "targets/targets.h"

#include <stdio.h>
#include <stdlib.h>

static const Target *target;
static const char *folder;

int LLVMFuzzerInitialize(int *argc, char ***argv) { // NOLINT(readability-non-const-parameter)
    (void)argc;
    (void)argv;
    const char *name = getenv("MBJ_FUZZ_TARGET");
    target = name ? target_find(name) : NULL;
    folder = getenv("MBJ_FUZZ_FOLDER");
    Job job;
    job_init(&job);
    if (!target || !folder || !target_folder_fill(&job, folder)) {
        fputs("set MBJ_FUZZ_TARGET to a target and MBJ_FUZZ_FOLDER to an empty folder\n", stderr);
        exit(2);
    }
    job_free(&job);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    target_run(target, folder, (Bytes){data, size});
    return 0;
}
