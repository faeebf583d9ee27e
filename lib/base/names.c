#include "base/names.h"

#include "base/path.h"
#include "base/text.h"

#include <string.h>

char *name_from_text(Arena *arena, const char *text) {
    return text_from_field(arena, (Bytes){(const uint8_t *)text, strlen(text)});
}

char *name_from_path(Arena *arena, const char *path) {
    return name_from_text(arena, path_stem(arena, path));
}

const char *name_make_unique(Arena *arena, Interner *taken, const char *name) {
    bool is_new;
    uint32_t original = intern(taken, name, strlen(name), &is_new);
    const char *unique = name;
    while (!is_new) {
        /* The entry counts its repeats, so that no suffix is tried twice. */
        uint32_t repeats = ++taken->entries[original].value;
        unique = arena_printf(taken->arena, "%s_%u", name, repeats + 1);
        intern(taken, unique, strlen(unique), &is_new);
    }
    return arena_strdup(arena, unique);
}
