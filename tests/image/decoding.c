#include "decoding.h"

Image image;

bool decode(Buffer file) {
    return image_decode(job, "picture", buffer_bytes(&file), &image);
}

Buffer literal(const void *bytes, size_t size) {
    Buffer out = {.arena = job->arena};
    buffer_put(&out, bytes, size);
    return out;
}

bool has_pixels(Buffer rgba) {
    return image_texel_count(&image) * TEXEL_BYTES == rgba.size &&
           memcmp(image.rgba, rgba.data, rgba.size) == 0;
}

/* The full palette comes first, to leave colours behind in stb_image's memory. */
void assert_black_beyond_the_palette(Buffer (*make)(uint32_t color_count)) {
    const uint32_t counts[] = {256, 255, 1};
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        assert_ok(decode(make(counts[c])));
        for (size_t i = 0; i < 256; i++) {
            const uint8_t color[] = {i, 1, 2, 255};
            const uint8_t black[] = {0, 0, 0, 255};
            cr_assert_arr_eq(image.rgba + 4 * i, i < counts[c] ? color : black, 4);
        }
    }
    cr_assert_not(decode(make(0)));
}
