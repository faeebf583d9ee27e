/* The search itself: an ordered table of rules, of which the first to find a readable file wins. */
#include "locate/lookup.h"

#include "base/path.h"

#include <string.h>

enum { MOST_FOLDERS_OF_AN_END = 8 };

static Places only(Place *place) {
    return (Places){place, 1};
}

/* Goes to a real path's file from the innermost place that holds it, if any does. */
static bool follow_real(Lookup *lookup, const char *top) {
    FileSearch *search = lookup->search;
    Arena *scratch = search->job->scratch;
    const char *real = top;
    for (size_t i = 0; i < lookup->path.folder_count; i++) {
        real = path_join(scratch, real, lookup->path.folders[i]);
    }
    Place *inner = NULL;
    for (size_t i = 0; i < search->all.count; i++) {
        Place *place = &search->all.items[i];
        if (place_holds(*place, real) && (!inner || place_holds(*inner, place->real))) {
            inner = place;
        }
    }
    if (!inner) {
        return false;
    }
    const char *rest = path_join(scratch, place_holds(*inner, real), lookup->path.name);
    StoredPath below = stored_path_parse(scratch, rest);
    return below.name && lookup_from(lookup, only(inner), &below, below.folder_count);
}

static bool follow_climb(Lookup *lookup, Place from) {
    const char *top = from.real;
    for (size_t i = 0; i < lookup->path.climbs && strcmp(top, "/") != 0; i++) {
        top = path_folder(lookup->search->job->scratch, top);
    }
    return follow_real(lookup, top);
}

/* "../textures/a.png", and an absolute path. */
static bool where_it_leads(Lookup *lookup) {
    const Places *near = &lookup->search->near;
    if (lookup->path.start != PATH_RELATIVE) {
        return lookup->path.start == PATH_ABSOLUTE && follow_real(lookup, "/");
    }
    for (size_t i = 0; i < near->count && lookup->path.climbs > 0; i++) {
        if (follow_climb(lookup, near->items[i])) {
            return true;
        }
    }
    return false;
}

static bool whole_path(Lookup *lookup) {
    const StoredPath *path = &lookup->path;
    return path->folder_count > 0 && path->climbs == 0 &&
           lookup_from(lookup, lookup->search->all, path, path->folder_count);
}

static bool in_base_game(Lookup *lookup) {
    FileSearch *search = lookup->search;
    const GameLayout *game = search->options.game;
    if (!game || lookup->path.folder_count == 0) {
        return false;
    }
    Arena *scratch = search->job->scratch;
    StoredPath path = stored_path_parse(
        scratch, arena_printf(scratch, "%s/%s", game->base_game, lookup->path.written));
    return path.name && lookup_from(lookup, search->all, &path, path.folder_count);
}

static bool try_ends(Lookup *lookup, Places places) {
    size_t count = lookup->path.folder_count;
    for (count = count < MOST_FOLDERS_OF_AN_END ? count : MOST_FOLDERS_OF_AN_END; count > 0;
         count--) {
        if (lookup_from(lookup, places, &lookup->path, count)) {
            return true;
        }
    }
    return false;
}

/* Exporters store paths from the author's disk, of which the end may have come with the model. */
static bool end_of_path(Lookup *lookup) {
    FileSearch *search = lookup->search;
    return try_ends(lookup, search->options.game ? search->all : search->near);
}

static bool is_name_enough(const Lookup *lookup) {
    return !lookup->query ||
           stored_path_fits_folder(&lookup->path, path_name(lookup->search->own.real));
}

static bool name_alone(Lookup *lookup) {
    return is_name_enough(lookup) && lookup_from(lookup, lookup->search->near, &lookup->path, 0);
}

static bool end_from_above(Lookup *lookup) {
    FileSearch *search = lookup->search;
    return !search->options.game && try_ends(lookup, search->all);
}

static bool in_subfolders(Lookup *lookup) {
    return is_name_enough(lookup) && lookup_in_subfolders(lookup, &lookup->path, true);
}

static bool bare_name_above(Lookup *lookup) {
    const StoredPath *path = &lookup->path;
    return path->folder_count == 0 && lookup_from(lookup, lookup->search->all, path, 0);
}

typedef enum {
    FINDS_FILE,  /* the one that is named, of any kind */
    FINDS_IMAGE, /* the one that is named; this is too loose for other files */
    GUESSES,
} RuleKind;

static const struct {
    bool (*apply)(Lookup *lookup);
    RuleKind kind;
    Guessing guessing; /* the least that a query must allow; above 0, the rule needs no name */
} rules[] = {
    {where_it_leads, .kind = FINDS_FILE},      {whole_path, .kind = FINDS_FILE},
    {in_base_game, .kind = FINDS_FILE},        {end_of_path, .kind = FINDS_FILE},
    {name_alone, .kind = FINDS_FILE},          {end_from_above, .kind = FINDS_IMAGE},
    {in_subfolders, .kind = FINDS_IMAGE},      {bare_name_above, .kind = FINDS_IMAGE},
    {guess_namesake, GUESSES, GUESS_NAMESAKE}, {guess_own_name, GUESSES, GUESS_OWN_NAME},
    {guess_skin, GUESSES, GUESS_SKIN},         {guess_parents_skin, GUESSES, GUESS_SKIN},
    {guess_spare_image, GUESSES, GUESS_SPARE}, {guess_grandparents_skin, GUESSES, GUESS_SKIN},
};

/* Applies the rules that go by a name if the lookup has one, and otherwise the rest. */
static void apply_rules(Lookup *lookup) {
    const ImageQuery *query = lookup->query;
    for (size_t i = 0; i < COUNT_OF(rules) && !lookup->found; i++) {
        bool needs_name = rules[i].guessing == GUESS_NAMESAKE;
        bool is_allowed =
            query ? rules[i].guessing <= query->guessing : rules[i].kind == FINDS_FILE;
        if (is_allowed && needs_name == (lookup->path.name != NULL) && rules[i].apply(lookup)) {
            lookup->is_guess = rules[i].kind == GUESSES;
        }
    }
}

const char *search_file(FileSearch *search, const char *written) {
    Lookup lookup = {search, .path = stored_path_parse(search->job->scratch, written)};
    apply_rules(&lookup);
    return lookup.found;
}

static void keep(Arena *arena, FoundImages *found, const Lookup *lookup) {
    bool is_new = lookup->found != NULL;
    for (size_t i = 0; i < found->count && is_new; i++) {
        is_new = found->items[i].number != lookup->image.number;
    }
    if (is_new) {
        *ARENA_PUSH(arena, found->items, found->count) = lookup->image;
    }
}

FoundImages search_images(FileSearch *search, const ImageQuery *query) {
    Arena *scratch = search->job->scratch;
    FoundImages found = {0};
    ImageQuery usable = *query; /* without repeats, or names that name no file */
    Interner seen = {.arena = scratch};
    usable.names = (ImageNames){.names = ARENA_NEW(scratch, const char *, query->names.count)};
    Lookup *named = ARENA_NEW(scratch, Lookup, query->names.count);
    for (size_t i = 0; i < query->names.count; i++) {
        StoredPath path = stored_path_parse(scratch, query->names.names[i]);
        bool is_new;
        intern(&seen, path.written, strlen(path.written), &is_new);
        if (path.name && is_new) {
            named[usable.names.count] = (Lookup){search, &usable, .path = path};
            usable.names.names[usable.names.count++] = path.written;
        }
    }
    for (size_t i = 0; i < usable.names.count; i++) {
        apply_rules(&named[i]);
        keep(scratch, &found, &named[i]);
    }
    Lookup guess = {search, .query = &usable};
    if (found.count == 0) {
        apply_rules(&guess);
        keep(scratch, &found, &guess);
    }
    lookup_warn(named, usable.names.count, &guess);
    return found;
}
