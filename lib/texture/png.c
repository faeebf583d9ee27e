/* PNG through stb. */
#include "texture/codec.h"

#include "image/png.h"

#include <errno.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <string.h>

enum { HEADER_ROOM = 1024 };

typedef struct {
    uint8_t *data;
    size_t capacity, size;
} Room;

/* Called once, with the whole file, while stb holds memory: so it must not allocate. */
static void fill_room(void *context, void *data, int size) {
    Room *room = context;
    if ((size_t)size <= room->capacity) {
        room->size = (size_t)size;
        memcpy(room->data, data, room->size);
    }
}

Bytes png_encode(Job *job, const Image *image, bool has_alpha) {
    ArenaMark mark = arena_mark(job->scratch);
    size_t channels = has_alpha ? TEXEL_BYTES : ALPHA;
    size_t size = image_texel_count(image) * channels;
    uint8_t *samples = ARENA_NEW(job->scratch, uint8_t, size);
    for (size_t i = 0; i < image_texel_count(image); i++) {
        memcpy(samples + i * channels, image->rgba + i * TEXEL_BYTES, channels);
    }
    /* Each row gains a byte, and stb stores what it cannot compress. */
    Room room = {.capacity = size + size / 8 + 2 * image->height + HEADER_ROOM};
    room.data = ARENA_NEW(job->scratch, uint8_t, room.capacity);
    png_expect_writing(job->scratch, size);
    stbi_write_png_to_func(fill_room, &room, (int)image->width, (int)image->height, (int)channels,
                           samples, 0);
    if (room.size == 0) {
        arena_exhausted(job->scratch);
    }
    Bytes png = {ARENA_COPY(job->arena, uint8_t, room.data, room.size), room.size};
    arena_rewind(job->scratch, mark);
    return png;
}

bool png_decode(Job *job, const char *path, Bytes bytes, Image *image) {
    static const char SIGNATURE[] = "\x89PNG\r\n\x1A\n";
    int width = 0;
    int height = 0;
    int channels = 0;
    if (bytes.size < sizeof SIGNATURE || bytes.size > LIMIT_FILE_BYTES ||
        memcmp(bytes.data, SIGNATURE, sizeof SIGNATURE - 1) != 0 ||
        !stbi_info_from_memory(bytes.data, (int)bytes.size, &width, &height, &channels) ||
        (uint32_t)width != image->width || (uint32_t)height != image->height) {
        return job_fail(job, path, "a texture is not a PNG image of its stated size");
    }
    uint8_t *rgba = NULL;
    if (png_check(job->scratch, bytes, stbi_zlib_decode_buffer) == PNG_FITS) {
        ArenaMark mark = arena_mark(job->scratch);
        bytes = png_fill_palette(job->scratch, bytes);
        errno = 0;
        rgba = stbi_load_from_memory(bytes.data, (int)bytes.size, &width, &height, &channels,
                                     TEXEL_BYTES);
        if (!rgba && errno == ENOMEM) {
            arena_exhausted(job->scratch);
        }
        arena_rewind(job->scratch, mark);
    }
    if (!rgba) {
        return job_fail(job, path, "a texture's PNG image is damaged");
    }
    memcpy(image->rgba, rgba, image_texel_count(image) * TEXEL_BYTES);
    stbi_image_free(rgba);
    return true;
}
