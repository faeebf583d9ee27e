/* Stored skin paths are often stale or absent, so after them come ever looser guesses. */
#include "formats/md2/file.h"

#include "base/path.h"
#include "base/scan.h"
#include "image/rendered.h"
#include "locate/search.h"

#include <string.h>

enum { MOST_NAMES_TRIED = 256 }; /* the game allowed 32 */

static const char *lower_case_stem(Arena *arena, const char *path) {
    return make_lower_case(path_stem(arena, path));
}

static bool is_menu_icon(const char *stem) {
    const char *suffix = strrchr(stem, '_');
    return suffix && strcmp(suffix, "_i") == 0;
}

static bool is_of_a_weapon(const char *stem) {
    return strstr(stem, "weapon") || strncmp(stem, "w_", 2) == 0;
}

/* An image is likelier the more of the model's name it starts with, and if both or neither are a
 * weapon's. */
static size_t likeness(const char *model_stem, const char *image_stem) {
    size_t shared = 0;
    while (model_stem[shared] && model_stem[shared] == image_stem[shared]) {
        shared++;
    }
    bool is_same_kind = is_of_a_weapon(model_stem) == is_of_a_weapon(image_stem);
    return 1 + shared + (is_same_kind ? strlen(model_stem) + 1 : 0);
}

static bool is_rendered(FileSearch *search, const char *name) {
    const char *path = path_has_extension(name, ".png") ? search_file(search, name) : NULL;
    return path && rendered_is_marked(search->job, path);
}

/* The likeliest image beside the model that is not an icon, a picture or another model's. */
static const char *find_remaining_image(FileSearch *search) {
    Arena *scratch = search->job->scratch;
    FolderIndex folder = search_own_folder(search);
    const char *own_stem = lower_case_stem(scratch, search->model_path);
    const char *best = NULL;
    size_t best_likeness = 0;
    bool is_tied = false;
    for (size_t i = 0; i < folder.spare_image_count; i++) {
        const char *stem = lower_case_stem(scratch, folder.spare_images[i]);
        size_t score = likeness(own_stem, stem);
        bool matters = score > best_likeness || (score == best_likeness && !is_tied);
        if (!matters || is_menu_icon(stem) || is_rendered(search, folder.spare_images[i])) {
            continue;
        }
        is_tied = score == best_likeness;
        if (!is_tied) {
            best = folder.spare_images[i];
            best_likeness = score;
        }
    }
    if (is_tied) {
        job_warn(search->job, search->model_path,
                 "several images could be the skin; %s is used, and --skin chooses another", best);
    }
    return best ? search_file(search, best) : NULL;
}

static const char *find_by_stem(FileSearch *search, const char *stem) {
    return search_image(search, arena_printf(search->job->scratch, "%s.pcx", stem));
}

const char *md2_find_skin(Job *job, const Md2File *file, const ReadOptions *options) {
    FileSearch search = search_begin(job, file->path, &options->search);
    const char *found = NULL;
    for (uint32_t i = 0; i < file->skins.count && i < MOST_NAMES_TRIED && !found; i++) {
        Bytes field = md2_record(&file->skins, i);
        const char *stored = arena_strndup(job->scratch, (const char *)field.data, field.size);
        found = search_image(&search, stored);
    }
    found = found ? found : find_by_stem(&search, path_stem(job->scratch, file->path));
    found = found ? found : find_by_stem(&search, "skin");
    found = found ? found : find_remaining_image(&search);
    if (!found) {
        job_warn(job, file->path, "no skin image was found, so it has no texture; see --skin");
    }
    return found;
}
