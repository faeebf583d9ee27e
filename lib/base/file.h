/* Reading whole files and folders, and writing files whole or not at all. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/bytes.h"
#include "base/job.h"

/* Reads a regular file of at most `limit` bytes into `arena`. */
bool file_peek(Job *job, Arena *arena, const char *path, size_t limit, Bytes *bytes);

/* The same, for a file that the result depends on: it is recorded as an input. */
bool file_read(Job *job, Arena *arena, const char *path, size_t limit, Bytes *bytes);

/* Up to `most` of a file's first bytes, and none if it cannot be read. */
Bytes file_peek_start(Arena *arena, const char *path, size_t most);

typedef struct {
    const char **names; /* sorted by their bytes, without "." and ".." */
    size_t count;
    uint64_t hash;
} FolderListing;

/* Lists a folder into `arena`. It is not recorded as an input. */
bool folder_list(Job *job, Arena *arena, const char *path, FolderListing *listing);

/* The absolute path with every link resolved, in the scratch arena; or NULL, with errno set. */
const char *file_real_path(Job *job, const char *path);

/* Makes a folder and any missing folders above it. */
bool folder_create(Job *job, const char *path);

typedef struct {
    const char *path;
    Bytes bytes;
} OutputFile;

/* Writes every file under a temporary name and only then renames them, so that a failed write
 * replaces nothing. Refuses to replace one of the job's inputs. A path that names a device or a
 * pipe, or "-" for standard output, is written to directly, in its turn before the renaming. */
bool files_write(Job *job, const OutputFile *files, size_t count);
bool file_write(Job *job, const char *path, Bytes bytes);

#endif
