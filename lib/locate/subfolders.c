/* The subfolders in which a name is looked for, level by level and in the order of their names.
 *
 * The walk enters any subfolder of the model's folder and of the texture folders, and of the
 * folders above them only those that are named for images. It goes deeper only into and below
 * folders with such names. So it does not wander into a batch's outputs, which grow as it runs. A
 * subfolder with models in it has their images, and is left out. */
#include "locate/places.h"

#include "base/path.h"
#include "locate/stored_path.h"

enum { MOST_LEVELS = 4, MOST_ENTERED_AT_A_LEVEL = 64 };

typedef struct {
    const FolderIndex *index;
    bool is_for_images; /* it, or a folder above it in this walk, is named so */
    bool enters_all;
} Visit;

typedef struct {
    Visit *visits;
    size_t count;
    size_t entered_count;
} Level;

static void enter(FileSearch *search, const Visit *from, const char *name, Level *next) {
    Arena *scratch = search->job->scratch;
    if (next->entered_count == MOST_ENTERED_AT_A_LEVEL) {
        return;
    }
    next->entered_count++;
    const FolderIndex *index = places_open(search, path_join(scratch, from->index->path, name));
    bool is_for_images = from->is_for_images || is_image_folder(name);
    if (is_image_folder(name) || !index->has_models) {
        *ARENA_PUSH(scratch, search->subfolders, search->subfolder_count) = *index;
        *ARENA_PUSH(scratch, next->visits, next->count) =
            (Visit){index, is_for_images, is_for_images};
    }
}

/* The folders that are named for images come first, so that no limit keeps them out. */
static Level enter_level(FileSearch *search, Level level) {
    Level next = {0};
    for (size_t v = 0; v < level.count; v++) {
        const Visit *visit = &level.visits[v];
        for (size_t i = 0; i < visit->index->image_folder_count; i++) {
            enter(search, visit, visit->index->subfolders[i], &next);
        }
    }
    for (size_t v = 0; v < level.count; v++) {
        const Visit *visit = &level.visits[v];
        size_t count = visit->enters_all ? visit->index->subfolder_count : 0;
        for (size_t i = visit->index->image_folder_count; i < count; i++) {
            enter(search, visit, visit->index->subfolders[i], &next);
        }
    }
    return next;
}

static void walk(FileSearch *search, Places starts, bool enters_all) {
    Level level = {.visits = ARENA_NEW(search->job->scratch, Visit, starts.count)};
    for (; level.count < starts.count; level.count++) {
        const Place *start = &starts.items[level.count];
        level.visits[level.count] = (Visit){places_open(search, start->path),
                                            is_image_folder(path_name(start->real)), enters_all};
    }
    for (int depth = 0; depth < MOST_LEVELS; depth++) {
        level = enter_level(search, level);
    }
}

void places_list_subfolders(FileSearch *search) {
    if (!search->has_subfolders) {
        search->has_subfolders = true;
        walk(search, search->near, true);
        search->near_subfolder_count = search->subfolder_count;
        walk(search, search->ancestors, false);
    }
}
