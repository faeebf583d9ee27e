/* The rules for when the named image is not to be had, or none is named. */
#include "locate/lookup.h"

#include "base/path.h"
#include "image/rendered.h"

#include <string.h>

enum { MOST_SPARES_TRIED = 32 };

static bool is_named(const Lookup *lookup) {
    return lookup->query->names.count > 0;
}

static bool is_taken(const Lookup *lookup, const char *stem) {
    const FileSearch *search = lookup->search;
    const ImageNames *taken = &lookup->query->taken;
    ArenaMark mark = arena_mark(search->job->scratch);
    bool is_found = false;
    for (size_t i = 0; i < taken->count && !is_found; i++) {
        StoredPath path = stored_path_parse(search->job->scratch, taken->names[i]);
        is_found = path.name && strcmp(path.stem, stem) == 0 &&
                   stored_path_fits_folder(&path, path_name(search->own.real));
    }
    arena_rewind(search->job->scratch, mark);
    return is_found;
}

/* Whether an image looks like a weapon's to a body, or the reverse, and there is such a model to
 * wear it: one that has no image, or that may have several. */
static bool is_left_for_other(const FileSearch *search, const Owners *owners, bool is_weapons) {
    const ModelGroup *group = is_weapons ? &owners->weapons : &owners->bodies;
    return is_weapons != is_of_a_weapon(search->model_stem) &&
           (group->has_bare || (group->has_any && owners->spare_skin_count > 1));
}

static bool is_free(Lookup *lookup, const char *stem) {
    FileSearch *search = lookup->search;
    const Owners *owners = places_own_owners(search);
    bool is_others = is_taken(lookup, stem) || owners_has_other(owners, stem, search->model_stem) ||
                     (is_named(lookup) && is_left_for_other(search, owners, is_of_a_weapon(stem)));
    if (is_others && !lookup->withheld && strcmp(stem, search->model_stem) != 0 &&
        folder_index_has_stem(places_open(search, search->own.path), stem)) {
        lookup->withheld = stem;
    }
    return !is_others;
}

/* PCX comes first, as it does in the games whose models name no image. */
static StoredPath image_called(const Lookup *lookup, const char *stem) {
    Arena *scratch = lookup->search->job->scratch;
    return (StoredPath){.name = arena_printf(scratch, "%s.pcx", stem), .stem = stem};
}

static bool try_near(Lookup *lookup, const StoredPath *path) {
    return lookup_from(lookup, lookup->search->near, path, 0) ||
           lookup_in_subfolders(lookup, path, false);
}

/* A common name from another folder's path, beside the model; or a rarer name above it. */
bool guess_namesake(Lookup *lookup) {
    FileSearch *search = lookup->search;
    const StoredPath *path = &lookup->path;
    if (stored_path_fits_folder(path, path_name(search->own.real))) {
        return lookup_from(lookup, search->ancestors, path, 0);
    }
    return is_free(lookup, path->stem) && try_near(lookup, path);
}

/* A model that names no image may share this one with a weapon that names it. */
bool guess_own_name(Lookup *lookup) {
    FileSearch *search = lookup->search;
    StoredPath path = image_called(lookup, search->model_stem);
    return (!is_named(lookup) || is_free(lookup, path.stem)) && try_near(lookup, &path);
}

bool guess_skin(Lookup *lookup) {
    StoredPath path = image_called(lookup, "skin");
    return is_free(lookup, path.stem) && lookup_from(lookup, lookup->search->near, &path, 0);
}

/* In Cube's layout, the models in a folder's subfolders share its skin. */
static bool try_skin_above(Lookup *lookup, size_t generation) {
    const Places *ancestors = &lookup->search->ancestors;
    StoredPath path = image_called(lookup, "skin");
    return generation < ancestors->count &&
           lookup_from(lookup, (Places){&ancestors->items[generation], 1}, &path, 0);
}

bool guess_parents_skin(Lookup *lookup) {
    return try_skin_above(lookup, 0);
}

bool guess_grandparents_skin(Lookup *lookup) {
    return try_skin_above(lookup, 1);
}

/* The word that marks a mask may also be what the model is: "gasmask/tris.md2". */
static bool has_other_role(const FileSearch *search, const char *folder, const SpareImage *image) {
    bool is_word = image->role && strlen(image->role) > 3;
    return image->role &&
           !(is_word && (strstr(search->model_stem, image->stem) || strstr(folder, image->stem)));
}

/* An image is likelier the more of the model's name it starts with, and if both or neither are a
 * weapon's. It is 0 for one that must not be guessed. */
static size_t likeness(const Lookup *lookup, const Owners *owners, const char *folder,
                       const SpareImage *image) {
    const char *own = lookup->search->model_stem;
    if (has_other_role(lookup->search, folder, image) ||
        is_left_for_other(lookup->search, owners, image->is_of_a_weapon) ||
        (lookup->query->taken.count > 0 && is_taken(lookup, image->stem))) {
        return 0;
    }
    if (!image->is_readable) {
        return 1; /* it is tried last, so that a warning names its format */
    }
    size_t shared = 0;
    while (own[shared] && own[shared] == image->stem[shared]) {
        shared++;
    }
    return 2 + shared + (is_of_a_weapon(own) == image->is_of_a_weapon ? strlen(own) + 1 : 0);
}

static size_t likeliest(const size_t *scores, size_t count) {
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        best = scores[i] > scores[best] ? i : best;
    }
    return best;
}

/* Whether another picture is as likely as the chosen one. Its copy in another format is not. */
static bool has_rival(FileSearch *search, const Owners *owners, const size_t *scores,
                      size_t chosen) {
    for (size_t i = chosen + 1; i < owners->spare_count; i++) {
        const SpareImage *image = &owners->spares[i];
        if (scores[i] == scores[chosen] && strcmp(image->stem, owners->spares[chosen].stem) != 0) {
            const char *path = places_enter(search, search->own.path, image->name, false);
            if (path && !rendered_is_marked(search->job, path)) {
                return true;
            }
        }
    }
    return false;
}

bool guess_spare_image(Lookup *lookup) {
    FileSearch *search = lookup->search;
    Arena *scratch = search->job->scratch;
    const Owners *owners = places_own_owners(search);
    const char *folder = folded_name(scratch, path_name(search->own.real));
    size_t *scores = ARENA_NEW(scratch, size_t, owners->spare_count + 1);
    for (size_t i = 0; i < owners->spare_count; i++) {
        scores[i] = likeness(lookup, owners, folder, &owners->spares[i]);
    }
    for (int tries = 0; tries < MOST_SPARES_TRIED; tries++) {
        size_t best = likeliest(scores, owners->spare_count);
        if (scores[best] == 0) {
            break;
        }
        if (lookup_offer_unnamed(lookup, search->own.path, owners->spares[best].name)) {
            lookup->is_toss_up = has_rival(search, owners, scores, best);
            return true;
        }
        scores[best] = 0;
    }
    return false;
}
