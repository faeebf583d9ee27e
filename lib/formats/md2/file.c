/* The header gives each section's place. The GL commands repeat the triangles and are not read. */
#include "formats/md2/file.h"

#include "base/cursor.h"

enum { VERSION = 8, SIGNATURE_BYTES = 4, FALLBACK_SKIN_SIDE = 256 };

typedef enum {
    FIELD_VERSION,
    FIELD_SKIN_WIDTH,
    FIELD_SKIN_HEIGHT,
    FIELD_FRAME_BYTES,
    FIELD_SKINS,
    FIELD_VERTICES,
    FIELD_TEXCOORDS,
    FIELD_TRIANGLES,
    FIELD_GL_WORDS,
    FIELD_FRAMES,
    FIELD_SKINS_AT,
    FIELD_TEXCOORDS_AT,
    FIELD_TRIANGLES_AT,
    FIELD_FRAMES_AT,
    FIELD_GL_AT,
    FIELD_END_AT,
    FIELD_COUNT,
} Field;

static bool check_counts(Job *job, const char *path, const int32_t *header) {
    static const struct {
        Field field;
        int32_t least, most;
        const char *name;
    } counts[] = {
        {FIELD_SKINS, 0, INT32_MAX, "skins"},
        {FIELD_VERTICES, 0, LIMIT_ANIMATED_POINTS, "vertices"},
        {FIELD_TEXCOORDS, 0, INT32_MAX, "texture coordinates"},
        {FIELD_TRIANGLES, 0, LIMIT_TRIANGLES, "triangles"},
        {FIELD_FRAMES, 1, LIMIT_FRAMES, "frames"},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        int32_t count = header[counts[i].field];
        if (count < counts[i].least) {
            return job_fail(job, path, "header: it cannot have %d %s", count, counts[i].name);
        }
        if (count > counts[i].most) {
            return job_fail(job, path, "header: %d %s; the limit is %d", count, counts[i].name,
                            counts[i].most);
        }
    }
    int32_t vertices = header[FIELD_VERTICES];
    if (vertices * header[FIELD_FRAMES] > LIMIT_POINT_FRAMES) {
        return job_fail(job, path, "header: %d vertices times %d frames; the limit is %d", vertices,
                        header[FIELD_FRAMES], LIMIT_POINT_FRAMES);
    }
    if (header[FIELD_FRAME_BYTES] < MD2_FRAME_HEADER_BYTES + MD2_VERTEX_BYTES * vertices) {
        return job_fail(job, path, "header: a frame of %d bytes cannot hold %d vertices",
                        header[FIELD_FRAME_BYTES], vertices);
    }
    return true;
}

/* False, with an empty section, if it leaves the file. An empty one may claim to be anywhere. */
static bool find_section(Bytes bytes, int32_t at, int32_t count, int32_t record_bytes,
                         Md2Section *section) {
    Cursor cursor = cursor_over(bytes);
    cursor_seek(&cursor, count ? (uint32_t)at : 0);
    section->bytes = cursor_take(&cursor, (uint64_t)count * (uint64_t)record_bytes);
    section->count = cursor.overrun ? 0 : (uint32_t)count;
    section->record_bytes = (size_t)record_bytes;
    return !cursor.overrun;
}

static bool find_sections(Job *job, Bytes bytes, const int32_t *header, Md2File *file) {
    const struct {
        Field at, count;
        int32_t record_bytes;
        Md2Section *section;
        const char *name;
    } needed[] = {
        {FIELD_TEXCOORDS_AT, FIELD_TEXCOORDS, MD2_TEXCOORD_BYTES, &file->texcoords,
         "texture coordinates"},
        {FIELD_TRIANGLES_AT, FIELD_TRIANGLES, MD2_TRIANGLE_BYTES, &file->triangles, "triangles"},
        {FIELD_FRAMES_AT, FIELD_FRAMES, header[FIELD_FRAME_BYTES], &file->frames, "frames"},
    };
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        int32_t at = header[needed[i].at];
        int32_t count = header[needed[i].count];
        if (!find_section(bytes, at, count, needed[i].record_bytes, needed[i].section)) {
            return job_fail(job, file->path,
                            "byte %d: the %d %s run past the file's end at byte %zu", at, count,
                            needed[i].name, bytes.size);
        }
    }
    if (!find_section(bytes, header[FIELD_SKINS_AT], header[FIELD_SKINS], MD2_SKIN_BYTES,
                      &file->skins)) {
        job_warn(job, file->path, "the skin names lie outside the file, and are ignored");
    }
    return true;
}

static void take_skin_size(Job *job, int32_t width, int32_t height, Md2File *file) {
    if (width <= 0 || height <= 0) {
        job_warn(job, file->path, "header: the skin size is %d x %d; UVs assume %d x %d", width,
                 height, FALLBACK_SKIN_SIDE, FALLBACK_SKIN_SIDE);
        width = height = FALLBACK_SKIN_SIDE;
    }
    file->skin_width = (uint32_t)width;
    file->skin_height = (uint32_t)height;
}

bool md2_detect(Bytes bytes, const char *path) {
    (void)path;
    return bytes_start_with(bytes, "IDP2");
}

bool md2_open(Job *job, const char *path, Bytes bytes, Md2File *file) {
    if (!md2_detect(bytes, path)) {
        return job_fail(job, path, "not an MD2 file: it does not start with \"IDP2\"");
    }
    Cursor cursor = cursor_over(bytes);
    cursor_skip(&cursor, SIGNATURE_BYTES);
    int32_t header[FIELD_COUNT];
    for (int field = 0; field < FIELD_COUNT; field++) {
        header[field] = cursor_i32(&cursor);
    }
    if (cursor.overrun) {
        return job_fail(job, path, "byte %zu: the file ends inside its header", bytes.size);
    }
    if (header[FIELD_VERSION] != VERSION) {
        return job_fail(job, path, "header: MD2 version %d is unknown; it must be %d",
                        header[FIELD_VERSION], VERSION);
    }
    *file = (Md2File){.path = path, .vertex_count = (uint32_t)header[FIELD_VERTICES]};
    if (!check_counts(job, path, header) || !find_sections(job, bytes, header, file)) {
        return false;
    }
    take_skin_size(job, header[FIELD_SKIN_WIDTH], header[FIELD_SKIN_HEIGHT], file);
    return true;
}
