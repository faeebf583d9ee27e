/* Parses values strictly: all of the text must be the value. Each parser returns NULL, or what it
 * expected. The programs never leave the C locale, so a decimal point is always a point. */
#include "convert/options.h"

#include "base/text.h"
#include "lod/lod.h"

#include <stdlib.h>
#include <string.h>

enum { KIBI = 1024, PERCENT = 100 };

static const char digits[] = "0123456789";

/* Returns the text after the number, or "?" if there is no number. */
static const char *scan_number(const char *text, double *number) {
    char *end;
    *number = strtod(text, &end);
    size_t length = (size_t)(end - text);
    bool is_decimal = length > 0 && length <= strspn(text, "0123456789+-.eE");
    return is_decimal && isfinite(*number) ? end : "?";
}

static bool is_whole(const char *text, double *number) {
    return text[strspn(text, digits)] == '\0' && *scan_number(text, number) == '\0';
}

static bool is_in_range(const Option *option, double number) {
    return number >= option->least && number <= option->most;
}

static bool is_number(const Option *option, const char *text, double *number) {
    return *scan_number(text, number) == '\0' && is_in_range(option, *number);
}

static const char *in_range(Arena *arena, const Option *option, const char *what) {
    return arena_printf(arena, "%s from %.10g to %.10g", what, option->least, option->most);
}

static char **split(Arena *arena, const char *text, char separator, uint32_t *count) {
    char **items = NULL;
    *count = 0;
    for (char *rest = arena_strdup(arena, text); rest;) {
        char *item = rest;
        rest = strchr(rest, separator);
        if (rest) {
            *rest++ = '\0';
        }
        *ARENA_PUSH(arena, items, *count) = text_trim(item);
    }
    return items;
}

static const char *parse_choice(Arena *arena, const Option *option, Value *value) {
    uint32_t count;
    char **words = split(arena, option->syntax, '|', &count);
    Buffer expected = {.arena = arena};
    for (uint32_t i = 0; i < count; i++) {
        if (text_equal_fold(words[i], value->text)) {
            value->number = i;
            return NULL;
        }
        buffer_printf(&expected, "%s%s", i == 0 ? "one of " : ", ", words[i]);
    }
    return buffer_text(&expected);
}

static const char *parse_numbers(Arena *arena, const Option *option, Value *value) {
    char **texts = split(arena, value->text, ',', &value->item_count);
    double *numbers = ARENA_NEW(arena, double, value->item_count);
    value->items = numbers;
    for (uint32_t i = 0; i < value->item_count; i++) {
        if (!text_equal_fold(texts[i], "auto") && !is_number(option, texts[i], &numbers[i])) {
            return in_range(arena, option, "auto or a number");
        }
    }
    return NULL;
}

static const char *parse_amount(Arena *arena, const Option *option, Value *value) {
    static const struct {
        const char *suffix;
        double factor;
    } units[] = {{"K", KIBI}, {"KB", KIBI}, {"M", KIBI * KIBI}, {"MB", KIBI * KIBI}};
    const char *suffix = scan_number(value->text, &value->number);
    bool is_amount = *suffix == '\0' && value->number == floor(value->number);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (text_equal_fold(suffix, units[i].suffix)) {
            value->number = floor(value->number * units[i].factor);
            is_amount = true;
        }
    }
    if (is_amount && is_in_range(option, value->number)) {
        return NULL;
    }
    return in_range(arena, option, "an amount such as 5000, 48K or 1.5M,");
}

static const char *parse_amounts(Arena *arena, const Option *option, Value *value) {
    char **texts = split(arena, value->text, ',', &value->item_count);
    uint32_t *amounts = ARENA_NEW(arena, uint32_t, value->item_count);
    value->items = amounts;
    for (uint32_t i = 0; i < value->item_count; i++) {
        Value item = {.text = texts[i]};
        const char *expected = parse_amount(arena, option, &item);
        if (expected) {
            return expected;
        }
        amounts[i] = (uint32_t)item.number;
    }
    return NULL;
}

static const char *parse_length(const Option *option, Value *value) {
    const char *suffix = scan_number(value->text, &value->number);
    value->is_share = strcmp(suffix, "%") == 0;
    bool is_length = value->is_share ? value->number <= PERCENT : *suffix == '\0';
    if (!is_length || !is_in_range(option, value->number)) {
        return "a percentage such as 0.5%, or a length above 0 such as 0.25";
    }
    value->number /= value->is_share ? PERCENT : 1;
    return NULL;
}

static const char *parse_dimensions(Arena *arena, const Option *option, Value *value) {
    uint32_t count;
    char **texts = split(arena, value->text, 'x', &count);
    double *sides = ARENA_NEW(arena, double, 2);
    value->items = sides;
    value->item_count = 2;
    if (count <= 2 && is_whole(texts[0], &sides[0]) && is_whole(texts[count - 1], &sides[1]) &&
        is_in_range(option, sides[0]) && is_in_range(option, sides[1])) {
        return NULL;
    }
    return in_range(arena, option, "a size such as 640x480, with sides");
}

static const char *parse_point(Arena *arena, const Option *option, Value *value) {
    char **texts = split(arena, value->text, ',', &value->item_count);
    double *axes = ARENA_NEW(arena, double, 3);
    value->items = axes;
    bool is_point = value->item_count == 3;
    for (int i = 0; i < 3 && is_point; i++) {
        is_point = is_number(option, texts[i], &axes[i]);
    }
    return is_point ? NULL : "three numbers, such as 1536,512,-2048";
}

static const char *parse_names(Arena *arena, Value *value) {
    char **names = split(arena, value->text, ',', &value->item_count);
    value->items = names;
    for (uint32_t i = 0; i < value->item_count; i++) {
        if (names[i][0] == '\0') {
            return "names with commas between, such as stand,run";
        }
    }
    return NULL;
}

static const char *parse_ranges(Arena *arena, Value *value) {
    char **texts = split(arena, value->text, ',', &value->item_count);
    IdRange *ranges = ARENA_NEW(arena, IdRange, value->item_count);
    value->items = ranges;
    for (uint32_t i = 0; i < value->item_count; i++) {
        uint32_t count;
        char **ends = split(arena, texts[i], '-', &count);
        double first;
        double last;
        if (count > 2 || !is_whole(ends[0], &first) || !is_whole(ends[count - 1], &last) ||
            first > last || last > UINT32_MAX) {
            return "whole numbers and rising ranges, such as 0,7-9";
        }
        ranges[i] = (IdRange){(uint32_t)first, (uint32_t)last};
    }
    return NULL;
}

static bool parse_lod(const char *text, LodTarget *target) {
    static const char error_prefix[] = "error:";
    if (is_whole(text, &target->value)) {
        target->kind = LOD_TRIANGLES;
        return target->value >= 1;
    }
    bool is_error = strncmp(text, error_prefix, strlen(error_prefix)) == 0;
    const char *suffix = scan_number(is_error ? text + strlen(error_prefix) : text, &target->value);
    target->kind = is_error ? LOD_ERROR : LOD_SHARE;
    target->value /= PERCENT;
    return strcmp(suffix, "%") == 0 && target->value > 0 && target->value <= 1;
}

static const char *parse_lods(Arena *arena, const Option *option, Value *value) {
    char **texts = split(arena, value->text, ',', &value->item_count);
    LodTarget *targets = ARENA_NEW(arena, LodTarget, value->item_count);
    value->items = targets;
    if (value->item_count > option->most) {
        return option->most > 1 ? arena_printf(arena, "at most %g levels", option->most)
                                : "one level";
    }
    for (uint32_t i = 0; i < value->item_count; i++) {
        if (!parse_lod(texts[i], &targets[i])) {
            return "a share such as 50%, a triangle count, or an error such as error:2%";
        }
    }
    return NULL;
}

static void add_path(Arena *arena, const Value *earlier, Value *value) {
    const char **paths = (const char **)earlier->items;
    value->item_count = earlier->item_count;
    *ARENA_PUSH(arena, paths, value->item_count) = value->text;
    value->items = paths;
}

static const char *parse_value(Arena *arena, const Option *option, Value *value) {
    switch (option->kind) {
    case VALUE_PATH:
    case VALUE_PATHS:
        return value->text[0] ? NULL : "a path";
    case VALUE_CHOICE:
        return parse_choice(arena, option, value);
    case VALUE_NUMBER:
        return is_number(option, value->text, &value->number) ? NULL
                                                              : in_range(arena, option, "a number");
    case VALUE_NUMBERS:
        return parse_numbers(arena, option, value);
    case VALUE_INTEGER:
        return is_whole(value->text, &value->number) && is_in_range(option, value->number)
                   ? NULL
                   : in_range(arena, option, "a whole number");
    case VALUE_AMOUNT:
        return parse_amount(arena, option, value);
    case VALUE_AMOUNTS:
        return parse_amounts(arena, option, value);
    case VALUE_LENGTH:
        return parse_length(option, value);
    case VALUE_DIMENSIONS:
        return parse_dimensions(arena, option, value);
    case VALUE_POINT:
        return parse_point(arena, option, value);
    case VALUE_NAMES:
        return parse_names(arena, value);
    case VALUE_RANGES:
        return parse_ranges(arena, value);
    case VALUE_LODS:
        return parse_lods(arena, option, value);
    default:
        return NULL;
    }
}

static bool is_list_that_adds_up(const Option *option) {
    return option->kind == VALUE_NAMES || option->kind == VALUE_RANGES ||
           (option->kind == VALUE_LODS && option->most > 1);
}

const char *settings_set(Arena *arena, Settings *settings, OptionId id, const char *text) {
    const Option *option = &option_table[id];
    if (is_given(settings, id) && is_list_that_adds_up(option)) {
        text = arena_printf(arena, "%s,%s", settings->of[id].text, text);
    }
    Value value = {.text = text};
    const char *expected = parse_value(arena, option, &value);
    if (expected) {
        return arena_printf(arena, "expected %s, not \"%.200s\"", expected, text);
    }
    if (option->kind == VALUE_PATHS) {
        add_path(arena, &settings->of[id], &value);
    }
    settings->of[id] = value;
    return NULL;
}
