/* The table of targets, and what they share. */
#include "targets/targets.h"

#include "base/path.h"
#include "image/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MEMORY_CAP = 256 << 20 };

const Target targets[] = {
    {"md2", fuzz_md2},
    {"ms3d", fuzz_ms3d},
    {"ms3d-ascii", fuzz_ms3d_ascii},
    {"obj", fuzz_obj},
    {"gltf", fuzz_gltf},
    {"level", fuzz_level},
    {"image", fuzz_image},
    {"clips", fuzz_clips},
    {"manifest", fuzz_manifest},
    {"runtime", fuzz_runtime},
    {"texture", fuzz_texture},
    {"sound", fuzz_sound},
    {NULL, NULL},
};

const Target *target_find(const char *name) {
    const Target *target = targets;
    while (target->name && strcmp(target->name, name) != 0) {
        target++;
    }
    return target->name ? target : NULL;
}

_Noreturn void target_abort(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, what);
    abort();
}

bool target_outcome(Job *job, const char *folder, bool succeeded) {
    if (succeeded != (job->error.code == ERROR_NONE) ||
        (!succeeded && strncmp(job->error.text, folder, strlen(folder)) != 0)) {
        target_abort(__FILE__, __LINE__, succeeded ? "success leaves no error" : job->error.text);
    }
    return succeeded;
}

/* Not file_write(), which takes pains over durability that would cost most of the time. */
const char *target_write(Job *job, const char *folder, const char *name, Bytes bytes) {
    const char *path = path_join(job->arena, folder, name);
    remove(path);
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    REQUIRE(bytes.size == 0 || fwrite(bytes.data, bytes.size, 1, file) == 1);
    REQUIRE(fclose(file) == 0);
    return path;
}

bool target_folder_fill(Job *job, const char *folder) {
    static const char *const models[] = {"a.md2", "b.ms3d", "c.obj", "more/a.md2", "more/D.PHD"};
    uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 128, 9, 9, 9, 0};
    if (mkdir(path_join(job->arena, folder, "more"), S_IRWXU) != 0) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        target_write(job, folder, models[i], (Bytes){0});
    }
    target_write(job, folder, "skin.png", image_to_png(job->arena, &(Image){2, 2, texels}));
    target_write(job, folder, "more/Wall.PNG", image_to_png(job->arena, &(Image){3, 1, texels}));
    return true;
}

typedef struct {
    const Target *target;
    const char *folder;
    Bytes input;
} Call;

static bool call_target(Job *job, void *context) {
    const Call *call = context;
    Bytes exact = {arena_copy(job->arena, call->input.data, call->input.size, 1), call->input.size};
    call->target->function(job, call->folder, exact);
    return true;
}

void target_run(const Target *target, const char *folder, Bytes input) {
    Job own;
    job_init(&own);
    own.budget.limit = MEMORY_CAP;
    bool had_enough_memory = job_run(&own, call_target, &(Call){target, folder, input});
    REQUIRE(had_enough_memory);
    job_free(&own);
}
