/* The programs and mbjtool's subcommands. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "convert/options.h"
#include "mbj.h"
#include "report/console.h"

typedef struct Invocation Invocation;

enum { MOST_EXAMPLES = 5 };

typedef struct {
    const char *program;
    const char *subcommand;                        /* or NULL */
    unsigned scope;                                /* one of the IN_ bits */
    bool (*run)(Job *job, Invocation *invocation); /* NULL for mbjtool itself */
    const char *usage;                             /* what follows its name */
    const char *summary;                           /* a short phrase */
    const char *description;
    struct {
        const char *arguments, *purpose;
    } examples[MOST_EXAMPLES];
} Command;

extern const Command command_table[];
extern const size_t command_count;

/* NULL if there is none. */
const Command *command_find(const char *program, const char *subcommand);

/* The format that a converter is made for; NULL for a command that takes any. */
const InputFormat *command_format(const Command *command);

/* Of the formats that it takes. */
unsigned command_capabilities(const Command *command);

/* Such as "mbjtool pose". */
const char *command_title(Arena *arena, const Command *command);

struct Invocation {
    const Command *command;
    Settings settings;
    const char **operands; /* at least one */
    size_t operand_count;
    Console console;
};

/* `invocation->command` starts as the program, and ends as its subcommand if it has those. */
bool arguments_parse(Job *job, int argc, char **argv, Invocation *invocation);

void help_write(Buffer *out, const Command *command);
void man_page_write(Buffer *out, const Command *program);

/* The value of -o. Without one it fails, and gives `example`. */
bool require_output(Job *job, const Settings *settings, const char *example, const char **path);

/* Refuses an output whose extension is that of another kind of file. */
bool check_output_names(Job *job, const Invocation *invocation);

/* Reads and opens an MBJ file. */
bool open_mbj(Job *job, const char *path, mbj_file *file);

bool run_converter(Job *job, Invocation *invocation);
bool run_info(Job *job, Invocation *invocation);
bool run_pose(Job *job, Invocation *invocation);
bool run_verify(Job *job, Invocation *invocation);
bool run_render(Job *job, Invocation *invocation);
bool run_export(Job *job, Invocation *invocation);
bool run_convert(Job *job, Invocation *invocation);
bool run_build(Job *job, Invocation *invocation);

#endif
