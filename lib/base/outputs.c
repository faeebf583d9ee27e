/* Outputs are compared with their links resolved, before any is written. */
#include "base/outputs.h"

#include "base/intern.h"
#include "base/interrupt.h"
#include "base/path.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Where standard output is a file, renaming over /dev/stdout would lose what that holds. */
static bool links_to_standard(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode) && outputs_is_standard(path);
}

void outputs_add(Job *job, Outputs *outputs, const char *path, Bytes bytes) {
    path = links_to_standard(path) ? "-" : path;
    *ARENA_PUSH(job->arena, outputs->files, outputs->count) = (OutputFile){path, bytes};
}

void outputs_add_text(Job *job, Outputs *outputs, const char *path, const char *text) {
    outputs_add(job, outputs, path, (Bytes){(const uint8_t *)text, strlen(text)});
}

bool outputs_is_standard(const char *path) {
    struct stat file;
    struct stat standard;
    if (!path) {
        return false;
    }
    return strcmp(path, "-") == 0 ||
           (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
            file.st_dev == standard.st_dev && file.st_ino == standard.st_ino);
}

void outputs_add_message(Job *job, Outputs *outputs, const char *text) {
    for (size_t i = 0; i < outputs->count; i++) {
        if (outputs_is_standard(outputs->files[i].path)) {
            return;
        }
    }
    outputs_add_text(job, outputs, "-", text);
}

const char *outputs_resolve(Arena *arena, const char *path) {
    char real[PATH_MAX];
    const char *missing = NULL;
    while (!realpath(path, real)) {
        const char *folder = path_folder(arena, path);
        const char *name = path_name(path);
        if (strcmp(folder, path) == 0) {
            return missing ? missing : path;
        }
        if (name[0] && strcmp(name, ".") != 0) {
            missing = missing ? path_join(arena, name, missing) : name;
        }
        path = folder;
    }
    return missing ? path_join(arena, real, missing) : arena_strdup(arena, real);
}

bool outputs_check_distinct(Job *job, const Outputs *outputs) {
    Interner places = {.arena = job->arena};
    for (size_t i = 0; i < outputs->count; i++) {
        const char *place = outputs_resolve(job->arena, outputs->files[i].path);
        bool is_new;
        intern(&places, place, strlen(place), &is_new);
        if (!is_new && strcmp(place, "/dev/null") != 0) {
            return job_fail(job, outputs->files[i].path,
                            "cannot write: two outputs have this path");
        }
    }
    return true;
}

static bool write_files(Job *job, void *context) {
    const Outputs *outputs = context;
    return files_write(job, outputs->files, outputs->count);
}

bool outputs_write(Job *job, const Outputs *outputs) {
    if (outputs->count > 1 && !outputs_check_distinct(job, outputs)) {
        return false;
    }
    Outputs copy = *outputs;
    interrupt_hold();
    bool is_written = job_run(job, write_files, &copy);
    interrupt_release();
    return is_written;
}
