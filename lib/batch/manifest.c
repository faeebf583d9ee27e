/* A manifest's keys are looked up in the table of options, and its values parsed as a command
 * line's are. docs/pipelines.md describes the file. */
#include "batch/batch.h"

#include "base/file.h"
#include "base/json_read.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/text.h"
#include "convert/output_kinds.h"

#include <string.h>

enum { MANIFEST_VERSION = 1 };

typedef struct {
    Job *job;
    const char *path;
    const char *folder; /* that its paths count from */
    Plan *plan;
} Manifest;

static const char *const top_keys[] = {"version", "output", "defaults", "assets", "comment", NULL};
static const char *const default_keys[] = {"comment", NULL};
static const char *const asset_keys[] = {"input", "output", "comment", NULL};

static bool fail_at(const Manifest *manifest, const cJSON *item, const char *cause) {
    /* Only the top level and the list of assets have items with no key. */
    const char *key = item->string ? item->string : "assets";
    return job_fail(manifest->job, manifest->path, "line %d: \"%.100s\": %s", json_line(item), key,
                    cause);
}

static int find_option(const char *key) {
    return option_find(key, IN_MANIFEST, EVERY_CAPABILITY);
}

/* Each key must be one of `own_keys` or, where options are taken, an option; and appear once. */
static bool check_keys(const Manifest *manifest, const cJSON *object, const char *const *own_keys,
                       bool takes_options) {
    Arena *arena = manifest->job->arena;
    for (const cJSON *member = object->child; member; member = member->next) {
        Suggestion suggestion = {.typed = member->string};
        bool is_option = find_option(member->string) != NONE;
        bool is_known = takes_options && is_option;
        for (const char *const *key = own_keys; *key; key++) {
            is_known |= strcmp(*key, member->string) == 0;
            suggestion_offer(&suggestion, *key);
        }
        if (is_known && json_member(object, member->string) != member) {
            return fail_at(manifest, member, "the key appears twice");
        }
        if (is_known) {
            continue;
        }
        if (is_option) {
            return fail_at(manifest, member, "options belong in \"defaults\" or in an asset");
        }
        if (takes_options &&
            strcmp(member->string, option_table[OPTION_EXTRACT_TEXTURES].name) == 0) {
            return fail_at(manifest, member,
                           "unknown key; \"texture-dir\" names folders to look for images in");
        }
        option_suggest(&suggestion, takes_options ? IN_MANIFEST : 0, EVERY_CAPABILITY);
        return fail_at(manifest, member,
                       suggestion.nearest ? arena_printf(arena, "unknown key; did you mean \"%s\"?",
                                                         suggestion.nearest)
                                          : "unknown key");
    }
    return true;
}

/* With forward slashes, and without repeated ones or "." components. */
static char *tidy_path(Arena *arena, const char *text) {
    Buffer path = {.arena = arena};
    buffer_printf(&path, "%s", text[0] == '/' || text[0] == '\\' ? "/" : "");
    for (const char *separator = ""; *text; text += *text != '\0') {
        int length = (int)strcspn(text, "/\\");
        if (length > 1 || (length == 1 && text[0] != '.')) {
            buffer_printf(&path, "%s%.*s", separator, length, text);
            separator = "/";
        }
        text += length;
    }
    return arena_strdup(arena, path.size ? buffer_text(&path) : ".");
}

static bool is_inside(const char *tidy) {
    const char *at = tidy;
    while ((at = strstr(at, "..")) != NULL) {
        if ((at == tidy || at[-1] == '/') && (at[2] == '/' || at[2] == '\0')) {
            return false;
        }
        at++;
    }
    return tidy[0] != '/';
}

static bool is_path(const cJSON *item) {
    return cJSON_IsString(item) && item->valuestring[0];
}

/* The item's text as a command line would have it, or NULL. */
static const char *value_text(const Manifest *manifest, const Option *option, const cJSON *item) {
    Arena *arena = manifest->job->arena;
    if (option->kind == VALUE_PATH || option->kind == VALUE_PATHS) {
        return is_path(item)
                   ? path_join(arena, manifest->folder, tidy_path(arena, item->valuestring))
                   : NULL;
    }
    return cJSON_IsNumber(item) ? arena_printf(arena, "%.15g", item->valuedouble)
                                : cJSON_GetStringValue(item);
}

/* Returns NULL, or what is wrong. */
static const char *set_value(const Manifest *manifest, OptionId id, const cJSON *value,
                             Settings *settings) {
    Arena *arena = manifest->job->arena;
    const Option *option = &option_table[id];
    bool is_list = option->kind == VALUE_PATHS || option->kind == VALUE_NAMES ||
                   option->kind == VALUE_RANGES || option->kind == VALUE_LODS ||
                   option->kind == VALUE_AMOUNTS || option->kind == VALUE_NUMBERS;
    bool has_items = is_list && cJSON_IsArray(value);
    Buffer joined = {.arena = arena};
    for (const cJSON *item = has_items ? value->child : value; item;
         item = has_items ? item->next : NULL) {
        const char *text = value_text(manifest, option, item);
        if (!text) {
            return arena_printf(arena, "expected %s, as in --%s %s",
                                is_list ? "a string or a list" : "a string or a number",
                                option->name, option->syntax);
        }
        if (option->kind == VALUE_PATHS) {
            settings_set(arena, settings, id, text);
        } else {
            buffer_printf(&joined, "%s%s", joined.data ? "," : "", text);
            buffer_text(&joined);
        }
    }
    return joined.data ? settings_set(arena, settings, id, buffer_text(&joined)) : NULL;
}

/* A key replaces what the defaults gave, and false or null removes it. */
static bool read_options(const Manifest *manifest, const cJSON *object, Settings *settings) {
    Arena *arena = manifest->job->arena;
    for (const cJSON *member = object->child; member; member = member->next) {
        int id = find_option(member->string);
        if (id == NONE) {
            continue;
        }
        settings->of[id] = (Value){0};
        const char *fault = NULL;
        if (cJSON_IsFalse(member) || cJSON_IsNull(member)) {
            continue;
        }
        if (option_table[id].kind != VALUE_NONE) {
            fault = set_value(manifest, (OptionId)id, member, settings);
        } else {
            fault = cJSON_IsTrue(member) ? settings_set(arena, settings, (OptionId)id, "")
                                         : "expected true or false";
        }
        if (!fault && id == OPTION_NAMES) {
            fault = extension_fault(arena, settings->of[id].text, OUTPUT_NAMES);
        }
        if (fault) {
            return fail_at(manifest, member, fault);
        }
    }
    OptionId first;
    OptionId second;
    return !settings_find_conflict(settings, &first, &second) ||
           fail_at(manifest, object,
                   arena_printf(arena, "\"%s\" and \"%s\" cannot be used together",
                                option_table[first].name, option_table[second].name));
}

/* A file that is no source will be refused for that, and not for its options. */
static bool suits_any(const Option *option, const FoundFiles *found) {
    for (size_t f = 0; f < found->count; f++) {
        const InputFormat *format = found->files[f].format;
        if (!format_can(format, IS_SOURCE) || format_can(format, option->needs)) {
            return true;
        }
    }
    return false;
}

/* A default may pass a file by, but an asset's own option must suit one of its files. */
static bool check_formats(const Manifest *manifest, const cJSON *asset, const FoundFiles *found) {
    for (const cJSON *member = asset->child; member; member = member->next) {
        int id = find_option(member->string);
        if (id != NONE && !cJSON_IsFalse(member) && !cJSON_IsNull(member) &&
            !suits_any(&option_table[id], found)) {
            return fail_at(manifest, member,
                           arena_printf(manifest->job->arena, "it does not apply to %s",
                                        found->files[0].path));
        }
    }
    return true;
}

static const char *output_name(const Manifest *manifest, const char *pattern, const char *output,
                               const FoundFile *file) {
    Arena *arena = manifest->job->arena;
    if (output && plan_is_file_name(output)) {
        return output;
    }
    const char *relative = file->below;
    if (output) {
        relative = path_join(arena, output, file->below);
    } else if (is_inside(pattern)) {
        relative = tidy_path(arena, file->path + strlen(path_join(arena, manifest->folder, "")));
    }
    return plan_output_name(arena, relative);
}

static bool add_inputs(const Manifest *manifest, const cJSON *asset, const cJSON *input,
                       const char *output, const Settings *settings) {
    Job *job = manifest->job;
    if (!is_path(input)) {
        return fail_at(manifest, input, "expected a path or a pattern");
    }
    const char *pattern = tidy_path(job->arena, input->valuestring);
    FoundFiles found = {0};
    if (!find_pattern(job, manifest->folder, pattern, &found)) {
        return false;
    }
    if (found.count == 0) {
        return fail_at(manifest, input, arena_printf(job->arena, "no model matches %s", pattern));
    }
    Trees trees = {{manifest->folder, found.folder}, found.folder ? 2 : 1};
    for (const FoundFile *file = found.files; file < found.files + found.count; file++) {
        const char *name = output_name(manifest, pattern, output, file);
        const char *fault =
            plan_add(job, manifest->plan,
                     (Task){file->path, name, settings, file->bytes, trees, file->gives_way});
        if (fault) {
            return fail_at(manifest, input, fault);
        }
    }
    return check_formats(manifest, asset, &found);
}

/* A default may well do nothing for some assets. */
static void warn_of_idle_options(const Manifest *manifest, const cJSON *asset,
                                 const Settings *settings) {
    for (const cJSON *member = asset->child; member; member = member->next) {
        int id = find_option(member->string);
        const char *idle =
            id != NONE ? settings_explain_idle(manifest->job->arena, settings, (OptionId)id) : NULL;
        if (idle) {
            job_warn(manifest->job, manifest->path, "line %d: %s", json_line(member), idle);
        }
    }
}

static bool read_asset(const Manifest *manifest, const cJSON *asset, const Settings *defaults) {
    Arena *arena = manifest->job->arena;
    if (!cJSON_IsObject(asset)) {
        return add_inputs(manifest, asset, asset, NULL, defaults);
    }
    Settings *settings = ARENA_COPY(arena, Settings, defaults, 1);
    if (!check_keys(manifest, asset, asset_keys, true) ||
        !read_options(manifest, asset, settings)) {
        return false;
    }
    const cJSON *input = json_member(asset, "input");
    const cJSON *output = json_member(asset, "output");
    if (!input) {
        return fail_at(manifest, asset, "this asset has no \"input\"");
    }
    const char *name = is_path(output) ? tidy_path(arena, output->valuestring) : NULL;
    if (output && !(name && is_inside(name))) {
        return fail_at(manifest, output, "expected a path that stays inside the output folder");
    }
    const char *fault = name ? extension_fault(arena, output->valuestring, OUTPUT_MBJ) : NULL;
    if (fault) {
        return fail_at(manifest, output, fault);
    }
    warn_of_idle_options(manifest, asset, settings);
    return add_inputs(manifest, asset, input, name, settings);
}

/* The version comes first, so that a later release's keys are not taken for mistakes. */
static bool read_header(const Manifest *manifest, const cJSON *root, Settings *defaults) {
    Arena *arena = manifest->job->arena;
    const cJSON *version = json_member(root, "version");
    const cJSON *output = json_member(root, "output");
    const cJSON *options = json_member(root, "defaults");
    if (version && json_get_number(root, "version") != MANIFEST_VERSION) {
        return fail_at(manifest, version,
                       json_get_number(root, "version") > MANIFEST_VERSION
                           ? "it is for a later release; this one reads version 1"
                           : "expected the number 1");
    }
    if (!check_keys(manifest, root, top_keys, false)) {
        return false;
    }
    if (output && !is_path(output)) {
        return fail_at(manifest, output, "expected the path of a folder");
    }
    if (output && !manifest->plan->folder) {
        manifest->plan->folder =
            path_join(arena, manifest->folder, tidy_path(arena, output->valuestring));
    }
    if (options && !cJSON_IsObject(options)) {
        return fail_at(manifest, options, "expected an object of options");
    }
    return !options || (check_keys(manifest, options, default_keys, true) &&
                        read_options(manifest, options, defaults));
}

bool plan_from_manifest(Job *job, const char *path, Plan *plan) {
    Manifest manifest = {job, path, path_folder(job->arena, path), plan};
    Settings *defaults = ARENA_NEW(job->arena, Settings, 1);
    Bytes bytes;
    if (!file_read(job, job->arena, path, LIMIT_TEXT_BYTES, &bytes)) {
        return false;
    }
    const cJSON *root =
        json_read(job, job->arena, path, text_decode(job->arena, bytes), JSON_WITH_PATHS);
    if (!root || (cJSON_IsObject(root) && !read_header(&manifest, root, defaults))) {
        return false;
    }
    const cJSON *assets = json_member(root, "assets");
    if (!cJSON_IsArray(assets)) {
        return fail_at(&manifest, assets ? assets : root,
                       "expected a list, as in {\"assets\": [\"models/*.md2\"]}");
    }
    for (const cJSON *asset = assets->child; asset; asset = asset->next) {
        if (!read_asset(&manifest, asset, defaults)) {
            return false;
        }
    }
    return true;
}
