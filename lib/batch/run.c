/* Has the workers run a plan, and writes what describes the run. */
#include "batch/batch.h"

#include "base/outputs.h"
#include "base/path.h"
#include "batch/folders.h"
#include "batch/workers.h"
#include "report/depfile.h"
#include "report/page.h"
#include "report/report.h"

#include <string.h>

enum { MOST_FAILURES_NAMED = 5 };

static const char *page_text(Job *job, const TaskResult *results, size_t count) {
    PageEntry *entries = ARENA_NEW(job->arena, PageEntry, count);
    for (size_t i = 0; i < count; i++) {
        entries[i] = (PageEntry){results[i].report, results[i].picture};
    }
    Buffer page = {.arena = job->arena};
    page_write(&page, entries, count);
    return buffer_text(&page);
}

static const char *report_text(Job *job, const TaskResult *results, size_t count,
                               const size_t *state_counts) {
    Json report = json_create(job->arena);
    json_add_number(report, "converted", (double)state_counts[TASK_CONVERTED]);
    json_add_number(report, "unchanged", (double)state_counts[TASK_CURRENT]);
    json_add_number(report, "failed", (double)state_counts[TASK_FAILED]);
    json_add_number(report, "skipped", (double)state_counts[TASK_SKIPPED]);
    Json assets = json_add_array(report, "assets");
    for (size_t i = 0; i < count; i++) {
        json_add_copy(assets, NULL, results[i].report);
    }
    return json_print(job->arena, report.node, true);
}

/* A failed task depends on a file that never exists: without that, Make would take the new report
 * for a success and not run again. */
static JobInput absent_input(Job *job, const Plan *plan) {
    return (JobInput){.path = path_join(job->arena, plan->folder, RECORD_FOLDER "/try-again")};
}

/* The job's own inputs, and those of a task that are not among them. */
static JobInput *inputs_of_task(Job *job, const Plan *plan, const TaskResult *result,
                                size_t *count) {
    JobInput *inputs = ARENA_NEW(job->arena, JobInput, job->input_count + result->input_count + 1);
    for (*count = 0; *count < job->input_count; ++*count) {
        inputs[*count] = job->inputs[*count];
    }
    for (size_t i = 0; i < result->input_count; i++) {
        if (!job_has_input(job, result->inputs[i].path)) {
            inputs[(*count)++] = result->inputs[i];
        }
    }
    if (result->state == TASK_FAILED) {
        inputs[(*count)++] = absent_input(job, plan);
    }
    return inputs;
}

static bool add_output_rules(Job *job, Outputs *outputs, const char *path, const Plan *plan,
                             const TaskResult *results) {
    Buffer rules = {.arena = job->arena};
    for (size_t i = 0; i < plan->task_count; i++) {
        size_t count;
        const JobInput *inputs = inputs_of_task(job, plan, &results[i], &count);
        const char *target = path_join(job->arena, plan->folder, plan->tasks[i].name);
        if (!depfile_write(job, path, target, inputs, count, &rules)) {
            return false;
        }
    }
    outputs_add(job, outputs, path, buffer_bytes(&rules));
    return true;
}

static void adopt_inputs(Job *job, const Plan *plan, const TaskResult *results) {
    for (const TaskResult *result = results; result < results + plan->task_count; result++) {
        for (size_t i = 0; i < result->input_count; i++) {
            job_add_input(job, result->inputs[i]);
        }
        if (result->state == TASK_FAILED) {
            job_add_input(job, absent_input(job, plan));
        }
    }
}

static const char *summary_text(Job *job, const TaskResult *results, size_t count,
                                const size_t *state_counts) {
    double before = 0;
    double after = 0;
    for (size_t i = 0; i < count; i++) {
        before += json_get_number(results[i].report, "source_total_bytes");
        after += json_get_number(results[i].report, "bytes");
    }
    return arena_printf(job->arena, "%zu converted, %zu unchanged, %zu failed: %s -> %s\n",
                        state_counts[TASK_CONVERTED], state_counts[TASK_CURRENT],
                        state_counts[TASK_FAILED], report_bytes(job->arena, before),
                        report_bytes(job->arena, after));
}

static bool write_outputs(Job *job, const Plan *plan, const Settings *settings,
                          const TaskResult *results, const size_t *state_counts) {
    const char *report = settings->of[OPTION_REPORT].text;
    const char *depfile = settings->of[OPTION_DEPFILE].text;
    size_t count = plan->task_count;
    Outputs outputs = {0};
    if (report) {
        outputs_add_text(job, &outputs, report,
                         page_is_wanted(report) ? page_text(job, results, count)
                                                : report_text(job, results, count, state_counts));
    } else if (depfile && !add_output_rules(job, &outputs, depfile, plan, results)) {
        return false;
    }
    /* From here on, no output can replace a file that any task has read. */
    adopt_inputs(job, plan, results);
    /* Every run writes the report, so a build system can take it for the run's one output. */
    if (report && depfile && !depfile_add_output(job, &outputs, depfile, report)) {
        return false;
    }
    if (!is_given(settings, OPTION_QUIET)) {
        outputs_add_message(job, &outputs, summary_text(job, results, count, state_counts));
    }
    return outputs_write(job, &outputs);
}

static bool fail_for_tasks(Job *job, const Plan *plan, const TaskResult *results,
                           size_t failure_count) {
    Buffer names = {.arena = job->arena};
    for (size_t i = 0, named = 0; i < plan->task_count && named < MOST_FAILURES_NAMED; i++) {
        if (results[i].state == TASK_FAILED) {
            buffer_printf(&names, "%s%s", named++ ? ", " : "", plan->tasks[i].input);
        }
    }
    return job_fail(job, NULL, "%zu of %zu failed: %s%s", failure_count, plan->task_count,
                    buffer_text(&names), failure_count > MOST_FAILURES_NAMED ? ", ..." : "");
}

bool batch_run(Job *job, const Plan *plan, const Settings *settings, Console *console) {
    /* A report on standard output must have it to itself. */
    Settings own = *settings;
    if (outputs_is_standard(settings->of[OPTION_REPORT].text) ||
        outputs_is_standard(settings->of[OPTION_NAMES].text) ||
        outputs_is_standard(settings->of[OPTION_DEPFILE].text)) {
        settings_set(job->arena, &own, OPTION_QUIET, "");
    }
    TaskResult *results;
    if (!plan_check(job, plan, &own) || !folder_create(job, plan->folder) ||
        !workers_run(job, plan, &own, console, &results)) {
        return false;
    }
    size_t state_counts[TASK_STATE_COUNT] = {0};
    for (size_t i = 0; i < plan->task_count; i++) {
        state_counts[results[i].state]++;
    }
    return write_outputs(job, plan, &own, results, state_counts) &&
           (state_counts[TASK_FAILED] == 0 ||
            fail_for_tasks(job, plan, results, state_counts[TASK_FAILED]));
}
