/* The cache has a job of its own, which is used only under its lock. An index never changes once
 * it is made, so it is read without the lock. */
#include "batch/folders.h"

#include "base/limits.h"
#include "base/path.h"
#include "locate/folder_index.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define OWN_PREFIX ".mbj-" /* of the records' folder, and of temporary files */

typedef struct {
    FolderSource source;
    pthread_mutex_t lock;
    Job job;
    Interner paths; /* each value is 1 + an index into `indexes`, or 0 */
    FolderIndex *indexes;
    uint32_t index_count;
} Folders;

typedef struct {
    Folders *folders;
    const char *path;
    FolderIndex index;
} Request;

/* Covers what decides whether a search can use a name: where it leads, and what is there. */
static uint64_t hash_entry(Arena *scratch, const char *folder, const char *name) {
    ArenaMark mark = arena_mark(scratch);
    const char *path = path_join(scratch, folder, name);
    struct stat status;
    char target[PATH_MAX];
    bool is_link = lstat(path, &status) == 0 && S_ISLNK(status.st_mode) && realpath(path, target);
    bool is_readable = access(path, R_OK) == 0 && stat(path, &status) == 0;
    bool is_usable = is_readable && S_ISREG(status.st_mode) && status.st_size <= LIMIT_FILE_BYTES;
    const char *key =
        arena_printf(scratch, "%s/%d%d%s", name, is_readable, is_usable, is_link ? target : "");
    uint64_t hash = hash_bytes(key, strlen(key));
    arena_rewind(scratch, mark);
    return hash;
}

static FolderListing list_without_outputs(Job *job, const char *path) {
    FolderListing all;
    folder_list(job, job->scratch, path, &all); /* a failure leaves it empty */
    FolderListing kept = {.names = ARENA_NEW(job->arena, const char *, all.count)};
    for (size_t i = 0; i < all.count; i++) {
        const char *name = all.names[i];
        if (strncmp(name, OWN_PREFIX, strlen(OWN_PREFIX)) != 0 &&
            !path_has_extension(name, ".mbj")) {
            kept.names[kept.count++] = arena_strdup(job->arena, name);
            kept.hash += hash_entry(job->scratch, path, name);
        }
    }
    return kept;
}

static bool look_up(Job *job, void *context) {
    Request *request = context;
    Folders *folders = request->folders;
    uint32_t number = intern(&folders->paths, request->path, strlen(request->path), NULL);
    Interned *entry = &folders->paths.entries[number];
    if (entry->value == 0) {
        FolderIndex index =
            folder_index_create(job->arena, list_without_outputs(job, request->path));
        *ARENA_PUSH(job->arena, folders->indexes, folders->index_count) = index;
        entry->value = folders->index_count;
        arena_free(job->scratch);
    }
    request->index = folders->indexes[entry->value - 1];
    return true;
}

static FolderIndex open_folder(void *context, Job *job, const char *path) {
    Request request = {.folders = context, .path = path};
    pthread_mutex_lock(&request.folders->lock);
    bool is_found = job_run(&request.folders->job, look_up, &request);
    pthread_mutex_unlock(&request.folders->lock);
    if (!is_found) {
        arena_exhausted(job->arena);
    }
    return request.index;
}

static void release(void *resource) {
    Folders *folders = resource;
    job_free(&folders->job);
    pthread_mutex_destroy(&folders->lock);
}

const FolderSource *folders_create(Arena *arena) {
    Folders *folders = ARENA_NEW(arena, Folders, 1);
    if (pthread_mutex_init(&folders->lock, NULL) != 0) {
        arena_exhausted(arena);
    }
    job_init(&folders->job);
    arena_adopt(arena, folders, release);
    folders->source = (FolderSource){open_folder, folders};
    folders->paths.arena = folders->job.arena;
    return &folders->source;
}
