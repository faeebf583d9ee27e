/* Small assets made of quads, packed and drawn; and ways to read the pictures. */
#ifndef TESTS_PREVIEW_SCENE_H
#define TESTS_PREVIEW_SCENE_H

#include "preview/preview.h"
#include "support/fixture.h"

#define RED ((Vec3){1, 0, 0})
#define GREEN ((Vec3){0, 1, 0})
#define BLUE ((Vec3){0, 0, 1})
#define WHITE ((Vec3){1, 1, 1})
#define BLACK ((Vec3){0, 0, 0})

/* A camera on +Z whose square picture spans -1 to 1 at Z = 0: 1 / tan(15 degrees) away. */
#define FROM_THE_FRONT                                                                             \
    .width = 64, .height = 64, .has_yaw = true, .has_pitch = true, .has_eye = true,                \
    .eye = {0, 0, 3.7320508F}

extern Asset scene;

/* A material that shows as this colour under any light. */
Material glowing(Vec3 color);

/* Valid until the next is added. */
Model *add_model(const char *name);
int32_t add_texture(uint32_t width, uint32_t height, const uint8_t *rgba);

/* A part of its own. Its front is toward right x up, and its UVs run from 0 to 1. */
void add_quad(Model *model, Material material, Vec3 middle, Vec3 right, Vec3 up);

/* Faces +Z, and reaches `radius` each way. */
void add_square(Model *model, Material material, Vec3 middle, float radius);

/* Replaces the scene with a file from the samples' folder. The squire's MD2 gets his sword. */
void read_sample(const char *name);

/* Packs the scene, with its textures as RGBA8, for the functions below. */
Bytes pack_scene(void);
bool try_drawing(Bytes bytes, PreviewOptions options, Image *picture);
Image draw(Bytes bytes, PreviewOptions options);

/* From 0 to 1. */
Vec3 color_at(Image picture, uint32_t x, uint32_t y);
bool is_near(Vec3 color, Vec3 expected);
bool is_background(Vec3 color);
size_t count_color(Image picture, Vec3 color);

/* The pixels at which two pictures of one size differ by more than `allowed`, from 0 to 255. */
size_t count_differences(Image a, Image b, int allowed);

#define assert_color(picture, column, row, ...)                                                    \
    do {                                                                                           \
        Vec3 found = color_at(picture, column, row);                                               \
        cr_assert(is_near(found, __VA_ARGS__), "found %g %g %g", found.x, found.y, found.z);       \
    } while (0)

#endif
