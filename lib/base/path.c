#include "base/path.h"

#include "base/text.h"

#include <string.h>

enum { SAFE_NAME_BYTES = 120 };

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(Arena *arena, const char *path) {
    size_t length = (size_t)(path_name(path) - path);
    if (length == 0) {
        return arena_strdup(arena, ".");
    }
    return arena_strndup(arena, path, length > 1 ? length - 1 : 1);
}

const char *path_extension(const char *path) {
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

bool path_has_extension(const char *path, const char *extension) {
    return text_equal_fold(path_extension(path), extension);
}

char *path_stem(Arena *arena, const char *path) {
    const char *name = path_name(path);
    return arena_strndup(arena, name, (size_t)(path_extension(name) - name));
}

char *path_join(Arena *arena, const char *folder, const char *name) {
    if (name[0] == '/' || folder[0] == '\0' || strcmp(folder, ".") == 0) {
        return arena_strdup(arena, name);
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    return arena_printf(arena, "%s%s%s", folder, slash, name);
}

char *path_safe_name(Arena *arena, const char *name) {
    char *safe = arena_strndup(arena, name[0] ? name : "_", SAFE_NAME_BYTES);
    text_make_printable(safe);
    for (char *letter = safe; *letter; letter++) {
        if (strchr("/\\:*?\"<>|# ", *letter) || (letter == safe && strchr(".-", *letter))) {
            *letter = '_';
        }
    }
    return safe;
}
