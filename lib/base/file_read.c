#include "base/file.h"

#include "base/intern.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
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

bool file_read(Job *job, Arena *arena, const char *path, size_t limit, Bytes *bytes) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return job_fail(job, path, "cannot read: %s", strerror(errno));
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
        return job_fail(job, path, "cannot read: %s", strerror(cause));
    }
    job_add_input(job, (JobInput){.path = path, .hash = hash_bytes(data, size)});
    *bytes = (Bytes){data, size};
    return true;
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

bool folder_list(Job *job, Arena *arena, const char *path, FolderListing *listing) {
    *listing = (FolderListing){0};
    OpenFolder *folder = ARENA_NEW(arena, OpenFolder, 1);
    arena_adopt(arena, folder, close_folder);
    folder->handle = opendir(path);
    if (!folder->handle) {
        return job_fail(job, path, "cannot list the folder: %s", strerror(errno));
    }
    for (struct dirent *entry; (entry = readdir(folder->handle)) != NULL;) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            const char *name = arena_strdup(arena, entry->d_name);
            *ARENA_PUSH(arena, listing->names, listing->count) = name;
            listing->hash += hash_bytes(name, strlen(name));
        }
    }
    close_folder(folder);
    if (listing->count > 0) {
        qsort((void *)listing->names, listing->count, sizeof *listing->names, compare_names);
    }
    job_add_input(job, (JobInput){.path = path, .is_folder = true, .hash = listing->hash});
    return true;
}
