/* What a search tells the user. Where a file may lie is worked out from the text of paths. */
#include "locate/lookup.h"

#include "base/names.h"
#include "base/path.h"
#include "base/text.h"

#include <string.h>

static const char *advise_folder(Arena *arena, const char *folder) {
    return arena_printf(arena,
                        "; it may lie outside the folders that are searched, and --texture-dir %s "
                        "would allow it",
                        folder);
}

static bool is_top_folder(const GameLayout *game, const StoredPath *path, const char *name) {
    bool is_top = text_equal_fold(name, path->folders[0]);
    for (size_t i = 0; game && game->top_folders[i] && !is_top; i++) {
        is_top = text_equal_fold(name, game->top_folders[i]);
    }
    return is_top;
}

/* A path such as "models/a/skin.pcx" starts in the folder above the model's nearest "models". */
static const char *folder_of_rooted(FileSearch *search, const StoredPath *path) {
    Job *job = search->job;
    const GameLayout *game = search->options.game;
    Place place = search->own;
    while (!is_top_folder(game, path, path_name(place.real))) {
        if (strcmp(place.real, "/") == 0) {
            return NULL;
        }
        place = place_parent(job, place);
    }
    Place root = place_parent(job, place);
    if (!places_hold(&search->bounds, root.real)) {
        return root.path;
    }
    if (!game) {
        return NULL;
    }
    Place games = place_parent(job, root);
    return places_hold(&search->bounds, path_join(job->scratch, games.real, game->base_game))
               ? NULL
               : path_join(job->scratch, games.path, game->base_game);
}

/* The folder that the path starts from or ends in, if the search may not read there; or NULL. */
static const char *folder_out_of_reach(FileSearch *search, const StoredPath *path) {
    Job *job = search->job;
    if (path->start == PATH_FOREIGN) {
        return NULL;
    }
    if (path->start == PATH_RELATIVE && path->climbs == 0) {
        return path->folder_count > 0 ? folder_of_rooted(search, path) : NULL;
    }
    Place top = path->start == PATH_ABSOLUTE ? (Place){"/", "/"} : search->own;
    for (size_t i = 0; i < path->climbs; i++) {
        top = place_parent(job, top);
    }
    const char *end = top.real;
    for (size_t i = 0; i < path->folder_count; i++) {
        end = path_join(job->scratch, end, path->folders[i]);
    }
    if (places_hold(&search->bounds, end)) {
        return NULL;
    }
    return path->start == PATH_ABSOLUTE ? end : top.path;
}

static const char *advice_for(FileSearch *search, const StoredPath *path) {
    const char *folder = folder_out_of_reach(search, path);
    return folder ? advise_folder(search->job->scratch, folder)
                  : "; --texture-dir names other folders to search";
}

const char *search_advice(FileSearch *search, const char *written) {
    StoredPath path = stored_path_parse(search->job->scratch, written);
    return advice_for(search, &path);
}

static const char *why_withheld(Arena *arena, const Lookup *lookup) {
    return lookup->withheld
               ? arena_printf(arena, " (%s.* seems to be another model's)", lookup->withheld)
               : "";
}

static void warn_of_faults(const Lookup *lookup, bool is_made_up_for) {
    for (size_t i = 0; i < lookup->fault_count; i++) {
        job_warn(lookup->search->job, lookup->search->model_path, "%s: %s",
                 is_made_up_for ? "an image is passed over" : "a texture is left out",
                 lookup->faults[i]);
    }
}

/* `stand_in` is the image that is worn in its place, or NULL. */
static void warn_of_name(const Lookup *lookup, const char *stand_in, size_t others) {
    FileSearch *search = lookup->search;
    Arena *scratch = search->job->scratch;
    bool is_unreadable = lookup->fault_count > 0;
    if (is_unreadable && !stand_in) {
        return; /* its fault has said it all */
    }
    const char *more =
        others > 0 ? arena_printf(scratch, ", nor %zu more of its skins", others) : "";
    job_warn(search->job, search->model_path, "the texture \"%s\" %s%s%s%s",
             name_from_text(scratch, lookup->path.written),
             is_unreadable ? "could not be read" : "was not found", more,
             stand_in ? arena_printf(scratch, ", so %s is used instead", stand_in)
                      : why_withheld(scratch, lookup),
             is_unreadable ? "" : advice_for(search, &lookup->path));
}

static void warn_without_name(const Lookup *guess) {
    FileSearch *search = guess->search;
    Job *job = search->job;
    if (guess->is_toss_up) {
        job_warn(job, search->model_path,
                 "several images could be the skin; %s is used, and --skin chooses another",
                 path_name(guess->found));
    } else if (guess->found && !guess->query->needs_image) {
        job_warn(
            job, search->model_path,
            "it names no texture, so %s is used; --skin chooses another, and --no-textures none",
            guess->found);
    } else if (!guess->found && guess->query->needs_image && guess->fault_count == 0) {
        const char *above =
            search->ancestors.count > 0
                ? ""
                : arena_printf(job->scratch, ", or --texture-dir %s for a skin in the folder above",
                               place_parent(job, search->own).path);
        job_warn(job, search->model_path,
                 "no skin image was found%s, so it has no texture; see --skin%s",
                 why_withheld(job->scratch, guess), above);
    }
}

void lookup_warn(const Lookup *named, size_t named_count, const Lookup *guess) {
    const char *worn = guess->found;
    const Lookup *first_missing = NULL;
    size_t missing_count = 0;
    for (size_t i = 0; i < named_count; i++) {
        worn = worn ? worn : named[i].found;
        first_missing = first_missing || named[i].found ? first_missing : &named[i];
        missing_count += !named[i].found;
    }
    for (size_t i = 0; i < named_count; i++) {
        warn_of_faults(&named[i], named[i].found || (i == 0 && worn));
        if (named[i].is_guess) {
            warn_of_name(&named[i], named[i].found, 0);
        }
    }
    if (first_missing) {
        warn_of_name(first_missing, first_missing == named ? worn : NULL, missing_count - 1);
    }
    warn_of_faults(guess, worn != NULL);
    if (named_count == 0 || guess->is_toss_up) {
        warn_without_name(guess);
    }
}
