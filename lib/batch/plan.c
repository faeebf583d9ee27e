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

static void pass_over(Job *job, const Task *loser, const Task *winner) {
    job_warn(job, loser->input, "passed over: %s becomes %s", winner->input, winner->name);
}

const char *plan_add(Job *job, Plan *plan, Task task) {
    Arena *arena = job->arena;
    plan->has_firm_task |= !task.gives_way;
    bool is_new;
    uint32_t number = intern(&plan->names, task.name, strlen(task.name), &is_new);
    Task *slot = is_new ? ARENA_PUSH(arena, plan->tasks, plan->task_count) : &plan->tasks[number];
    if (!is_new &&
        strcmp(outputs_resolve(arena, slot->input), outputs_resolve(arena, task.input)) != 0) {
        if (task.gives_way) {
            pass_over(job, &task, slot);
            return NULL;
        }
        if (!slot->gives_way) {
            return arena_printf(arena, "%s and %s would both become %s", slot->input, task.input,
                                task.name);
        }
        pass_over(job, slot, &task);
        *slot = task;
    }
    task.gives_way &= is_new || slot->gives_way;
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
            const char *fault = plan_add(
                job, plan, (Task){file->path, name, settings, file->bytes, trees, file->gives_way});
            if (fault) {
                return job_fail(job, NULL, "%s", fault);
            }
        }
    }
    return true;
}
