#include "external.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/export.h"

#include <errno.h>
#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_folder(void *path) {
    nftw(path, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
}

Model external_model(const Subject *subject) {
    Model model = *subject_model(subject);
    if (model.kind == MODEL_VERTEX) {
        model.has_normals = false;
        return model;
    }
    int all = mbj_find_clip(subject->loaded.model, "all");
    if (all != MBJ_NONE && subject_is(subject, HOLDS_FRAME_RANGES)) {
        model.clips += all;
        model.clip_count = 1;
    }
    return model;
}

bool external_folder(Job *job, const char **folder) {
    const char *parent = getenv("TMPDIR");
    char *path = path_join(job->scratch, parent && *parent ? parent : "/tmp", "mbj-bench-XXXXXX");
    if (!mkdtemp(path)) {
        return job_fail(job, path, "cannot make the folder: %s", strerror(errno));
    }
    arena_adopt(job->scratch, path, remove_folder);
    *folder = path;
    return true;
}

bool external_prepare(Job *job, const Subject *subject, const char **folder) {
    if (!external_folder(job, folder)) {
        return false;
    }
    Model model = external_model(subject);
    Asset asset = subject->source.asset;
    asset.models = &model;
    asset.model_count = 1;
    ArenaMark mark = arena_mark(job->arena);
    Outputs glb;
    bool is_written = export_glb(job, &asset, path_join(job->scratch, *folder, "in.glb"),
                                 &(Selection){0}, &glb) &&
                      files_write(job, glb.files, glb.count);
    arena_rewind(job->arena, mark);
    return is_written;
}

static double children_seconds(void) {
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
}

/* Returns 0, or an error number. */
static int run_into(FILE *output, const char *const *words, int *status) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) {
        return error;
    }
    pid_t child = 0;
    error = posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    if (!error) {
        error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return !error && waitpid(child, status, 0) < 0 ? errno : error;
}

static void close_file(void *file) {
    fclose(file);
}

bool external_run(Job *job, const char *const *words, Run *run) {
    FILE *printed = tmpfile();
    if (!printed) {
        return job_fail(job, words[0], "cannot keep its output: %s", strerror(errno));
    }
    arena_adopt(job->scratch, printed, close_file);
    int status = 0;
    double start = children_seconds();
    int error = run_into(printed, words, &status);
    double seconds = children_seconds() - start;
    if (error) {
        return job_fail(job, words[0], "cannot run it: %s", strerror(error));
    }
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 0) {
        return job_fail(job, words[0], "it failed");
    }
    Buffer text = {.arena = job->scratch};
    rewind(printed);
    for (int c = getc(printed); c != EOF; c = getc(printed)) {
        buffer_u8(&text, (uint32_t)c);
    }
    if (run) {
        *run = (Run){text_decode(job->scratch, buffer_bytes(&text)), seconds};
    }
    return true;
}
