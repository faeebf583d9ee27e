#include "locate/lookup.h"

#include "base/path.h"
#include "image/file.h"
#include "image/rendered.h"

#include <string.h>
#include <sys/stat.h>

static ReadImage read_image(Job *job, const char *path, uint32_t number) {
    ReadImage read = {.found = {.path = path, .number = number}};
    if (!image_read_file(job, path, &read.found.image)) {
        read.fault = arena_strdup(job->scratch, job->error.text);
        job_clear_error(job);
    }
    return read;
}

static bool take_image(Lookup *lookup, const char *path) {
    FileSearch *search = lookup->search;
    Arena *scratch = search->job->scratch;
    bool is_new;
    uint32_t number = intern(&search->image_paths, path, strlen(path), &is_new);
    if (is_new) {
        ReadImage read = read_image(search->job, path, number);
        *ARENA_PUSH(scratch, search->images, search->image_count) = read;
    }
    const ReadImage *read = &search->images[number];
    if (read->fault) {
        *ARENA_PUSH(scratch, lookup->faults, lookup->fault_count) = read->fault;
        return false;
    }
    lookup->image = read->found;
    return true;
}

static bool is_regular(const char *path) {
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool offer(Lookup *lookup, const char *path) {
    if (!is_regular(path) || (lookup->query && !take_image(lookup, path))) {
        return false;
    }
    lookup->found = path;
    return true;
}

static bool offer_unless_rendered(Lookup *lookup, const char *path) {
    return is_regular(path) && !rendered_is_marked(lookup->search->job, path) &&
           offer(lookup, path);
}

bool lookup_offer_unnamed(Lookup *lookup, const char *folder, const char *name) {
    return offer_unless_rendered(lookup, places_enter(lookup->search, folder, name, false));
}

static bool offer_renamed(Lookup *lookup, const char *folder, const char *stem,
                          const char *extension) {
    FileSearch *search = lookup->search;
    const char *name = arena_printf(search->job->scratch, "%s%s", stem, extension);
    return offer_unless_rendered(lookup, places_enter(search, folder, name, true));
}

static bool try_other_extensions(Lookup *lookup, const char *folder, const StoredPath *path) {
    if (!lookup->query || !folder_index_has_stem(places_open(lookup->search, folder), path->stem)) {
        return false;
    }
    for (size_t i = 0; image_extension(i); i++) {
        if (offer_renamed(lookup, folder, path->stem, image_extension(i))) {
            return true;
        }
    }
    return false;
}

/* Offers the path's name as it is, or else with each other extension. */
static bool try_in_folder(Lookup *lookup, const char *folder, const StoredPath *path,
                          bool is_renamed) {
    FileSearch *search = lookup->search;
    const ModelFiles *models = search->options.models;
    if (is_renamed) {
        return try_other_extensions(lookup, folder, path);
    }
    if (lookup->query && models && models->is_model(path->name)) {
        return false; /* some exporters put the model's own name where its skin's belongs */
    }
    return offer(lookup, places_enter(search, folder, path->name, false)) ||
           offer(lookup, places_enter(search, folder, path->name, true));
}

static const char *descend(FileSearch *search, const char *folder, const StoredPath *path,
                           size_t folder_count, bool in_any_case) {
    for (size_t i = path->folder_count - folder_count; folder && i < path->folder_count; i++) {
        folder = places_enter(search, folder, path->folders[i], in_any_case);
    }
    return folder;
}

/* Both spellings are followed, since a tree may have "Models" beside "models". */
static bool try_below(Lookup *lookup, const char *start, const StoredPath *path,
                      size_t folder_count, bool is_renamed) {
    const char *exact = descend(lookup->search, start, path, folder_count, false);
    if (exact && try_in_folder(lookup, exact, path, is_renamed)) {
        return true;
    }
    const char *folded = descend(lookup->search, start, path, folder_count, true);
    return folded && (!exact || strcmp(folded, exact) != 0) &&
           try_in_folder(lookup, folded, path, is_renamed);
}

bool lookup_from(Lookup *lookup, Places places, const StoredPath *path, size_t folder_count) {
    for (int is_renamed = 0; is_renamed <= 1; is_renamed++) {
        for (size_t i = 0; i < places.count; i++) {
            if (try_below(lookup, places.items[i].path, path, folder_count, is_renamed)) {
                return true;
            }
        }
    }
    return false;
}

bool lookup_in_subfolders(Lookup *lookup, const StoredPath *path, bool with_ancestors) {
    FileSearch *search = lookup->search;
    places_list_subfolders(search);
    size_t count = with_ancestors ? search->subfolder_count : search->near_subfolder_count;
    for (size_t i = 0; i < count; i++) {
        const FolderIndex *folder = &search->subfolders[i];
        if (folder_index_has_stem(folder, path->stem) &&
            (try_in_folder(lookup, folder->path, path, false) ||
             try_in_folder(lookup, folder->path, path, true))) {
            return true;
        }
    }
    return false;
}
