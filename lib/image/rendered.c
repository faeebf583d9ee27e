/* The mark is a text chunk, straight after the header. */
#include "image/rendered.h"

#include "base/buffer.h"
#include "base/limits.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { MARK_AT = 33 }; /* the signature, and the IHDR chunk */

/* Its length, tag, keyword, text and CRC. */
static const char mark[] = "\0\0\0\x17"
                           "tEXt"
                           "Software\0"
                           "mbjtool render"
                           "\x15\x93\xEA\xCF";
enum { MARK_BYTES = sizeof mark - 1 };

Bytes rendered_mark(Arena *arena, Bytes png) {
    Buffer out = {.arena = arena};
    buffer_put(&out, png.data, MARK_AT);
    buffer_put(&out, mark, MARK_BYTES);
    buffer_put(&out, png.data + MARK_AT, png.size - MARK_AT);
    return buffer_bytes(&out);
}

static void note_as_passed_over(Job *job, const char *path) {
    ArenaMark before = arena_mark(job->scratch);
    Bytes bytes;
    if (file_peek(job, job->scratch, path, LIMIT_FILE_BYTES, &bytes)) {
        uint64_t hash = hash_bytes(bytes.data, bytes.size);
        job_add_input(job, (JobInput){.path = path, .hash = hash, .is_passed_over = true});
    }
    job_clear_error(job);
    arena_rewind(job->scratch, before);
}

bool rendered_is_marked(Job *job, const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return false;
    }
    char found[MARK_BYTES];
    bool is_marked = pread(descriptor, found, MARK_BYTES, MARK_AT) == MARK_BYTES &&
                     memcmp(found, mark, MARK_BYTES) == 0;
    close(descriptor);
    if (is_marked) {
        note_as_passed_over(job, path);
    }
    return is_marked;
}
