/* Checks what a command line calls its outputs, before any work is done. */
#include "cli/command.h"

#include "base/outputs.h"
#include "convert/output_kinds.h"

#include <string.h>
#include <sys/stat.h>

static bool is_operand(Arena *arena, const Invocation *invocation, const char *path) {
    const char *place = outputs_resolve(arena, path);
    for (size_t i = 0; i < invocation->operand_count; i++) {
        if (strcmp(place, outputs_resolve(arena, invocation->operands[i])) == 0) {
            return true;
        }
    }
    return false;
}

/* A refusal to replace a file counts as a failed write, and not as a wrong command line. */
static bool check_extension(Job *job, const Invocation *invocation, OptionId id, OutputKind kind) {
    const char *path = invocation->settings.of[id].text;
    const char *fault = path ? extension_fault(job->arena, path, kind) : NULL;
    if (!fault) {
        return true;
    }
    struct stat status;
    if (stat(path, &status) != 0) {
        return job_fail_usage(job, "--%s %s: %s", option_table[id].name, path, fault);
    }
    return S_ISDIR(status.st_mode) ||
           job_fail(job, path, "cannot write: %s",
                    is_operand(job->arena, invocation, path) ? "it is also an input" : fault);
}

static OutputKind kind_of_output(const Command *command) {
    switch (command->scope) {
    case IN_POSE:
        return OUTPUT_POSE;
    case IN_RENDER:
        return OUTPUT_PICTURE;
    case IN_BUILD:
        return OUTPUT_FOLDER;
    default:
        return OUTPUT_MBJ;
    }
}

/* An export's extension chooses its format, and is checked there. */
bool check_output_names(Job *job, const Invocation *invocation) {
    return (invocation->command->scope == IN_EXPORT ||
            check_extension(job, invocation, OPTION_OUTPUT, kind_of_output(invocation->command))) &&
           check_extension(job, invocation, OPTION_NAMES, OUTPUT_NAMES) &&
           check_extension(job, invocation, OPTION_REPORT, OUTPUT_REPORT) &&
           check_extension(job, invocation, OPTION_DEPFILE, OUTPUT_DEPFILE);
}

bool require_output(Job *job, const Settings *settings, const char *example, const char **path) {
    *path = settings->of[OPTION_OUTPUT].text;
    return *path || job_fail_usage(job, "no output was named; add -o %s", example);
}
