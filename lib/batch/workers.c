/* Threads take tasks from one queue, largest first, so that none is left alone with a long one.
 * Each task has a job of its own, and only its small result is kept. Results are printed in the
 * queue's order, as soon as all before them are in. */
#include "batch/workers.h"

#include "base/path.h"
#include "base/text.h"
#include "batch/cores.h"
#include "batch/folders.h"
#include "batch/task.h"
#include "report/page.h"
#include "report/report.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STACK_BYTES = 8 << 20 }; /* what a main thread usually has; some systems give others less */

typedef struct {
    const Task *task;
    bool is_done;
    const char *line; /* for standard output, or NULL */
    const char **warnings;
    size_t warning_count;
} Slot;

typedef struct {
    const Plan *plan;
    TaskRun pattern; /* what every task's run starts as */
    Console *console;
    bool prints_lines;
    TaskResult *results;
    Slot *queue;

    pthread_mutex_t lock; /* guards the rest, each slot's `is_done`, and the console */
    size_t taken_count, done_count, printed_count;
    size_t progress;   /* summed over the tasks */
    int print_failure; /* an errno */
} Pool;

typedef struct {
    Pool *pool;
    pthread_t thread;
    Job keeper; /* holds the results */
    Json reports;

    Job *job; /* of the task at hand */
    TaskRun run;
    Slot *slot;
    size_t progress;
} Worker;

static TaskResult *result_of(const Pool *pool, const Slot *slot) {
    return &pool->results[slot->task - pool->plan->tasks];
}

static void keep_report(Worker *worker, TaskResult *result) {
    static const char *const statuses[] = {[TASK_FAILED] = "failed",
                                           [TASK_CONVERTED] = "converted",
                                           [TASK_CURRENT] = "unchanged",
                                           [TASK_SKIPPED] = "skipped"};
    Arena *arena = worker->keeper.arena;
    const Task *task = worker->run.task;
    if (!worker->reports.node) {
        worker->reports = json_add_array(json_create(arena), "reports");
    }
    Json report = json_add_object(worker->reports, NULL);
    report_add_paths(report, task->input, path_join(arena, worker->run.folder, task->name));
    json_add_text(report, "status", statuses[result->state]);
    if (result->state == TASK_FAILED || result->state == TASK_SKIPPED) {
        report_add_failure(report, worker->job);
    } else {
        json_add_members(report, worker->run.report);
    }
    result->report = report.node;
}

static void keep_messages(Worker *worker, const TaskResult *result) {
    Arena *arena = worker->keeper.arena;
    Slot *slot = worker->slot;
    for (size_t i = 0; i < worker->job->warning_count; i++) {
        const char *warning = arena_strdup(arena, worker->job->warnings[i]);
        *ARENA_PUSH(arena, slot->warnings, slot->warning_count) = warning;
    }
    if (worker->pool->prints_lines) {
        slot->line = report_headline(arena, result->report);
    }
}

static bool keep_result(Job *keeper, void *context) {
    Worker *worker = context;
    const Job *job = worker->job;
    TaskResult result = {.state = worker->run.was_current ? TASK_CURRENT : TASK_CONVERTED};
    if (job->error.code != ERROR_NONE) {
        bool gives_way = worker->run.task->gives_way && worker->pool->plan->has_firm_task;
        result.state = gives_way ? TASK_SKIPPED : TASK_FAILED;
    }
    keep_report(worker, &result);
    if (result.state == TASK_CONVERTED) {
        keep_messages(worker, &result);
    } else if (result.state == TASK_SKIPPED) {
        *ARENA_PUSH(keeper->arena, worker->slot->warnings, worker->slot->warning_count) =
            arena_printf(keeper->arena, "%s; it is passed over", job->error.text);
    }
    Bytes picture = worker->run.picture;
    result.picture =
        (Bytes){arena_copy(keeper->arena, picture.data, picture.size, 1), picture.size};
    JobInput *inputs = ARENA_COPY(keeper->arena, JobInput, job->inputs, job->input_count);
    for (size_t i = 0; i < job->input_count; i++) {
        inputs[i].path = arena_strdup(keeper->arena, inputs[i].path);
    }
    result.inputs = inputs;
    result.input_count = job->input_count;
    *result_of(worker->pool, worker->slot) = result;
    return true;
}

static void print_slot(Pool *pool, const Slot *slot) {
    const cJSON *report = result_of(pool, slot)->report;
    for (size_t i = 0; i < slot->warning_count; i++) {
        console_warning(pool->console, slot->warnings[i]);
    }
    if (result_of(pool, slot)->state == TASK_FAILED) {
        console_error(pool->console, json_get_text(report, "failure"));
    }
    if (slot->line && (puts(slot->line) == EOF || fflush(stdout) == EOF)) {
        pool->print_failure = errno;
    }
}

/* Call with the lock held. */
static void draw_bar(Worker *worker, size_t progress) {
    Pool *pool = worker->pool;
    size_t total = pool->plan->task_count;
    pool->progress += progress - worker->progress;
    worker->progress = progress;
    char stage[CONSOLE_LINE_BYTES];
    snprintf(stage, sizeof stage, "%zu of %zu", pool->done_count, total);
    console_progress(pool->console, stage, pool->progress, total * PROGRESS_PARTS);
}

static void note_progress(void *context, const char *stage, size_t done, size_t total) {
    Worker *worker = context;
    (void)stage;
    (void)total;
    if (done > worker->progress) {
        pthread_mutex_lock(&worker->pool->lock);
        draw_bar(worker, done);
        pthread_mutex_unlock(&worker->pool->lock);
    }
}

/* Hands in the worker's slot, if it has one, and gives it the next. */
static bool exchange_slot(Worker *worker) {
    Pool *pool = worker->pool;
    size_t total = pool->plan->task_count;
    pthread_mutex_lock(&pool->lock);
    if (worker->slot) {
        worker->slot->is_done = true;
        pool->done_count++;
    }
    while (pool->printed_count < total && pool->queue[pool->printed_count].is_done) {
        print_slot(pool, &pool->queue[pool->printed_count++]);
    }
    draw_bar(worker, worker->slot ? PROGRESS_PARTS : 0);
    worker->progress = 0;
    worker->slot = pool->taken_count < total ? &pool->queue[pool->taken_count++] : NULL;
    pthread_mutex_unlock(&pool->lock);
    return worker->slot != NULL;
}

static void *work(void *context) {
    Worker *worker = context;
    while (exchange_slot(worker)) {
        Job job;
        job_init(&job);
        job.on_progress = note_progress;
        job.progress_context = worker;
        worker->job = &job;
        worker->run = worker->pool->pattern;
        worker->run.task = worker->slot->task;
        job_run(&job, task_run, &worker->run);
        job_run(&worker->keeper, keep_result, worker);
        worker->job = NULL;
        job_free(&job);
    }
    return NULL;
}

static int compare_slots(const void *a, const void *b) {
    const Task *first = ((const Slot *)a)->task;
    const Task *second = ((const Slot *)b)->task;
    if (first->source_bytes != second->source_bytes) {
        return first->source_bytes > second->source_bytes ? -1 : 1;
    }
    return strcmp(first->name, second->name);
}

static size_t thread_count(const Settings *settings, size_t task_count) {
    double wanted = is_given(settings, OPTION_JOBS) ? settings->of[OPTION_JOBS].number
                                                    : usable_cores(CGROUP_FOLDER);
    return (size_t)fmax(1, fmin(wanted, (double)task_count));
}

/* The calling thread is the first worker, and makes up for any that cannot be started. */
static void run_threads(Worker *workers, size_t count) {
    size_t started = 1;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        while (started < count && pthread_create(&workers[started].thread, &attributes, work,
                                                 &workers[started]) == 0) {
            started++;
        }
        pthread_attr_destroy(&attributes);
    }
    work(&workers[0]);
    for (size_t i = 1; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
    }
}

static void release_keeper(void *keeper) {
    job_free(keeper);
}

bool workers_run(Job *job, const Plan *plan, const Settings *settings, Console *console,
                 TaskResult **results) {
    const char *report = settings->of[OPTION_REPORT].text;
    Pool pool = {
        .plan = plan,
        .pattern = {.folder = plan->folder,
                    .folders = folders_create(job->arena),
                    .is_forced = is_given(settings, OPTION_FORCE),
                    .picture_side =
                        page_is_wanted(report) ? page_picture_side(plan->task_count) : 0},
        .console = console,
        .prints_lines = !console->has_bar && !is_given(settings, OPTION_QUIET),
        .results = ARENA_NEW(job->arena, TaskResult, plan->task_count),
        .queue = ARENA_NEW(job->arena, Slot, plan->task_count),
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    for (size_t i = 0; i < plan->task_count; i++) {
        pool.queue[i].task = &plan->tasks[i];
    }
    qsort(pool.queue, plan->task_count, sizeof *pool.queue, compare_slots);
    size_t count = thread_count(settings, plan->task_count);
    Worker *workers = ARENA_NEW(job->arena, Worker, count);
    for (size_t i = 0; i < count; i++) {
        workers[i].pool = &pool;
        job_init(&workers[i].keeper);
        arena_adopt(job->arena, &workers[i].keeper, release_keeper);
    }
    run_threads(workers, count);
    console_clear_bar(console);
    for (size_t i = 0; i < count; i++) {
        if (workers[i].keeper.error.code != ERROR_NONE) {
            arena_exhausted(job->arena);
        }
    }
    *results = pool.results;
    return pool.print_failure == 0 || job_fail(job, "standard output", "cannot write: %s",
                                               job_system_error(job, pool.print_failure));
}
