/* Skins as run-length coded PCX with the nearest of a colourway's tones. */
#include "base/buffer.h"
#include "squire/paint.h"

enum {
    PCX_HEADER_BYTES = 128,
    PCX_PLANES_AT = 65,
    PCX_RUN_FLAG = 0xC0,
    PCX_LONGEST_RUN = 0x3F,
    PCX_PALETTE_MARK = 0x0C,
    PCX_COLORS = 256,
    TONES_PER_INK = PCX_COLORS / INK_COUNT,
};

static uint8_t nearest_color(const Vec3 *palette, const uint8_t *rgba) {
    Vec3 color = {rgba[0], rgba[1], rgba[2]};
    int nearest = 0;
    float least = INFINITY;
    for (int i = 0; i < INK_COUNT * TONES_PER_INK; i++) {
        Vec3 difference = vec3_sub(palette[i], color);
        if (vec3_dot(difference, difference) < least) {
            least = vec3_dot(difference, difference);
            nearest = i;
        }
    }
    return (uint8_t)nearest;
}

static void put_pcx_header(Buffer *pcx, const Image *image) {
    static const uint8_t OPENING[] = {0x0A, 5, 1, 8}; /* magic, version, run-length, 8 bits */
    buffer_put(pcx, OPENING, sizeof OPENING);
    buffer_u32(pcx, 0); /* the top left corner */
    buffer_u16(pcx, image->width - 1);
    buffer_u16(pcx, image->height - 1);
    buffer_grow(pcx, PCX_PLANES_AT - pcx->size);
    buffer_u8(pcx, 1);
    buffer_u16(pcx, image->width);
    buffer_u16(pcx, 1); /* colour, not grey */
    buffer_align(pcx, PCX_HEADER_BYTES);
}

static void put_pcx_row(Buffer *pcx, const uint8_t *row, uint32_t width) {
    for (uint32_t x = 0, run = 0; x < width; x += run) {
        for (run = 1; run < PCX_LONGEST_RUN && x + run < width && row[x + run] == row[x];) {
            run++;
        }
        if (run > 1 || row[x] >= PCX_RUN_FLAG) {
            buffer_u8(pcx, PCX_RUN_FLAG | run);
        }
        buffer_u8(pcx, row[x]);
    }
}

Bytes encode_pcx(Arena *arena, const Image *image, const Colorway *colorway) {
    Vec3 palette[PCX_COLORS] = {0};
    for (int i = 0; i < INK_COUNT * TONES_PER_INK; i++) {
        float tone = 2 * (float)(i % TONES_PER_INK) / (TONES_PER_INK - 1) - 1;
        palette[i] = ramp_color(&colorway->ramps[i / TONES_PER_INK], tone);
    }

    Buffer pcx = {.arena = arena};
    put_pcx_header(&pcx, image);
    uint8_t *row = ARENA_NEW(arena, uint8_t, image->width);
    for (size_t y = 0; y < image->height; y++) {
        for (size_t x = 0; x < image->width; x++) {
            row[x] = nearest_color(palette, &image->rgba[4 * (y * image->width + x)]);
        }
        put_pcx_row(&pcx, row, image->width);
    }
    buffer_u8(&pcx, PCX_PALETTE_MARK);
    for (int i = 0; i < 3 * PCX_COLORS; i++) {
        buffer_u8(&pcx, (uint32_t)lroundf(vec3_axis(palette[i / 3], i % 3)));
    }
    return buffer_bytes(&pcx);
}
