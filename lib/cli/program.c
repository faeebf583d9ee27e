/* Parses a command line, runs the command in a job, and turns the job's end into an exit status. */
#include "cli/program.h"

#include "base/interrupt.h"
#include "base/outputs.h"
#include "base/path.h"
#include "cli/command.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum { STATUS_SUCCESS, STATUS_FAILURE, STATUS_USAGE };

typedef struct {
    int argc;
    char **argv;
    Invocation invocation;
} Launch;

static bool parse_and_run(Job *job, void *context) {
    Launch *launch = context;
    Invocation *invocation = &launch->invocation;
    const Settings *settings = &invocation->settings;
    if (!arguments_parse(job, launch->argc, launch->argv, invocation)) {
        return false;
    }
    Buffer text = {.arena = job->arena};
    if (is_given(settings, OPTION_HELP)) {
        help_write(&text, invocation->command);
        return file_write(job, "-", buffer_bytes(&text));
    }
    if (is_given(settings, OPTION_VERSION)) {
        buffer_printf(&text, "%s %s (MBJ format %d)\n", invocation->command->program,
                      MBJ_TOOLS_VERSION, MBJ_FORMAT_VERSION);
        return file_write(job, "-", buffer_bytes(&text));
    }
    if (!is_given(settings, OPTION_QUIET)) {
        console_enable_bar(&invocation->console);
        job->on_progress = console_progress;
        job->progress_context = &invocation->console;
    }
    job->subject = invocation->operands[0];
    return invocation->command->run(job, invocation);
}

/* A failure is told in one line, without the warnings that led up to it. */
static int finish(Job *job, Console *console, bool succeeded) {
    console_clear_bar(console);
    for (size_t i = 0; i < job->warning_count && succeeded; i++) {
        console_warning(console, job->warnings[i]);
    }
    int status = STATUS_SUCCESS;
    if (!succeeded) {
        console_error(console, job->error.text);
        status = job->error.code == ERROR_USAGE ? STATUS_USAGE : STATUS_FAILURE;
    }
    job_free(job);
    return status;
}

/* An output that took the number of a closed stream would receive other threads' messages. Each
 * gets a descriptor that cannot be written to, so printing still fails. */
static void reserve_standard_streams(void) {
    int descriptor;
    do {
        descriptor = open("/dev/null", O_RDONLY);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    if (descriptor >= 0) {
        close(descriptor);
    }
}

int program_main(const char *program, int argc, char **argv) {
    reserve_standard_streams();
    interrupt_prepare();
    Launch launch = {
        argc, argv, {.command = command_find(program, NULL), .console.program = program}};
    Job job;
    job_init(&job);
    int status = finish(&job, &launch.invocation.console, job_run(&job, parse_and_run, &launch));
    if (status == STATUS_USAGE) {
        const char *subcommand = launch.invocation.command->subcommand;
        fprintf(stderr, "See \"%s%s%s --help\".\n", program, subcommand ? " " : "",
                subcommand ? subcommand : "");
    }
    return status;
}

static bool write_man_pages(Job *job, void *context) {
    const char *folder = *(const char **)context;
    Outputs outputs = {0};
    for (const Command *command = command_table; command < command_table + command_count;
         command++) {
        if (!command->subcommand) {
            Buffer page = {.arena = job->arena};
            man_page_write(&page, command);
            const char *name = arena_printf(job->arena, "%s.1", command->program);
            outputs_add(job, &outputs, path_join(job->arena, folder, name), buffer_bytes(&page));
        }
    }
    return folder_create(job, folder) && outputs_write(job, &outputs);
}

int program_write_man_pages(const char *folder) {
    Console console = {.program = "make-man-pages"};
    Job job;
    job_init(&job);
    return finish(&job, &console, job_run(&job, write_man_pages, &folder));
}
