/* Clears to a gradient, and resolves with a box filter. */
#include "preview/canvas.h"

#include <string.h>

static const Vec3 BACKGROUND_TOP = {112, 126, 154};
static const Vec3 BACKGROUND_BOTTOM = {66, 74, 98};

Canvas canvas_create(Arena *arena, uint32_t width, uint32_t height, int samples_across) {
    Canvas canvas = {.width = (int)width * samples_across,
                     .height = (int)height * samples_across,
                     .samples_across = samples_across};
    size_t count = (size_t)canvas.width * (size_t)canvas.height;
    canvas.colors = ARENA_NEW(arena, uint8_t, 3 * count);
    canvas.nearness = ARENA_NEW(arena, float, count);
    return canvas;
}

Rectangle canvas_area(const Canvas *canvas) {
    return (Rectangle){0, 0, canvas->width, canvas->height};
}

void canvas_clear(Canvas *canvas) {
    uint8_t *sample = canvas->colors;
    for (int y = 0; y < canvas->height; y++) {
        Vec3 color = vec3_lerp(BACKGROUND_TOP, BACKGROUND_BOTTOM, (float)y / (float)canvas->height);
        const uint8_t rgb[3] = {(uint8_t)color.x, (uint8_t)color.y, (uint8_t)color.z};
        for (int x = 0; x < canvas->width; x++, sample += sizeof rgb) {
            memcpy(sample, rgb, sizeof rgb);
        }
    }
    canvas_clear_depths(canvas);
}

void canvas_clear_depths(Canvas *canvas) {
    memset(canvas->nearness, 0, (size_t)canvas->width * (size_t)canvas->height * sizeof(float));
}

static void resolve_pixel(const Canvas *canvas, int left, int top, uint8_t *pixel) {
    int across = canvas->samples_across;
    int count = across * across;
    for (int channel = 0; channel < 3; channel++) {
        int sum = count / 2;
        for (int y = top; y < top + across; y++) {
            for (int x = left; x < left + across; x++) {
                sum += canvas->colors[3 * (y * canvas->width + x) + channel];
            }
        }
        pixel[channel] = (uint8_t)(sum / count);
    }
    pixel[3] = UINT8_MAX;
}

void canvas_resolve(const Canvas *canvas, Image *picture, uint32_t left, uint32_t top) {
    size_t row = top;
    for (int y = 0; y < canvas->height; y += canvas->samples_across, row++) {
        uint8_t *pixel = &picture->rgba[4 * (row * picture->width + left)];
        for (int x = 0; x < canvas->width; x += canvas->samples_across, pixel += 4) {
            resolve_pixel(canvas, x, y, pixel);
        }
    }
}
