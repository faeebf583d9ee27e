/* Many conversions: a plan made from paths or a manifest, and a run that brings it up to date. */
#ifndef BATCH_BATCH_H
#define BATCH_BATCH_H

#include "base/intern.h"
#include "batch/find.h"
#include "convert/options.h"
#include "report/console.h"

/* The folders that the user named on the way to an input. Its textures may be anywhere in them. */
typedef struct {
    const char *folders[2]; /* the manifest's and the input's */
    size_t count;
} Trees;

typedef struct {
    const char *input;
    const char *name; /* of the output, within the plan's folder */
    const Settings *settings;
    uint64_t source_bytes;
    Trees trees;
    bool gives_way; /* as its FoundFile does */
} Task;

/* Start with `Plan plan = {.names.arena = job->arena}`. */
typedef struct {
    const char *folder;
    Task *tasks;
    size_t task_count;
    Interner names;     /* numbered as the tasks are */
    bool has_firm_task; /* one that does not give way */
} Plan;

/* Whether a path names an MBJ file or a C header, and not a folder. */
bool plan_is_file_name(const char *path);

/* The name of the output for a source at a relative path. */
const char *plan_output_name(Arena *arena, const char *relative);

/* Adds a task, or replaces one with the same input and output. Returns NULL; or, if another input
 * has that output, what is wrong. A task that gives way is dropped with a warning instead. */
const char *plan_add(Job *job, Plan *plan, Task task);

/* Files and folders, each converted with the same settings. */
bool plan_from_paths(Job *job, const char *const *paths, size_t count, const Settings *settings,
                     Plan *plan);

/* Sets the plan's folder too, unless it has one. */
bool plan_from_manifest(Job *job, const char *path, Plan *plan);

/* Refuses a plan whose outputs, report or depfile would replace one another or an input. */
bool plan_check(Job *job, const Plan *plan, const Settings *settings);

/* `settings` are the run's own: jobs, force, quiet, report and depfile. The files that the job has
 * read so far count as inputs of every task. It fails if any task does, after doing the rest. */
bool batch_run(Job *job, const Plan *plan, const Settings *settings, Console *console);

#endif
