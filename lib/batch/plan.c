/* Gives each input its output, and finds collisions while doing so. */
#include "batch/batch.h"

#include "base/outputs.h"
#include "base/path.h"

#include <string.h>

bool plan_is_file_name(const char *path) {
    return path_has_extension(path, ".mbj") || path_has_extension(path, ".h");
}

const char *plan_output_name(Arena *arena, const char *relative) {
    return arena_printf(arena, "%.*s.mbj", (int)(path_extension(relative) - relative), relative);
}

const char *plan_add(Arena *arena, Plan *plan, Task task) {
    bool is_new;
    uint32_t number = intern(&plan->names, task.name, strlen(task.name), &is_new);
    Task *slot = is_new ? ARENA_PUSH(arena, plan->tasks, plan->task_count) : &plan->tasks[number];
    if (!is_new &&
        strcmp(outputs_resolve(arena, slot->input), outputs_resolve(arena, task.input)) != 0) {
        return arena_printf(arena, "%s and %s would both become %s", slot->input, task.input,
                            task.name);
    }
    if (slot->trees.count > task.trees.count) {
        task.trees = slot->trees; /* naming a file again does not take it out of its folder */
    }
    *slot = task;
    return NULL;
}

bool plan_from_paths(Job *job, const char *const *paths, size_t count, const Settings *settings,
                     Plan *plan) {
    for (size_t i = 0; i < count; i++) {
        FoundFiles found = {0};
        if (!find_path(job, paths[i], &found)) {
            return false;
        }
        if (found.count == 0) {
            job_warn(job, paths[i], "the folder holds no models");
            continue;
        }
        Trees trees = {{found.folder}, found.folder != NULL};
        for (const FoundFile *file = found.files; file < found.files + found.count; file++) {
            const char *name = plan_output_name(job->arena, file->below);
            const char *fault =
                plan_add(job->arena, plan, (Task){file->path, name, settings, file->bytes, trees});
            if (fault) {
                return job_fail(job, NULL, "%s", fault);
            }
        }
    }
    return true;
}
