/* PNG files, through stb_image_write. */
#include "image/file.h"
#include "image/pixels.h"

#include <stb_image_write.h>
#include <stdlib.h>

/* What stb_image_write may need. It aborts if memory runs out. */
enum { WRITER_COPIES = 6, WRITER_TABLE_BYTES = 4 << 20 };

typedef struct {
    uint8_t *data;
    size_t size;
} HeapBytes;

/* Called once, with the whole file. An arena that ran out here would jump past stb's free(). */
static void keep_png(void *context, void *data, int size) {
    HeapBytes *png = context;
    png->size = (size_t)size;
    png->data = malloc(png->size);
    if (png->data) {
        memcpy(png->data, data, png->size);
    }
}

static Bytes write_png(Arena *arena, const Image *image, size_t channels) {
    ArenaMark mark = arena_mark(arena);
    size_t count = image_texel_count(image);
    uint8_t *samples = image->rgba;
    if (channels < TEXEL_BYTES) {
        samples = arena_alloc(arena, count, channels);
        for (size_t i = 0; i < count; i++) {
            memcpy(samples + i * channels, image->rgba + i * TEXEL_BYTES, channels);
        }
    }
    arena_expect(arena, WRITER_COPIES * count * channels + WRITER_TABLE_BYTES);
    HeapBytes png = {0};
    stbi_write_png_to_func(keep_png, &png, (int)image->width, (int)image->height, (int)channels,
                           samples, 0);
    arena_rewind(arena, mark);
    if (!png.data) {
        arena_exhausted(arena);
    }
    arena_adopt(arena, png.data, free);
    return (Bytes){png.data, png.size};
}

Bytes image_to_png(Arena *arena, const Image *image) {
    return write_png(arena, image, TEXEL_BYTES);
}

Bytes image_to_opaque_png(Arena *arena, const Image *image) {
    return write_png(arena, image, ALPHA);
}
