/* A stored path is followed one component at a time, and each step is checked, with its links
 * resolved, against the folders that may be read. A folder is listed only when an exact name is
 * absent, so a large one costs nothing in the usual case. */
#include "locate/search.h"

#include "base/path.h"
#include "image/file.h"
#include "image/rendered.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

typedef enum { MATCH_EXACT, MATCH_FOLDED, MATCH_ANY_IMAGE } Match;

static void add_bound(FileSearch *search, const char *real_folder) {
    Arena *scratch = search->job->scratch;
    const char *with_slash = path_join(scratch, real_folder, "");
    *ARENA_PUSH(scratch, search->bounds, search->bound_count) = with_slash;
}

static void add_root(FileSearch *search, const char *folder) {
    *ARENA_PUSH(search->job->scratch, search->roots, search->root_count) = folder;
    const char *real = file_real_path(search->job, folder);
    if (real) {
        add_bound(search, real);
    } else {
        job_warn(search->job, folder, "cannot search the folder: %s",
                 job_system_error(search->job, errno));
    }
}

FileSearch search_begin(Job *job, const char *model_path, const SearchOptions *options) {
    FileSearch search = {.job = job,
                         .model_path = model_path,
                         .folder_numbers.arena = job->scratch,
                         .shared_folders = options->folders};
    add_root(&search, path_folder(job->scratch, model_path));
    for (size_t i = 0; i < options->texture_dir_count; i++) {
        add_root(&search, options->texture_dirs[i]);
    }
    /* Build sandboxes present a model and its images as links into the folder that holds them. */
    const char *real = file_real_path(job, model_path);
    if (real) {
        add_bound(&search, path_folder(job->scratch, real));
    }
    return search;
}

static bool may_read(FileSearch *search, const char *path) {
    const char *real = file_real_path(search->job, path);
    if (!real) {
        return false;
    }
    real = path_join(search->job->scratch, real, "");
    for (size_t i = 0; i < search->bound_count; i++) {
        if (strncmp(real, search->bounds[i], strlen(search->bounds[i])) == 0) {
            return true;
        }
    }
    job_warn(search->job, search->model_path,
             "%s is not used, since it links outside the model's folder and the texture folders",
             path);
    return false;
}

static FolderIndex index_folder(FileSearch *search, const char *path) {
    Job *job = search->job;
    if (search->shared_folders) {
        return search->shared_folders->open(search->shared_folders->context, job, path);
    }
    bool is_new;
    uint32_t number = intern(&search->folder_numbers, path, strlen(path), &is_new);
    if (is_new) {
        FolderListing listing;
        if (!folder_list(job, job->scratch, path, &listing)) {
            job_clear_error(job); /* as good as empty */
        }
        FolderIndex index = folder_index_create(job->scratch, listing);
        *ARENA_PUSH(job->scratch, search->folders, search->folder_count) = index;
    }
    return search->folders[number];
}

static FolderIndex open_folder(FileSearch *search, const char *path) {
    FolderIndex index = index_folder(search, path);
    job_add_input(search->job,
                  (JobInput){.path = path, .is_folder = true, .hash = index.listing.hash});
    return index;
}

FolderIndex search_own_folder(FileSearch *search) {
    return open_folder(search, search->roots[0]);
}

static const char *enter(FileSearch *search, const char *folder, const char *name, Match match) {
    Arena *scratch = search->job->scratch;
    if (match == MATCH_EXACT && search->shared_folders) {
        open_folder(search, folder); /* a batch must notice when the answer would change */
    }
    if (match != MATCH_EXACT) {
        FolderIndex index = open_folder(search, folder);
        name = folder_index_find(scratch, &index, name);
        if (!name) {
            return NULL;
        }
    }
    const char *path = path_join(scratch, folder, name);
    return may_read(search, path) ? path : NULL;
}

static const char *enter_file(FileSearch *search, const char *folder, const char *name,
                              Match match) {
    const char *path = enter(search, folder, name, match);
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISREG(status.st_mode) ? path : NULL;
}

static const char *find_in_folder(FileSearch *search, const char *folder, const char *name,
                                  Match match) {
    if (match != MATCH_ANY_IMAGE) {
        return enter_file(search, folder, name, match);
    }
    Arena *scratch = search->job->scratch;
    const char *stem = path_stem(scratch, name);
    const char *found = NULL;
    for (size_t i = 0; image_extension(i) && !found; i++) {
        const char *renamed = arena_printf(scratch, "%s%s", stem, image_extension(i));
        found = enter_file(search, folder, renamed, match);
        found = found && !rendered_is_marked(search->job, found) ? found : NULL;
    }
    return found;
}

static bool is_only_dots(const char *name) {
    return name[strspn(name, ".")] == '\0';
}

/* The folder below `root` that the path's leading components name, or NULL. ".." is passed over,
 * so "../maps/a.png" can be found as "maps/a.png". */
static const char *descend(FileSearch *search, const char *root, const char *path, Match match) {
    const char *folder = root;
    for (const char *slash; folder && (slash = strchr(path, '/')) != NULL; path = slash + 1) {
        const char *name = arena_strndup(search->job->scratch, path, (size_t)(slash - path));
        if (!is_only_dots(name)) {
            folder = enter(search, folder, name, match);
        }
    }
    return folder;
}

/* "a/b/c.png" gives "b/c.png". */
static const char *with_last_folder(const char *path) {
    const char *start = path_name(path);
    start -= start > path;
    while (start > path && start[-1] != '/') {
        start--;
    }
    return start;
}

/* Exporters store paths from the author's disk, of which the end may have come with the model. */
static const char *find_below(FileSearch *search, const char *root, const char *path, Match match) {
    const char *name = path_name(path);
    const char *const endings[] = {path, with_last_folder(path), name};
    const char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(endings) && !found; i++) {
        bool is_tried = i > 0 && endings[i] == endings[i - 1];
        const char *folder = is_tried ? NULL : descend(search, root, endings[i], match);
        found = folder ? find_in_folder(search, folder, name, match) : NULL;
    }
    return found;
}

static const char *find(FileSearch *search, const char *stored, Match strictest, Match loosest) {
    char *path = arena_strdup(search->job->scratch, stored);
    for (char *backslash = path; (backslash = strchr(backslash, '\\')) != NULL;) {
        *backslash = '/';
    }
    if (is_only_dots(path_name(path)) || strlen(path) >= PATH_MAX) {
        return NULL;
    }
    const char *found = NULL;
    for (size_t i = 0; i < search->root_count; i++) {
        for (Match match = strictest; match <= loosest && !found; match++) {
            found = find_below(search, search->roots[i], path, match);
        }
    }
    return found;
}

const char *search_file(FileSearch *search, const char *stored) {
    return find(search, stored, MATCH_EXACT, MATCH_FOLDED);
}

const char *search_image(FileSearch *search, const char *stored) {
    const char *named = search_file(search, stored);
    if (named && has_readable_image_extension(named)) {
        return named;
    }
    /* Beside "wall.tif", which we cannot read, there may be a "wall.png". */
    const char *renamed = find(search, stored, MATCH_ANY_IMAGE, MATCH_ANY_IMAGE);
    return renamed ? renamed : named;
}
