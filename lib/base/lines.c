/* A line ends at LF, CR LF or CR. */
#include "base/lines.h"

#include "base/limits.h"

Lines lines_over(Job *job, const char *path, Bytes bytes) {
    return (Lines){.job = job,
                   .path = path,
                   .rest = bytes,
                   .encoding = text_encoding(bytes),
                   .line.arena = job->scratch};
}

static bool ends_line(uint32_t unit) {
    return unit == '\n' || unit == '\r';
}

static size_t first_line_bytes(Bytes text, TextEncoding encoding) {
    size_t size = 0;
    if (encoding == TEXT_8_BIT) {
        while (size < text.size && !ends_line(text.data[size])) {
            size++;
        }
        return size;
    }
    while (size < text.size && !ends_line(text_unit_at(text, size, encoding))) {
        size += text_unit_bytes(encoding);
    }
    return size < text.size ? size : text.size;
}

static Bytes take_line(Bytes *text, TextEncoding encoding) {
    Bytes line = {text->data, first_line_bytes(*text, encoding)};
    size_t taken = line.size + text_unit_bytes(encoding);
    if (text_unit_at(*text, line.size, encoding) == '\r' &&
        text_unit_at(*text, taken, encoding) == '\n') {
        taken += text_unit_bytes(encoding);
    }
    taken = taken < text->size ? taken : text->size;
    *text = (Bytes){text->data + taken, text->size - taken};
    return line;
}

char *lines_next(Lines *lines) {
    if (lines->rest.size == 0) {
        return NULL;
    }
    Bytes line = take_line(&lines->rest, lines->encoding);
    lines->number++;
    if (!lines_check_limit(lines, line.size, LIMIT_LINE_BYTES, "bytes in a line")) {
        lines->rest.size = 0;
        return NULL;
    }
    lines->line.size = 0;
    text_append(&lines->line, line, lines->encoding);
    buffer_u8(&lines->line, 0);
    return text_trim((char *)lines->line.data);
}

bool lines_check_limit(const Lines *lines, uint64_t total, uint32_t limit, const char *what) {
    return total <= limit ||
           job_fail(lines->job, lines->path, "line %u: more than the limit of %u %s", lines->number,
                    limit, what);
}
