/* The cache has a job of its own, which is used only under its lock. What it makes never
 * changes, so it is read without the lock. */
#include "batch/folders.h"

#include "base/limits.h"
#include "base/path.h"
#include "formats/table.h"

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
    FolderCache cache;
} Folders;

typedef struct {
    Folders *folders;
    const char *path;
    bool with_owners;
    Folder folder;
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

static FolderListing list_without_outputs(Job *job, Arena *arena, const char *path) {
    FolderListing all;
    folder_list(job, job->scratch, path, &all); /* a failure leaves it empty */
    FolderListing kept = {.names = ARENA_NEW(arena, const char *, all.count)};
    for (size_t i = 0; i < all.count; i++) {
        const char *name = all.names[i];
        if (strncmp(name, OWN_PREFIX, strlen(OWN_PREFIX)) != 0 &&
            !path_has_extension(name, ".mbj")) {
            kept.names[kept.count++] = arena_strdup(arena, name);
            kept.hash += hash_entry(job->scratch, path, name);
        }
    }
    return kept;
}

static bool look_up(Job *job, void *context) {
    Request *request = context;
    request->folder =
        folder_cache_open(&request->folders->cache, request->path, request->with_owners);
    arena_free(job->scratch);
    return true;
}

static Folder open_folder(void *context, Job *job, const char *path, bool with_owners) {
    Request request = {.folders = context, .path = path, .with_owners = with_owners};
    pthread_mutex_lock(&request.folders->lock);
    bool is_found = job_run(&request.folders->job, look_up, &request);
    pthread_mutex_unlock(&request.folders->lock);
    if (!is_found) {
        arena_exhausted(job->arena);
    }
    return request.folder;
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
    Job *own = &folders->job;
    folders->cache = (FolderCache){own, own->arena, &model_files, list_without_outputs,
                                   .paths.arena = own->arena};
    return &folders->source;
}
