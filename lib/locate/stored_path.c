#include "locate/stored_path.h"

#include "base/names.h"
#include "base/path.h"
#include "base/scan.h"
#include "base/text.h"

#include <limits.h>
#include <string.h>

#define SLASHES "/\\"

/* Names in a model and on disk are decoded alike, so those with the same bytes stay the same. */
char *folded_name(Arena *arena, const char *name) {
    return make_lower_case(name_from_text(arena, name));
}

char *folded_stem(Arena *arena, const char *path) {
    return folded_name(arena, path_stem(arena, path));
}

static bool is_only_dots(const char *name) {
    return name[strspn(name, ".")] == '\0';
}

static PathStart start_of(const char *text) {
    size_t slashes = strspn(text, SLASHES);
    if (slashes > 1 || text[0] == '\\' || memchr(text, ':', strcspn(text, SLASHES))) {
        return PATH_FOREIGN;
    }
    return slashes == 1 ? PATH_ABSOLUTE : PATH_RELATIVE;
}

static void add_folder(StoredPath *path, const char *name) {
    if (strcmp(name, "..") != 0) {
        path->folders[path->folder_count] = name;
        path->folder_count += !is_only_dots(name);
    } else if (path->folder_count > 0) {
        path->folder_count--;
    } else {
        path->climbs++;
    }
}

StoredPath stored_path_parse(Arena *arena, const char *written) {
    StoredPath path = {.written = written, .start = start_of(written)};
    if (strlen(written) >= PATH_MAX) {
        return path;
    }
    bool has_drive = is_letter(written[0]) && written[1] == ':';
    char *rest = arena_strdup(arena, has_drive ? written + 2 : written);
    size_t slash_count = 0;
    for (const char *letter = rest; *letter; letter++) {
        slash_count += strchr(SLASHES, *letter) != NULL;
    }
    path.folders = ARENA_NEW(arena, const char *, slash_count);
    for (char *slash; (slash = strpbrk(rest, SLASHES)) != NULL; rest = slash + 1) {
        *slash = '\0';
        add_folder(&path, rest);
    }
    if (!is_only_dots(rest)) {
        path.name = rest;
        path.stem = folded_stem(arena, rest);
    }
    return path;
}

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (text_equal_fold(name, names[i])) {
            return true;
        }
    }
    return false;
}

bool is_image_folder(const char *name) {
    static const char *const names[] = {"textures", "texture",   "tex",         "maps",
                                        "images",   "image",     "img",         "skins",
                                        "material", "materials", "sourceimages"};
    return is_among(name, names, COUNT_OF(names));
}

bool stored_path_fits_folder(const StoredPath *path, const char *folder_name) {
    static const char *const in_games[] = {"skin", "pain"};
    static const char *const in_exports[] = {"diffuse", "albedo", "color", "texture"};
    /* An exporter's absolute path tells where the author kept the file, and no more. */
    if (!is_among(path->stem, in_games, COUNT_OF(in_games)) &&
        !(is_among(path->stem, in_exports, COUNT_OF(in_exports)) && path->start == PATH_RELATIVE)) {
        return true;
    }
    if (path->folder_count == 0) {
        return path->climbs == 0;
    }
    const char *last = path->folders[path->folder_count - 1];
    return text_equal_fold(last, folder_name) || is_image_folder(last);
}
