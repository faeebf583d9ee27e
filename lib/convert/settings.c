/* Rules that concern several options at once. */
#include "convert/options.h"

#include "convert/stages.h"

PathList settings_input_paths(const Settings *settings, OptionId id) {
    const Option *option = &option_table[id];
    const Value *value = &settings->of[id];
    if (!value->text || !(option->commands & IN_MANIFEST) || id == OPTION_NAMES) {
        return (PathList){0};
    }
    if (option->kind == VALUE_PATHS) {
        return (PathList){value->items, value->item_count};
    }
    return (PathList){&value->text, option->kind == VALUE_PATH};
}

static bool is_about_images(OptionId id) {
    return id == OPTION_SKIN || id == OPTION_TEXTURE_FORMAT || id == OPTION_MAX_TEXTURE ||
           id == OPTION_MAX_TEXELS || id == OPTION_MIPMAPS || id == OPTION_TEXTURE_PSNR;
}

static const char *idle_circumstance(const Settings *settings, OptionId id) {
    bool reduces = is_given(settings, OPTION_LODS) || is_given(settings, OPTION_SIMPLIFY) ||
                   is_given(settings, OPTION_BUDGET);
    if (id == OPTION_FAST && !reduces) {
        return "without --lods, --simplify or --budget";
    }
    if (is_about_images(id) && is_given(settings, OPTION_NO_TEXTURES)) {
        return "with --no-textures";
    }
    if ((is_about_images(id) || id == OPTION_LODS) && is_given(settings, OPTION_ANIMATIONS_ONLY)) {
        return "with --animations-only";
    }
    if (id == OPTION_SOUND_FORMAT && is_given(settings, OPTION_NO_SOUNDS)) {
        return "with --no-sounds";
    }
    if (id == OPTION_TEXTURE_PSNR && !is_given(settings, OPTION_COMPACT)) {
        return "without --compact";
    }
    if (id == OPTION_TEXTURE_PSNR && is_given(settings, OPTION_TEXTURE_FORMAT)) {
        return "with --texture-format";
    }
    if (id == OPTION_MIPMAPS && stage_texture_options(settings).format == TEXTURE_FORMAT_PNG) {
        return "with --texture-format png";
    }
    return id == OPTION_FRAME && is_given(settings, OPTION_SHOW_SHEET) ? "with --sheet" : NULL;
}

/* It is no error, since scripts share their flags among many files. */
const char *settings_explain_idle(Arena *arena, const Settings *settings, OptionId id) {
    const char *circumstance = is_given(settings, id) ? idle_circumstance(settings, id) : NULL;
    return circumstance
               ? arena_printf(arena, "--%s does nothing %s", option_table[id].name, circumstance)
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
static bool suits(OptionId id, const InputFormat *format) {
    return !format || format_can(format, option_table[id].needs);
}

bool settings_check_format(Job *job, const Settings *settings, const char *path,
                           const InputFormat *format) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (is_given(settings, id) && !suits(id, format)) {
            return job_fail_usage(job, "--%s does not apply to %s, which is %s",
                                  option_table[id].name, path, format->description);
        }
    }
    return true;
}

void settings_keep_format(Settings *settings, const InputFormat *format) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (!suits(id, format)) {
            settings->of[id] = (Value){0};
        }
    }
}

Selection settings_selection(const Settings *settings) {
    return (Selection){.model = settings->of[OPTION_MODEL].text,
                       .lod = (uint32_t)settings->of[OPTION_LOD].number,
                       .clip = settings->of[OPTION_CLIP].text,
                       .frame = settings->of[OPTION_FRAME].number};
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
