/* Escapes paths as GCC does, and refuses those that would be read as anything but a path. */
#include "report/depfile.h"

#include <string.h>

/* Make reads these as the start of a recipe, an assignment or order-only prerequisites, and
 * "name(member)" as part of an archive. It has no escape for them that Ninja shares. */
static bool is_expressible(const char *name) {
    for (const char *letter = name; *letter; letter++) {
        if ((unsigned char)*letter < ' ' || strchr(";=|", *letter)) {
            return false;
        }
    }
    size_t length = strlen(name);
    return length > 0 && !strchr("\\)", name[length - 1]);
}

static void put_name(Buffer *out, const char *name, bool is_target) {
    size_t backslashes = 0;
    for (const char *letter = name; *letter; letter++) {
        if (strchr(" #:", *letter) || (is_target && *letter == '%')) {
            memset(buffer_grow(out, backslashes + 1), '\\', backslashes + 1);
        } else if (*letter == '$') {
            buffer_u8(out, '$');
        }
        backslashes = *letter == '\\' ? backslashes + 1 : 0;
        buffer_u8(out, (uint8_t)*letter);
    }
}

/* Ninja would keep the backslash that Make needs before a target's percent sign, and Make takes a
 * target such as .IGNORE for an order, and "a&:" for a group that needs a recipe. */
static bool may_have_empty_rule(const char *name) {
    bool is_special = name[0] == '.' && !strchr(name, '/');
    return !is_special && !strchr(name, '%') && name[strlen(name) - 1] != '&';
}

static bool check_name(Job *job, const char *path, const char *name) {
    return is_expressible(name) ||
           job_fail(job, path,
                    "a depfile cannot name \"%s\": rename it without ; = | or control "
                    "codes, and without \\ or ) at its end",
                    name);
}

bool depfile_write(Job *job, const char *path, const char *target, const JobInput *inputs,
                   size_t input_count, Buffer *out) {
    if (!check_name(job, path, target)) {
        return false;
    }
    put_name(out, target, true);
    buffer_printf(out, ":");
    Buffer empty_rules = {.arena = out->arena};
    for (size_t i = 0; i < input_count; i++) {
        const JobInput *input = &inputs[i];
        if (input->is_folder || input->is_passed_over) {
            continue;
        }
        if (!check_name(job, path, input->path)) {
            return false;
        }
        buffer_printf(out, " \\\n ");
        put_name(out, input->path, false);
        if (may_have_empty_rule(input->path)) {
            put_name(&empty_rules, input->path, true);
            buffer_printf(&empty_rules, ":\n");
        }
    }
    buffer_printf(out, "\n%s", buffer_text(&empty_rules));
    return true;
}

bool depfile_add_output(Job *job, Outputs *outputs, const char *path, const char *target) {
    Buffer rules = {.arena = job->arena};
    if (!depfile_write(job, path, target, job->inputs, job->input_count, &rules)) {
        return false;
    }
    outputs_add(job, outputs, path, buffer_bytes(&rules));
    return true;
}
