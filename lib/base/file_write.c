#include "base/file.h"

#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *target;    /* with links followed, so that a link stays a link */
    const char *temporary; /* NULL for a device or a pipe */
} Destination;

bool folder_create(Job *job, const char *path) {
    ArenaMark mark = arena_mark(job->scratch);
    char *partial = arena_printf(job->scratch, "%s/", path);
    int cause = 0;
    for (char *slash = strchr(partial + 1, '/'); slash && !cause; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        struct stat status;
        if (mkdir(partial, 0777) != 0) {
            cause = errno == EEXIST ? ENOTDIR : errno;
        }
        if (stat(partial, &status) == 0 && S_ISDIR(status.st_mode)) {
            cause = 0;
        }
        *slash = '/';
    }
    arena_rewind(job->scratch, mark);
    return cause == 0 ||
           job_fail(job, path, "cannot create the folder: %s", job_system_error(job, cause));
}

static bool is_standard_output(const char *path) {
    return strcmp(path, "-") == 0;
}

static bool is_an_input(const Job *job, const struct stat *output) {
    for (size_t i = 0; i < job->input_count; i++) {
        struct stat input;
        if (stat(job->inputs[i].path, &input) == 0 && input.st_dev == output->st_dev &&
            input.st_ino == output->st_ino) {
            return true;
        }
    }
    return false;
}

static bool plan_destination(Job *job, const char *path, Destination *destination) {
    static atomic_uint serial;
    struct stat status;
    destination->target = path;
    if (is_standard_output(path)) {
        return true;
    }
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode)) {
            return job_fail(job, path, "cannot write: it is a folder");
        }
        if (!S_ISREG(status.st_mode)) {
            return true;
        }
        if (is_an_input(job, &status)) {
            return job_fail(job, path, "cannot write: it is also an input");
        }
        const char *resolved = file_real_path(job, path);
        destination->target = resolved ? resolved : path;
    }
    destination->temporary = arena_printf(job->scratch, "%s/.mbj-%ld-%u.tmp",
                                          path_folder(job->scratch, destination->target),
                                          (long)getpid(), atomic_fetch_add(&serial, 1));
    return true;
}

/* Returns 0 or an errno. */
static int write_destination(const Destination *destination, Bytes bytes) {
    int descriptor = -1;
    if (destination->temporary) {
        unlink(destination->temporary); /* left by a killed process that had our number */
        descriptor = open(destination->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } else if (is_standard_output(destination->target)) {
        descriptor = dup(STDOUT_FILENO);
    } else {
        descriptor = open(destination->target, O_WRONLY | O_CLOEXEC);
    }
    if (descriptor < 0) {
        return errno;
    }
    int cause = 0;
    for (size_t done = 0; done < bytes.size && cause == 0;) {
        ssize_t written = write(descriptor, bytes.data + done, bytes.size - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            cause = errno;
        }
    }
    if (close(descriptor) != 0 && cause == 0) {
        cause = errno;
    }
    return cause;
}

static bool write_then_rename(Job *job, const OutputFile *files, const Destination *destinations,
                              size_t count) {
    for (size_t i = 0; i < count; i++) {
        int cause = write_destination(&destinations[i], files[i].bytes);
        if (cause != 0) {
            const char *name =
                is_standard_output(files[i].path) ? "standard output" : files[i].path;
            return job_fail(job, name, "cannot write: %s", job_system_error(job, cause));
        }
    }
    for (size_t i = 0; i < count; i++) {
        const Destination *destination = &destinations[i];
        if (destination->temporary && rename(destination->temporary, destination->target) != 0) {
            return job_fail(job, files[i].path, "cannot write: %s", job_system_error(job, errno));
        }
    }
    return true;
}

bool files_write(Job *job, const OutputFile *files, size_t count) {
    ArenaMark mark = arena_mark(job->scratch);
    Destination *destinations = ARENA_NEW(job->scratch, Destination, count);
    bool succeeded = true;
    for (size_t i = 0; i < count && succeeded; i++) {
        succeeded = plan_destination(job, files[i].path, &destinations[i]);
    }
    succeeded = succeeded && write_then_rename(job, files, destinations, count);
    for (size_t i = 0; i < count && !succeeded; i++) {
        if (destinations[i].temporary) {
            unlink(destinations[i].temporary);
        }
    }
    arena_rewind(job->scratch, mark);
    return succeeded;
}

bool file_write(Job *job, const char *path, Bytes bytes) {
    return files_write(job, &(OutputFile){path, bytes}, 1);
}
