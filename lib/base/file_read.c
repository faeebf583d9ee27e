#include "base/file.h"

#include "base/intern.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns 0 or an errno. `size` comes back smaller if the file has shrunk. */
static int read_into(const char *path, uint8_t *data, size_t *size) {
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    int cause = 0;
    size_t done = 0;
    while (done < *size && cause == 0) {
        ssize_t got = read(descriptor, data + done, *size - done);
        if (got > 0) {
            done += (size_t)got;
        } else if (got == 0) {
            *size = done;
        } else if (errno != EINTR) {
            cause = errno;
        }
    }
    close(descriptor);
    return cause;
}

bool file_peek(Job *job, Arena *arena, const char *path, size_t limit, Bytes *bytes) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return job_fail(job, path, "cannot read: %s", job_system_error(job, errno));
    }
    if (!S_ISREG(status.st_mode)) {
        return job_fail(job, path, "cannot read: it is %s",
                        S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    }
    if ((uint64_t)status.st_size > limit) {
        return job_fail(job, path, "the file has %lld bytes; the limit is %zu",
                        (long long)status.st_size, limit);
    }
    size_t size = (size_t)status.st_size;
    uint8_t *data = arena_alloc(arena, size, 1);
    int cause = read_into(path, data, &size);
    if (cause != 0) {
        return job_fail(job, path, "cannot read: %s", job_system_error(job, cause));
    }
    *bytes = (Bytes){data, size};
    return true;
}

bool file_read(Job *job, Arena *arena, const char *path, size_t limit, Bytes *bytes) {
    if (!file_peek(job, arena, path, limit, bytes)) {
        return false;
    }
    uint64_t hash = hash_bytes(bytes->data, bytes->size);
    job_add_input(job, (JobInput){.path = path, .hash = hash, .size = bytes->size});
    return true;
}

Bytes file_peek_start(Arena *arena, const char *path, size_t most) {
    uint8_t *data = arena_alloc(arena, most, 1);
    size_t size = most;
    int cause = read_into(path, data, &size);
    return (Bytes){data, cause == 0 ? size : 0};
}

const char *file_real_path(Job *job, const char *path) {
    char real[PATH_MAX];
    if (realpath(path, real)) {
        return arena_strdup(job->scratch, real);
    }
    if (errno == ENOMEM) {
        arena_exhausted(job->scratch);
    }
    return NULL;
}

typedef struct {
    DIR *handle;
} OpenFolder;

static void close_folder(void *resource) {
    OpenFolder *folder = resource;
    if (folder->handle) {
        closedir(folder->handle);
        folder->handle = NULL;
    }
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Returns 0 or an errno. */
static int read_names(Arena *arena, DIR *folder, FolderListing *listing) {
    for (;;) {
        errno = 0; /* readdir() gives NULL for a failure as for the end */
        const struct dirent *entry = readdir(folder);
        if (!entry) {
            return errno;
        }
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            const char *name = arena_strdup(arena, entry->d_name);
            *ARENA_PUSH(arena, listing->names, listing->count) = name;
            listing->hash += hash_bytes(name, strlen(name));
        }
    }
}

bool folder_list(Job *job, Arena *arena, const char *path, FolderListing *listing) {
    *listing = (FolderListing){0};
    OpenFolder *folder = ARENA_NEW(arena, OpenFolder, 1);
    arena_adopt(arena, folder, close_folder);
    folder->handle = opendir(path);
    int cause = folder->handle ? read_names(arena, folder->handle, listing) : errno;
    close_folder(folder);
    if (cause == ENOMEM) {
        arena_exhausted(arena); /* or a search would take the folder for an empty one */
    }
    if (cause != 0) {
        *listing = (FolderListing){0};
        return job_fail(job, path, "cannot list the folder: %s", job_system_error(job, cause));
    }
    if (listing->count > 0) {
        qsort((void *)listing->names, listing->count, sizeof *listing->names, compare_names);
    }
    return true;
}
