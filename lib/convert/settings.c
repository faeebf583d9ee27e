/* Rules that concern several options at once. */
#include "convert/options.h"

#include "convert/source.h"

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
