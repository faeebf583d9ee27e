/* A path is followed one component at a time, and each step is checked, with its links resolved,
 * against the folders that may be read. A folder is listed only when an exact name is absent, so a
 * large one costs nothing in the usual case. */
#include "locate/places.h"

#include "base/path.h"
#include "locate/stored_path.h"

#include <errno.h>
#include <string.h>

/* Unless it has that folder already. */
static void places_add(Arena *arena, Places *places, Place place) {
    for (size_t i = 0; i < places->count; i++) {
        if (strcmp(places->items[i].real, place.real) == 0) {
            return;
        }
    }
    *ARENA_PUSH(arena, places->items, places->count) = place;
}

const char *place_holds(Place place, const char *real) {
    size_t length = strcmp(place.real, "/") == 0 ? 0 : strlen(place.real);
    if (strncmp(real, place.real, length) != 0 || (real[length] != '/' && real[length] != '\0')) {
        return NULL;
    }
    return real + length + (real[length] == '/');
}

bool places_hold(const Places *places, const char *real) {
    for (size_t i = 0; i < places->count; i++) {
        if (place_holds(places->items[i], real)) {
            return true;
        }
    }
    return false;
}

Place place_parent(Job *job, Place place) {
    if (strcmp(place.real, "/") == 0) {
        return place;
    }
    Place parent = {path_folder(job->scratch, place.path), path_folder(job->scratch, place.real)};
    const char *shortened = file_real_path(job, parent.path);
    if (!shortened || strcmp(shortened, parent.real) != 0) {
        parent.path = path_join(job->scratch, place.path, "..");
    }
    return parent;
}

static void add_named(Job *job, Places *places, const char *const *folders, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *real = file_real_path(job, folders[i]);
        if (real) {
            places_add(job->scratch, places, (Place){folders[i], real});
        } else {
            job_warn(job, folders[i], "cannot search the folder: %s", job_system_error(job, errno));
        }
    }
}

static void add_each(Arena *arena, Places *places, Places more) {
    for (size_t i = 0; i < more.count; i++) {
        places_add(arena, places, more.items[i]);
    }
}

static void add_ancestors(FileSearch *search) {
    Job *job = search->job;
    Place place = search->own;
    while (strcmp(place.real, "/") != 0 &&
           places_hold(&search->bounds, path_folder(job->scratch, place.real))) {
        place = place_parent(job, place);
        places_add(job->scratch, &search->ancestors, place);
    }
}

static FolderListing list_folder(Job *job, Arena *arena, const char *path) {
    FolderListing listing;
    if (!folder_list(job, arena, path, &listing)) {
        job_clear_error(job);
    }
    return listing;
}

FileSearch *search_begin(Job *job, const char *model_path, const SearchOptions *options) {
    Arena *scratch = job->scratch;
    FileSearch *search = ARENA_NEW(scratch, FileSearch, 1);
    *search =
        (FileSearch){.job = job,
                     .model_path = model_path,
                     .model_stem = folded_stem(scratch, model_path),
                     .options = *options,
                     .cache = {job, scratch, options->models, list_folder, .paths.arena = scratch},
                     .image_paths.arena = scratch};
    const char *folder = path_folder(scratch, model_path);
    add_named(job, &search->near, &folder, 1);
    search->own = search->near.count > 0 ? search->near.items[0] : (Place){folder, "/"};
    add_each(scratch, &search->all, search->near);
    add_named(job, &search->near, options->texture_dirs, options->texture_dir_count);
    add_each(scratch, &search->bounds, search->near);
    add_named(job, &search->bounds, options->trees, options->tree_count);
    add_ancestors(search);
    add_each(scratch, &search->all, search->ancestors);
    add_each(scratch, &search->all, search->bounds);
    /* Build sandboxes present a model and its images as links into the folder that holds them. */
    const char *real = file_real_path(job, model_path);
    if (real) {
        const char *store = path_folder(scratch, real);
        places_add(scratch, &search->bounds, (Place){store, store});
    }
    return search;
}

static Folder open_folder(FileSearch *search, const char *path, bool with_owners) {
    const FolderSource *shared = search->options.folders;
    Folder folder = shared ? shared->open(shared->context, search->job, path, with_owners)
                           : folder_cache_open(&search->cache, path, with_owners);
    job_add_input(search->job, folder_input(search->job->scratch, folder, with_owners));
    return folder;
}

const FolderIndex *places_open(FileSearch *search, const char *folder) {
    return open_folder(search, folder, false).index;
}

const Owners *places_own_owners(FileSearch *search) {
    places_open(search, search->own.path);
    return open_folder(search, search->own.path, true).owners;
}

static bool may_read(FileSearch *search, const char *path) {
    const char *real = file_real_path(search->job, path);
    if (real && !places_hold(&search->bounds, real)) {
        job_warn(search->job, search->model_path,
                 "%s is not used, since it links outside the folders that may be searched; see "
                 "--texture-dir",
                 path);
        return false;
    }
    return real != NULL;
}

const char *places_enter(FileSearch *search, const char *folder, const char *name,
                         bool in_any_case) {
    Arena *scratch = search->job->scratch;
    if (in_any_case) {
        name = folder_index_find(scratch, places_open(search, folder), name);
    } else if (search->options.folders) {
        /* A batch must notice when the answer would change; and the list saves asking the disk. */
        const FolderIndex *index = places_open(search, folder);
        bool is_absent = index->listing.count > 0 && !folder_index_find(scratch, index, name);
        name = is_absent ? NULL : name;
    }
    const char *path = name ? path_join(scratch, folder, name) : NULL;
    return path && may_read(search, path) ? path : NULL;
}
