/* The rasteriser, against what geometry says each sample must hold. */
#include "preview/canvas.h"
#include "preview/sampler.h"
#include "scene.h"

#include <string.h>

TestSuite(raster, .init = fixture_start, .fini = fixture_finish);

enum { SIDE = 64 };

/* Black, and spanning -1 to 1 at a depth of 1. */
static Canvas black_canvas(void) {
    Canvas canvas = canvas_create(job->arena, SIDE, SIDE, 1);
    canvas.camera = camera_facing(0, 0, 90);
    canvas.camera.near = 0.25F;
    return canvas;
}

static int red_at(const Canvas *canvas, int x, int y) {
    return canvas->colors[3 * (y * SIDE + x)];
}

static Vertex red_vertex(float x, float y, float z, float red) {
    return (Vertex){{x, y, z}, {red, 0, 0, 1}};
}

Test(raster, draws_only_counter_clockwise_faces) {
    Canvas canvas = black_canvas();
    DrawState surface = {.scissor = canvas_area(&canvas)};
    Vertex a = red_vertex(-1, -1, -1, 1);
    Vertex b = red_vertex(1, -1, -1, 1);
    Vertex c = red_vertex(-1, 1, -1, 1);
    canvas_triangle(&canvas, &surface, (Vertex[]){a, c, b});
    cr_assert_eq(red_at(&canvas, 5, 50), 0);
    canvas_triangle(&canvas, &surface, (Vertex[]){a, b, c});
    cr_assert_eq(red_at(&canvas, 5, 50), 255);
    cr_assert_eq(red_at(&canvas, 50, 5), 0);
}

Test(raster, covers_each_sample_of_a_fan_once) {
    random_seed(1);
    for (int round = 0; round < 50; round++) {
        Canvas canvas = black_canvas();
        DrawState surface = {.blend = MBJ_BLEND_ADDITIVE, .scissor = canvas_area(&canvas)};
        /* On a sample's middle, where the edges are likeliest to disagree. */
        Vertex hub = red_vertex(((float)random_below(32) - 15.5F) / 32, 0.5F / 32, -1, 0.2F);
        Vertex rim[12];
        for (int i = 0; i < 12; i++) {
            float angle = (float)PI / 6 * ((float)i + (round % 2 ? random_between(0, 0.5F) : 0));
            float depth = random_between(0.5F, 4);
            rim[i] = red_vertex(4 * depth * cosf(angle), 4 * depth * sinf(angle), -depth, 0.2F);
        }
        for (int i = 0; i < 12; i++) {
            canvas_triangle(&canvas, &surface, (Vertex[]){hub, rim[i], rim[(i + 1) % 12]});
        }
        for (int at = 0; at < SIDE * SIDE; at++) {
            cr_assert_eq(canvas.colors[3 * at], 51);
        }
    }
}

Test(raster, cuts_a_floor_that_runs_behind_the_camera_and_keeps_its_perspective) {
    Canvas canvas = black_canvas();
    DrawState surface = {.scissor = canvas_area(&canvas)};
    /* One unit below the eye. Its red is a sixteenth of the distance ahead. */
    canvas_triangle(&canvas, &surface,
                    (Vertex[]){red_vertex(-99, -1, 8, -0.5F), red_vertex(99, -1, 8, -0.5F),
                               red_vertex(0, -1, -16, 1)});
    for (int y = 0; y < SIDE; y++) {
        double distance = 32 / (y + 0.5 - 32);
        double expected = distance > 0 && distance < 16 ? 255 * distance / 16 : 0;
        cr_assert_float_eq(red_at(&canvas, 32, y), expected, 0.6, "row %d", y);
    }
}

Test(raster, keeps_the_nearer_surface_and_the_scissor) {
    Canvas canvas = black_canvas();
    DrawState surface = {.scissor = {8, 16, 24, 32}};
    const float depths[] = {2, 1, 3};
    for (int i = 0; i < 3; i++) {
        float z = -depths[i];
        canvas_triangle(&canvas, &surface,
                        (Vertex[]){red_vertex(-9, -9, z, -z / 5), red_vertex(30, -9, z, -z / 5),
                                   red_vertex(-9, 30, z, -z / 5)});
    }
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            cr_assert_eq(red_at(&canvas, x, y), x >= 8 && x < 24 && y >= 16 && y < 32 ? 51 : 0);
        }
    }
}

Test(raster, stays_within_the_scissor_whatever_the_numbers) {
    const float odd[] = {NAN, INFINITY, -INFINITY, 3e38F, -3e38F, 1e-40F, 0, -0.25F, 1, -1, -2};
    Image texture = {1, 1, (uint8_t[]){255, 255, 255, 255}};
    Canvas canvas = black_canvas();
    random_seed(2);
    for (int round = 0; round < 20000; round++) {
        DrawState surface = {&texture, round % 2, round / 2 % 4, 0, {0, 0, SIDE, 8}};
        float numbers[3 * (3 + VARYING_COUNT)];
        for (size_t i = 0; i < COUNT_OF(numbers); i++) {
            numbers[i] = odd[random_below(COUNT_OF(odd))];
        }
        Vertex corners[3];
        memcpy(corners, numbers, sizeof corners);
        cr_assert_leq(canvas_triangle(&canvas, &surface, corners), 2 * 8 * (SIDE + 1));
    }
    for (int at = 8 * SIDE; at < SIDE * SIDE; at++) {
        cr_assert_eq(canvas.colors[3 * at], 0);
    }
}

Test(raster, filters_between_texel_middles_and_wraps_or_clamps) {
    Image texture = {2, 1, (uint8_t[]){0, 0, 0, 0, 255, 0, 0, 0}};
    const struct {
        float u, clamped, repeated;
    } cases[] = {{0.25F, 0, 0}, {0.5F, 0.5F, 0.5F}, {0.625F, 0.75F, 0.75F}, {0, 0, 0.5F},
                 {1, 1, 0.5F},  {0.875F, 1, 0.75F}, {-0.25F, 0, 1},         {7.25F, 1, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        float rgba[4];
        sample_texture(&texture, false, cases[i].u, 0.3F, rgba);
        cr_assert_float_eq(rgba[0], cases[i].clamped, 1e-5);
        sample_texture(&texture, true, cases[i].u, 0.3F, rgba);
        cr_assert_float_eq(rgba[0], cases[i].repeated, 1e-5);
    }
}
