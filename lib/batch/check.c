/* A task's job knows only its own files. What concerns two tasks is checked here, with links
 * resolved and before any work, so that the result cannot depend on which of them runs first. */
#include "batch/batch.h"

#include "base/outputs.h"
#include "base/path.h"

#include <string.h>

static Outputs list_outputs(Job *job, const Plan *plan, const Settings *settings) {
    static const OptionId others[] = {OPTION_REPORT, OPTION_DEPFILE};
    Outputs outputs = {0};
    for (size_t i = 0; i < plan->task_count; i++) {
        const Task *task = &plan->tasks[i];
        outputs_add(job, &outputs, path_join(job->arena, plan->folder, task->name), (Bytes){0});
        if (is_given(task->settings, OPTION_NAMES)) {
            outputs_add(job, &outputs, task->settings->of[OPTION_NAMES].text, (Bytes){0});
        }
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (is_given(settings, others[i])) {
            outputs_add(job, &outputs, settings->of[others[i]].text, (Bytes){0});
        }
    }
    return outputs;
}

static void add_path(Interner *paths, const char *path) {
    intern(paths, path, strlen(path) + 1, NULL);
}

/* The inputs that are known before any is read: all but those that a search finds. */
static Interner list_named_inputs(Job *job, const Plan *plan) {
    Interner paths = {.arena = job->arena};
    for (size_t i = 0; i < job->input_count; i++) {
        add_path(&paths, job->inputs[i].path);
    }
    for (size_t t = 0; t < plan->task_count; t++) {
        const Task *task = &plan->tasks[t];
        add_path(&paths, task->input);
        for (OptionId id = 0; id < OPTION_COUNT; id++) {
            PathList list = settings_input_paths(task->settings, id);
            for (uint32_t i = 0; i < list.count; i++) {
                add_path(&paths, list.paths[i]);
            }
        }
    }
    return paths;
}

static bool check_inputs_survive(Job *job, const Plan *plan, const Outputs *outputs) {
    Interner named = list_named_inputs(job, plan);
    Interner places = {.arena = job->arena};
    for (uint32_t i = 0; i < named.count; i++) {
        add_path(&places, outputs_resolve(job->arena, (const char *)named.entries[i].key.data));
    }
    for (size_t i = 0; i < outputs->count; i++) {
        const char *place = outputs_resolve(job->arena, outputs->files[i].path);
        if (intern_find(&places, place, strlen(place) + 1)) {
            return job_fail(job, outputs->files[i].path, "cannot write: it is also an input");
        }
    }
    return true;
}

static bool check_no_output_is_a_folder(Job *job, const Plan *plan) {
    for (size_t t = 0; t < plan->task_count; t++) {
        const Task *task = &plan->tasks[t];
        for (const char *slash = strchr(task->name, '/'); slash; slash = strchr(slash + 1, '/')) {
            if (intern_find(&plan->names, task->name, (size_t)(slash - task->name))) {
                return job_fail(job, path_join(job->arena, plan->folder, task->name),
                                "cannot write: its folder is also an output file");
            }
        }
    }
    return true;
}

bool plan_check(Job *job, const Plan *plan, const Settings *settings) {
    Outputs outputs = list_outputs(job, plan, settings);
    return outputs_check_distinct(job, &outputs) && check_inputs_survive(job, plan, &outputs) &&
           check_no_output_is_a_folder(job, plan);
}
