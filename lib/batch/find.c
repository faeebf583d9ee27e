/* Walks folders and a pattern's components together. A folder is the pattern "**". */
#include "batch/find.h"

#include "base/file.h"
#include "base/intern.h"
#include "base/path.h"
#include "base/scan.h"
#include "formats/foreign.h"

#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define WILDCARDS "*?["

enum { HEAD_BYTES = 16 * 1024 };

typedef struct {
    Job *job;
    const char *root;
    const char *pattern; /* in lower case */
    Interner visits;     /* several "**" can reach one place in many ways */
    FoundFiles *found;
} Walk;

/* A search takes no export of our own for a source, since its source is likely to be there too. */
static const InputFormat *guess_format(Arena *scratch, const char *path, bool is_searching,
                                       const ForeignFormat **foreign) {
    ArenaMark mark = arena_mark(scratch);
    Bytes start = file_peek_start(scratch, path, HEAD_BYTES);
    const InputFormat *format = format_detect(start, path);
    *foreign = format ? NULL : foreign_detect(start, path);
    bool is_own = format && format->detect_own_export && format->detect_own_export(start, path);
    arena_rewind(scratch, mark);
    if (is_own && is_searching) {
        return NULL;
    }
    return format ? format : format_from_extension(path);
}

static void add_file(Job *job, FoundFiles *found, const char *path, const char *below,
                     bool must_be_model) {
    struct stat status;
    bool is_there = stat(path, &status) == 0;
    bool is_file = is_there && S_ISREG(status.st_mode);
    const ForeignFormat *foreign = NULL;
    const InputFormat *format = is_file ? guess_format(job->scratch, path, must_be_model, &foreign)
                                        : format_from_extension(path);
    if (must_be_model && (!format_can(format, IS_SOURCE) || (is_there && !is_file))) {
        if (foreign) {
            job_warn(job, path, "passed over: it is %s, which MBJ does not read; %s",
                     foreign->description, foreign->advice);
        }
        return;
    }
    *ARENA_PUSH(job->arena, found->files, found->count) =
        (FoundFile){arena_strdup(job->arena, path), arena_strdup(job->arena, below), format,
                    is_file ? (uint64_t)status.st_size : 0, must_be_model && format->gives_way};
}

static char *lowered(Arena *arena, const char *text) {
    char *copy = arena_strdup(arena, text);
    for (char *letter = copy; *letter; letter++) {
        *letter = lower_case(*letter);
    }
    return copy;
}

bool find_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool is_link(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

static bool is_first_visit(Walk *walk, const char *below, const char *rest) {
    const char *key = arena_printf(walk->job->scratch, "%td/%s", rest - walk->pattern, below);
    bool is_new;
    intern(&walk->visits, key, strlen(key), &is_new);
    return is_new;
}

/* Matches `rest` of the pattern in one folder. */
static bool visit(Walk *walk, const char *below, const char *rest) {
    Job *job = walk->job;
    Arena *scratch = job->scratch;
    const char *component = arena_strndup(scratch, rest, strcspn(rest, "/"));
    const char *next = rest + strlen(component);
    next += strspn(next, "/");
    bool is_deep = strcmp(component, "**") == 0;
    if (!is_first_visit(walk, below, rest)) {
        return true;
    }
    if (is_deep && *next && !visit(walk, below, next)) {
        return false;
    }
    ArenaMark mark = arena_mark(scratch);
    FolderListing listing;
    bool is_done = folder_list(
        job, scratch, *below ? path_join(scratch, walk->root, below) : walk->root, &listing);
    for (size_t i = 0; i < listing.count && is_done; i++) {
        const char *name = listing.names[i];
        if (fnmatch(component, lowered(scratch, name), FNM_PERIOD) != 0) {
            continue;
        }
        const char *name_below = path_join(scratch, below, name);
        const char *path = path_join(scratch, walk->root, name_below);
        bool may_descend = is_deep ? !is_link(path) : *next != '\0'; /* links may form a loop */
        if (may_descend && find_is_folder(path)) {
            is_done = visit(walk, name_below, is_deep ? rest : next);
        } else if (!*next) {
            add_file(job, walk->found, path, name_below, true);
        }
    }
    arena_rewind(scratch, mark);
    return is_done;
}

static bool walk_from(Job *job, const char *root, const char *pattern, FoundFiles *found) {
    Walk walk = {job, root, lowered(job->arena, pattern), {.arena = job->arena}, found};
    found->folder = root;
    ArenaMark mark = arena_mark(job->scratch);
    bool is_done = visit(&walk, "", walk.pattern);
    arena_rewind(job->scratch, mark);
    return is_done;
}

bool find_path(Job *job, const char *path, FoundFiles *found) {
    if (find_is_folder(path)) {
        return walk_from(job, path, "**", found);
    }
    add_file(job, found, path, path_name(path), false);
    return true;
}

bool find_pattern(Job *job, const char *folder, const char *pattern, FoundFiles *found) {
    const char *whole = path_join(job->arena, folder, pattern);
    size_t fixed = strcspn(pattern, WILDCARDS);
    if (pattern[fixed] == '\0' || access(whole, F_OK) == 0) {
        return find_path(job, whole, found);
    }
    while (fixed > 0 && pattern[fixed - 1] != '/') {
        fixed--;
    }
    const char *root =
        fixed ? path_join(job->arena, folder, arena_strndup(job->arena, pattern, fixed)) : folder;
    return !find_is_folder(root) || walk_from(job, root, pattern + fixed, found);
}
