/* --help and the man pages: two layouts of the same tables. */
#include "cli/command.h"

#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 26 };

static const char exit_statuses[] =
    "Exit status 0 is success, with any warnings on standard error. 1 is a bad input or a failed "
    "write, and leaves the output as it was. 2 is a wrong command line.";

/* How one layout writes each element. */
typedef struct {
    void (*heading)(Buffer *out, const char *text);
    void (*item)(Buffer *out, const char *term, const char *text);
    void (*example)(Buffer *out, const char *line, const char *purpose);
} Layout;

static const char *option_term(Arena *arena, const Option *option, const char *syntax) {
    Buffer term = {.arena = arena};
    if (option->letter) {
        buffer_printf(&term, "-%c, ", option->letter);
    }
    buffer_printf(&term, "--%s", option->name);
    if (syntax) {
        buffer_printf(&term, " %s", syntax);
    }
    return buffer_text(&term);
}

static void put_options(Buffer *out, const Layout *layout, const Command *command) {
    const char *heading = NULL;
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Option *option = &option_table[id];
        heading = option->heading ? option->heading : heading;
        if (!option_applies(id, command->scope, command_capabilities(command))) {
            continue;
        }
        if (heading) {
            layout->heading(out, heading);
            heading = NULL;
        }
        OptionWording wording = option_wording(id, command->scope, command_capabilities(command));
        layout->item(out, option_term(out->arena, option, wording.syntax), wording.help);
    }
}

static void put_examples(Buffer *out, const Layout *layout, const Command *command) {
    layout->heading(out, "Examples");
    for (int i = 0; i < MOST_EXAMPLES && command->examples[i].arguments; i++) {
        const char *line = arena_printf(out->arena, "%s %s", command_title(out->arena, command),
                                        command->examples[i].arguments);
        layout->example(out, line, command->examples[i].purpose);
    }
}

static bool is_subcommand_of(const Command *command, const Command *program) {
    return command->subcommand && !program->subcommand &&
           strcmp(command->program, program->program) == 0;
}

/* ---- Plain text ---- */

/* Continues a line that has reached the column `indent`. */
static void put_wrapped(Buffer *out, const char *text, int indent) {
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            buffer_printf(out, "\n%*s", indent, "");
            column = indent;
        }
        buffer_printf(out, "%s%.*s", column > indent ? " " : "", length, text);
        column += length + (column > indent);
        text += length + (text[length] == ' ');
    }
    buffer_printf(out, "\n");
}

static void text_heading(Buffer *out, const char *text) {
    buffer_printf(out, "\n%s:\n", text);
}

static void text_item(Buffer *out, const char *term, const char *text) {
    int room = HELP_COLUMN - 2 - (int)strlen(term);
    buffer_printf(out, "  %s%s%*s", term, room < 2 ? "\n" : "", room < 2 ? HELP_COLUMN : room, "");
    put_wrapped(out, text, HELP_COLUMN);
}

static void text_example(Buffer *out, const char *line, const char *purpose) {
    buffer_printf(out, "  %s\n      %s\n", line, purpose);
}

void help_write(Buffer *out, const Command *command) {
    static const Layout layout = {text_heading, text_item, text_example};
    buffer_printf(out, "Usage: %s %s\n\n", command_title(out->arena, command), command->usage);
    put_wrapped(out, command->description, 0);
    if (!command->run) {
        text_heading(out, "Commands");
    }
    for (size_t i = 0; i < command_count; i++) {
        if (is_subcommand_of(&command_table[i], command)) {
            text_item(out, command_table[i].subcommand, command_table[i].summary);
        }
    }
    put_options(out, &layout, command);
    put_examples(out, &layout, command);
    buffer_printf(out, "\n");
    put_wrapped(out, exit_statuses, 0);
}

/* ---- Roff ---- */

static void put_roff(Buffer *out, const char *before, const char *text, const char *after) {
    buffer_printf(out, "%s\\&", before);
    for (; *text; text++) {
        if (*text == '-') {
            buffer_printf(out, "\\-");
        } else if (*text == '|') {
            buffer_printf(out, "|\\:"); /* a long list of choices may break here */
        } else {
            buffer_u8(out, (uint8_t)*text);
        }
    }
    buffer_printf(out, "%s\n", after);
}

static void roff_heading(Buffer *out, const char *text) {
    buffer_printf(out, ".SS %s\n", text);
}

static void roff_item(Buffer *out, const char *term, const char *text) {
    put_roff(out, ".TP\n\\fB", term, "\\fR");
    put_roff(out, "", text, "");
}

static void put_man_section(Buffer *out, const Command *command) {
    static const Layout layout = {roff_heading, roff_item, roff_item};
    put_roff(out, "\\fB", command_title(out->arena, command), "\\fR");
    put_roff(out, "", command->usage, "");
    put_roff(out, command->subcommand ? ".PP\n" : ".SH DESCRIPTION\n", command->description, "");
    put_options(out, &layout, command);
    put_examples(out, &layout, command);
}

void man_page_write(Buffer *out, const Command *program) {
    buffer_printf(out, ".TH %s 1 \"\" \"MBJ %s\" \"User Commands\"\n.nh\n.ad l\n", program->program,
                  MBJ_TOOLS_VERSION);
    buffer_printf(out, ".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n", program->program, program->summary);
    put_man_section(out, program);
    const char *separator = "";
    Buffer others = {.arena = out->arena};
    for (const Command *other = command_table; other < command_table + command_count; other++) {
        if (is_subcommand_of(other, program)) {
            buffer_printf(out, ".SH \"%s %s\"\n", other->program, other->subcommand);
            put_man_section(out, other);
        } else if (!other->subcommand && other != program) {
            buffer_printf(&others, "%s\\fB%s\\fR(1)", separator, other->program);
            separator = ",\n";
        }
    }
    put_roff(out, ".SH \"EXIT STATUS\"\n", exit_statuses, "");
    buffer_printf(out, ".SH \"SEE ALSO\"\n%s\n", buffer_text(&others));
}
