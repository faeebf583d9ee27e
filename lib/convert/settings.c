/* Rules that concern several options at once. */
#include "convert/options.h"

#include "convert/source.h"

PathList settings_input_paths(const Settings *settings, OptionId id) {
    const Option *option = &option_table[id];
    const Value *value = &settings->of[id];
    if (!value->text || !(option->commands & IN_MANIFEST)) {
        return (PathList){0};
    }
    if (option->kind == VALUE_PATHS) {
        return (PathList){value->items, value->item_count};
    }
    return (PathList){&value->text, option->kind == VALUE_PATH};
}

/* It is no error, since the flags that replace a budget may reduce nothing. */
const char *settings_explain_idle_fast(const Settings *settings) {
    bool reduces = is_given(settings, OPTION_LODS) || is_given(settings, OPTION_SIMPLIFY) ||
                   is_given(settings, OPTION_BUDGET);
    return is_given(settings, OPTION_FAST) && !reduces
               ? "--fast does nothing without --lods, --simplify or --budget"
               : NULL;
}

bool settings_find_conflict(const Settings *settings, OptionId *first, OptionId *second) {
    static const OptionId conflicts[][2] = {
        {OPTION_NO_TEXTURES, OPTION_EXTRACT_TEXTURES}, {OPTION_NO_SOUNDS, OPTION_EXTRACT_SOUNDS},
        {OPTION_ANIMATIONS_ONLY, OPTION_SIMPLIFY},     {OPTION_SHOW_SHEET, OPTION_SHOW_LODS},
        {OPTION_SHOW_SHEET, OPTION_SHOW_ROOM},         {OPTION_SHOW_LODS, OPTION_SHOW_ROOM},
    };
    for (size_t i = 0; i < COUNT_OF(conflicts); i++) {
        *first = conflicts[i][0];
        *second = conflicts[i][1];
        if (is_given(settings, *first) && is_given(settings, *second)) {
            return true;
        }
    }
    return false;
}

/* A file of no known format will be refused for that, and not for its options. */
static bool suits(OptionId id, SourceFormat format) {
    return format == FORMAT_UNKNOWN || option_table[id].formats & 1U << format;
}

bool settings_check_format(Job *job, const Settings *settings, const char *path,
                           SourceFormat format) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (is_given(settings, id) && !suits(id, format)) {
            return job_fail_usage(job, "--%s does not apply to %s, which is %s",
                                  option_table[id].name, path, format_table[format].description);
        }
    }
    return true;
}

void settings_keep_format(Settings *settings, SourceFormat format) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (!suits(id, format)) {
            settings->of[id] = (Value){0};
        }
    }
}

const char *settings_print_added(Arena *arena, const Settings *before, const Settings *after) {
    Buffer flags = {.arena = arena};
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const char *text = after->of[id].text;
        if (text && !is_given(before, id)) {
            buffer_printf(&flags, "%s--%s%s%s", flags.size ? " " : "", option_table[id].name,
                          text[0] ? " " : "", text);
        }
    }
    return buffer_text(&flags);
}
