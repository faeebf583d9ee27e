/* mbjtool convert and mbjtool build: two ways to make a plan. */
#include "cli/command.h"

#include "batch/batch.h"

#include <string.h>

static bool names_one_file(const char *output) {
    return (plan_is_file_name(output) && !find_is_folder(output)) || strcmp(output, "-") == 0;
}

bool run_convert(Job *job, Invocation *invocation) {
    const Settings *settings = &invocation->settings;
    Plan plan = {.names.arena = job->arena};
    bool is_one_file = invocation->operand_count == 1 && !find_is_folder(invocation->operands[0]);
    if (is_given(settings, OPTION_LIST)) {
        const char *output = settings->of[OPTION_OUTPUT].text;
        if (!is_one_file || (output && !names_one_file(output))) {
            return job_fail_usage(job, "--list takes one input file, and no output folder");
        }
        return run_converter(job, invocation);
    }
    if (!require_output(job, settings, "DIR", &plan.folder)) {
        return false;
    }
    if (names_one_file(plan.folder)) {
        return is_one_file
                   ? run_converter(job, invocation)
                   : job_fail_usage(job, "-o %s names one file, but several inputs need a folder",
                                    plan.folder);
    }
    if (is_given(settings, OPTION_NAMES) && !is_one_file) {
        return job_fail_usage(job,
                              "--names takes one input file; a manifest can give each its own");
    }
    return plan_from_paths(job, invocation->operands, invocation->operand_count, settings, &plan) &&
           batch_run(job, &plan, settings, &invocation->console);
}

bool run_build(Job *job, Invocation *invocation) {
    const Settings *settings = &invocation->settings;
    const char *path = invocation->operands[0];
    Plan plan = {.folder = settings->of[OPTION_OUTPUT].text, .names.arena = job->arena};
    if (plan.folder && strcmp(plan.folder, "-") == 0) {
        return job_fail_usage(job, "-o needs a folder: a build cannot go to standard output");
    }
    if (!plan_from_manifest(job, path, &plan)) {
        return false;
    }
    if (!plan.folder) {
        return job_fail_usage(job, "%s has no \"output\" folder; add that, or -o DIR", path);
    }
    return batch_run(job, &plan, settings, &invocation->console);
}
