/* GNU-style command lines: options and operands in any order, "--name value", "--name=value",
 * "-o value", "-ovalue", and "--" before operands that start with a dash. Names cannot be
 * shortened, so a later option can never break a script. */
#include "cli/command.h"

#include <string.h>

typedef struct {
    Job *job;
    Invocation *invocation;
    char **next, **end;
} Parser;

/* --textures and --texture-dir are easily taken for each other. */
static const char *texture_folder_hint(const Command *command, const char *name) {
    if (strcmp(name, option_table[OPTION_EXTRACT_TEXTURES].name) == 0 &&
        option_applies(OPTION_TEXTURE_DIR, command->scope, command_capabilities(command))) {
        return "; to look for images in a folder, use --texture-dir";
    }
    if (strcmp(name, option_table[OPTION_TEXTURE_DIR].name) == 0 &&
        option_applies(OPTION_EXTRACT_TEXTURES, command->scope, command_capabilities(command))) {
        return "; a level holds its own images, and --textures writes them to a folder";
    }
    return "";
}

static bool fail_unknown_option(Job *job, const Command *command, const char *argument) {
    const char *name = argument + strspn(argument, "-");
    name = arena_strndup(job->arena, name, strcspn(name, "="));
    for (const Command *other = command_table; other < command_table + command_count; other++) {
        if (argument[1] == '-' &&
            option_find(name, other->scope, command_capabilities(other)) != NONE) {
            return job_fail_usage(
                job, "--%s is an option of %s, not of %s%s", name, command_title(job->arena, other),
                command_title(job->arena, command), texture_folder_hint(command, name));
        }
    }
    Suggestion suggestion = {.typed = name};
    option_suggest(&suggestion, command->scope, command_capabilities(command));
    if (suggestion.nearest) {
        return job_fail_usage(job, "unknown option %s; did you mean --%s?", argument,
                              suggestion.nearest);
    }
    return job_fail_usage(job, "unknown option %s", argument);
}

/* Sets `attached` to a value that is part of the argument. */
static int find_option(Job *job, const Command *command, const char *argument,
                       const char **attached) {
    if (argument[1] == '-') {
        size_t length = strcspn(argument, "=");
        *attached = argument[length] ? argument + length + 1 : NULL;
        const char *name = arena_strndup(job->arena, argument + 2, length - 2);
        return option_find(name, command->scope, command_capabilities(command));
    }
    *attached = argument[2] ? argument + 2 : NULL;
    /* "-output" and "-only-clips" lack a dash; they do not name a file after -o. */
    if (option_find(argument + 1, command->scope, command_capabilities(command)) != NONE) {
        return NONE;
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (option_table[id].letter == argument[1] &&
            option_applies(id, command->scope, command_capabilities(command))) {
            return (int)id;
        }
    }
    return NONE;
}

/* One dash may start a number or a name, but "-o -q" has lost its path. */
static bool is_value(const Option *option, const char *word) {
    bool takes_path = option->kind == VALUE_PATH || option->kind == VALUE_PATHS;
    return word[0] != '-' || word[1] == '\0' || (word[1] != '-' && !takes_path);
}

static bool take_option(Parser *parser, const char *argument) {
    Job *job = parser->job;
    const Command *command = parser->invocation->command;
    const char *text;
    int id = find_option(job, command, argument, &text);
    if (id == NONE) {
        return fail_unknown_option(job, command, argument);
    }
    const Option *option = &option_table[id];
    if (option->kind == VALUE_NONE) {
        if (text) {
            return job_fail_usage(job, "--%s takes no value", option->name);
        }
        text = "";
    } else if (!text) {
        if (parser->next == parser->end || !is_value(option, *parser->next)) {
            return job_fail_usage(
                job, "%s needs a value: %s", argument,
                option_wording((OptionId)id, command->scope, command_capabilities(command)).syntax);
        }
        text = *parser->next++;
    }
    const char *fault = settings_set(job->arena, &parser->invocation->settings, (OptionId)id, text);
    return !fault || job_fail_usage(job, "--%s: %s", option->name, fault);
}

static bool take_subcommand(Job *job, Invocation *invocation, const char *name) {
    const Command *command = command_find(invocation->command->program, name);
    if (command) {
        invocation->command = command;
        return true;
    }
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < command_count; i++) {
        if (command_table[i].subcommand) {
            suggestion_offer(&suggestion, command_table[i].subcommand);
        }
    }
    if (suggestion.nearest) {
        return job_fail_usage(job, "unknown command \"%s\"; did you mean %s?", name,
                              suggestion.nearest);
    }
    return job_fail_usage(job, "unknown command \"%s\"", name);
}

static bool check_complete(Job *job, const Invocation *invocation) {
    const Command *command = invocation->command;
    if (invocation->operand_count == 0) {
        return job_fail_usage(job, "usage: %s %s", command_title(job->arena, command),
                              command->usage);
    }
    if (invocation->operand_count > 1 && !(command->scope & (IN_CONVERT | IN_VERIFY))) {
        return job_fail_usage(job, "one input was expected, but \"%s\" follows \"%s\"",
                              invocation->operands[1], invocation->operands[0]);
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const char *idle = settings_explain_idle(job->arena, &invocation->settings, id);
        if (idle) {
            job_warn(job, invocation->operands[0], "%s", idle);
        }
    }
    OptionId first;
    OptionId second;
    return !settings_find_conflict(&invocation->settings, &first, &second) ||
           job_fail_usage(job, "--%s and --%s cannot be used together", option_table[first].name,
                          option_table[second].name);
}

bool arguments_parse(Job *job, int argc, char **argv, Invocation *invocation) {
    Parser parser = {job, invocation, argv + (argc > 0), argv + argc};
    bool takes_options = true;
    bool is_right = true;
    while (parser.next < parser.end && is_right) {
        const char *argument = *parser.next++;
        if (takes_options && strcmp(argument, "--") == 0) {
            takes_options = false;
        } else if (takes_options && argument[0] == '-' && argument[1]) {
            is_right = take_option(&parser, argument);
        } else if (!invocation->command->run && strcmp(argument, "help") == 0) {
            is_right = take_option(&parser, "--help");
        } else if (!invocation->command->run) {
            is_right = take_subcommand(job, invocation, argument);
        } else {
            *ARENA_PUSH(job->arena, invocation->operands, invocation->operand_count) = argument;
        }
    }
    const Settings *settings = &invocation->settings;
    return is_right && (is_given(settings, OPTION_HELP) || is_given(settings, OPTION_VERSION) ||
                        (check_complete(job, invocation) && check_output_names(job, invocation)));
}
