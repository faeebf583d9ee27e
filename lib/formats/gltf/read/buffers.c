/* Bytes: URIs, buffers, and views of them, which may be compressed. */
#include "formats/gltf/read/file.h"

#include "base/cursor.h"
#include "base/file.h"
#include "base/scan.h"

#include <meshoptimizer.h>
#include <sys/stat.h>

enum { BASE64_BITS = 6, MESHOPT_WIDEST_VERTEX = 256 };

bool uri_is_data(const char *uri) {
    return scan_prefix(&uri, "data:");
}

static int hex_value(char letter) {
    letter = lower_case(letter);
    if (is_digit(letter)) {
        return letter - '0';
    }
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

/* A percent sign that starts no escape stands for itself. A NUL follows the result. */
static Bytes decode_percents(Arena *arena, const char *text) {
    uint8_t *out = ARENA_NEW(arena, uint8_t, strlen(text) + 1);
    size_t size = 0;
    for (; *text; text++) {
        if (*text == '%' && hex_value(text[1]) >= 0 && hex_value(text[2]) >= 0) {
            out[size++] = (uint8_t)(hex_value(text[1]) * 16 + hex_value(text[2]));
            text += 2;
        } else {
            out[size++] = (uint8_t)*text;
        }
    }
    return (Bytes){out, size};
}

static const char *uri_path(Arena *arena, const char *uri) {
    return (const char *)decode_percents(arena, uri).data;
}

static bool decode_base64(Element record, Bytes text, Bytes *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t *out = ARENA_NEW(record.file->job->scratch, uint8_t, text.size / 4 * 3 + 2);
    size_t size = 0;
    uint32_t pending = 0;
    int pending_bits = 0;
    for (size_t i = 0; i < text.size && text.data[i] != '='; i++) {
        const char *digit = memchr(digits, text.data[i], sizeof digits - 1);
        if (digit) {
            pending = pending << BASE64_BITS | (uint32_t)(digit - digits);
            pending_bits += BASE64_BITS;
        } else if (text.data[i] > ' ') {
            return element_fail(record, "its data URI is not base64, at character %zu", i);
        }
        if (pending_bits >= 8) {
            pending_bits -= 8;
            out[size++] = (uint8_t)(pending >> pending_bits);
        }
    }
    *bytes = (Bytes){out, size};
    return true;
}

bool uri_read_data(Element record, const char *uri, Bytes *bytes) {
    const char *comma = strchr(uri, ',');
    if (!comma) {
        return element_fail(record, "its data URI has no comma");
    }
    *bytes = decode_percents(record.file->job->scratch, comma + 1);
    const char *mark = strstr(uri, ";base64,");
    return !mark || mark > comma || decode_base64(record, *bytes, bytes);
}

/* Some exporters do not escape names, so one with a percent sign is also tried as it stands. */
const char *uri_find_file(GltfFile *file, const char *uri, const char **written) {
    *written = uri_path(file->job->scratch, uri);
    const char *path = search_file(file->finder.search, *written);
    if (!path && strcmp(*written, uri) != 0) {
        path = search_file(file->finder.search, uri);
        *written = path ? uri : *written;
    }
    return path;
}

bool gltf_find_buffers(GltfFile *file) {
    Elements buffers = file->lists[GLTF_BUFFERS];
    file->buffer_paths = ARENA_NEW(file->job->scratch, const char *, buffers.count);
    uint64_t total = 0;
    for (uint32_t b = 0; b < buffers.count && !file->has_failed; b++) {
        const char *uri = element_text(buffers.items[b], "uri", NULL);
        const char *written;
        const char *path = uri && !uri_is_data(uri) ? uri_find_file(file, uri, &written) : NULL;
        struct stat status;
        total += path && stat(path, &status) == 0 ? (uint64_t)status.st_size : 0;
        element_check_limit(buffers.items[b], total, LIMIT_GLTF_BUFFER_BYTES,
                            "bytes in outside buffers");
        file->buffer_paths[b] = path;
    }
    return !file->has_failed;
}

static bool read_outside_buffer(Element buffer, const char *uri, Bytes *bytes) {
    GltfFile *file = buffer.file;
    const char *path = file->buffer_paths[buffer.index];
    if (!path) {
        const char *name = uri_path(file->job->scratch, uri);
        return element_fail(buffer, "\"%s\" was not found%s", name,
                            search_advice(file->finder.search, name));
    }
    file->has_failed |= !file_read(file->job, file->job->scratch, path, LIMIT_FILE_BYTES, bytes);
    return !file->has_failed;
}

static bool load_buffer(Element buffer, Bytes *bytes) {
    const char *uri = element_text(buffer, "uri", NULL);
    if (uri) {
        return uri_is_data(uri) ? uri_read_data(buffer, uri, bytes)
                                : read_outside_buffer(buffer, uri, bytes);
    }
    *bytes = buffer.file->binary_chunk;
    return (buffer.index == 0 && bytes->data) ||
           element_fail(buffer, "it has no URI, and is not a GLB's binary chunk");
}

/* `range` names a buffer, an offset and a length. */
static bool take_range(Element range, Bytes *bytes) {
    GltfFile *file = range.file;
    Element buffer = element_follow(range, "buffer", GLTF_BUFFERS);
    if (!element_require(range, "buffer") || !element_require(range, "byteLength") ||
        file->has_failed) {
        return false;
    }
    Bytes *whole = &file->buffers[buffer.index];
    if (!whole->data && !load_buffer(buffer, whole)) {
        return false;
    }
    Cursor cursor = cursor_over(*whole);
    cursor_skip(&cursor, element_whole(range, "byteOffset", 0));
    *bytes = cursor_take(&cursor, element_whole(range, "byteLength", 0));
    return !cursor.overrun || element_fail(range, "it runs past the %zu bytes of buffer %u",
                                           whole->size, buffer.index);
}

/* The library asserts its conditions on counts and strides, so they are checked here. */
static bool decode_meshopt(const char *mode, void *out, size_t count, size_t stride, Bytes packed) {
    bool is_index = stride == 2 || stride == 4;
    if (strcmp(mode, "ATTRIBUTES") == 0) {
        return stride > 0 && stride % 4 == 0 && stride <= MESHOPT_WIDEST_VERTEX &&
               meshopt_decodeVertexBuffer(out, count, stride, packed.data, packed.size) == 0;
    }
    if (strcmp(mode, "TRIANGLES") == 0) {
        return is_index && count % 3 == 0 &&
               meshopt_decodeIndexBuffer(out, count, stride, packed.data, packed.size) == 0;
    }
    return strcmp(mode, "INDICES") == 0 && is_index &&
           meshopt_decodeIndexSequence(out, count, stride, packed.data, packed.size) == 0;
}

static bool undo_meshopt_filter(const char *filter, void *out, size_t count, size_t stride) {
    if (strcmp(filter, "OCTAHEDRAL") == 0 && (stride == 4 || stride == 8)) {
        meshopt_decodeFilterOct(out, count, stride);
    } else if (strcmp(filter, "QUATERNION") == 0 && stride == 8) {
        meshopt_decodeFilterQuat(out, count, stride);
    } else if (strcmp(filter, "EXPONENTIAL") == 0 && stride % 4 == 0) {
        meshopt_decodeFilterExp(out, count, stride);
    } else {
        return strcmp(filter, "NONE") == 0;
    }
    return true;
}

static bool decompress(Element layout, Bytes *bytes) {
    uint32_t count = element_whole(layout, "count", 0);
    uint32_t stride = element_whole(layout, "byteStride", 0);
    const char *mode = element_text(layout, "mode", "");
    const char *filter = element_text(layout, "filter", "NONE");
    Bytes packed;
    if (!take_range(layout, &packed) || !element_reserve(layout, (uint64_t)count * stride)) {
        return false;
    }
    size_t size = (size_t)count * stride;
    uint8_t *out = ARENA_NEW(layout.file->job->scratch, uint8_t, size);
    *bytes = (Bytes){out, size};
    return (decode_meshopt(mode, out, count, stride, packed) &&
            undo_meshopt_filter(filter, out, count, stride)) ||
           element_fail(layout, "its meshopt stream does not decode");
}

bool gltf_view(Element view, Bytes *bytes) {
    GltfFile *file = view.file;
    Bytes *kept = &file->views[view.index];
    if (!kept->data) {
        Element layout = element_extension(view, "EXT_meshopt_compression");
        if (!(layout.json ? decompress(layout, kept) : take_range(view, kept))) {
            return false;
        }
    }
    *bytes = *kept;
    return !file->has_failed;
}
