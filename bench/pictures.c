#include "pictures.h"

#include "image/pixels.h"
#include "preview/canvas.h"
#include "timing.h"

#include <string.h>

enum { PIXELS_ACROSS = 128, SAMPLES_ACROSS = 2, MID_GREY = 128 };
enum { FIELD_OF_VIEW = 30, LOWEST_PITCH = -15, PITCH_RANGE = 50, FULL_TURN = 360 }; /* degrees */

/* The reduction sees only whole and half frames. */
#define PAST_FRAME 0.25F

static void draw_triangle(Canvas *canvas, const Asset *asset, const Triangle *triangle,
                          const Vec3 *places) {
    const Part *part = &asset->models->parts[triangle->part];
    const Material *material = &asset->materials[part_material(asset, part, 0)];
    int32_t texture = part_texture(asset, asset->models, part, 0);
    DrawState state = {.texture = texture == NONE ? NULL : &asset->textures[texture].image,
                       .repeats = true,
                       .blend =
                           material->blend == BLEND_OPAQUE ? MBJ_BLEND_OPAQUE : MBJ_BLEND_CUTOUT,
                       .alpha_cutoff = material->alpha_cutoff,
                       .scissor = canvas_area(canvas)};
    const float *color = material->diffuse;
    Vertex corners[3];
    for (int c = 0; c < 3; c++) {
        const Corner *corner = &triangle->corners[c];
        corners[c] = (Vertex){places[corner->point],
                              {color[0], color[1], color[2], 1, corner->uv.u, corner->uv.v}};
    }
    canvas_triangle(canvas, &state, corners);
    if (material->is_double_sided) {
        canvas_triangle(canvas, &state, (Vertex[]){corners[2], corners[1], corners[0]});
    }
}

static void put_coverage(const Canvas *canvas, Image *image) {
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x < image->width; x++) {
            int covered = 0;
            for (uint32_t s = 0; s < SAMPLES_ACROSS * SAMPLES_ACROSS; s++) {
                size_t row = y * SAMPLES_ACROSS + s / SAMPLES_ACROSS;
                size_t column = x * SAMPLES_ACROSS + s % SAMPLES_ACROSS;
                covered += canvas->nearness[row * (size_t)canvas->width + column] > 0;
            }
            image_texel(image, x, y)[ALPHA] =
                (uint8_t)(covered * UINT8_MAX / (SAMPLES_ACROSS * SAMPLES_ACROSS));
        }
    }
}

/* Unlit, and without vertex colours. */
static Image draw(Arena *arena, const Asset *asset, const Lod *lod, const Vec3 *points,
                  Camera camera) {
    Image image = image_blank(arena, PIXELS_ACROSS, PIXELS_ACROSS);
    ArenaMark mark = arena_mark(arena);
    Canvas canvas = canvas_create(arena, PIXELS_ACROSS, PIXELS_ACROSS, SAMPLES_ACROSS);
    canvas.camera = camera;
    memset(canvas.colors, MID_GREY, 3 * (size_t)canvas.width * (size_t)canvas.height);
    Affine view = camera_view(&camera, (Vec3){0, 0, 0}, 0);
    Vec3 *places = ARENA_NEW(arena, Vec3, asset->models->point_count);
    for (uint32_t p = 0; p < asset->models->point_count; p++) {
        places[p] = affine_apply(&view, points[p]);
    }
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        draw_triangle(&canvas, asset, &lod->triangles[t], places);
    }
    canvas_resolve(&canvas, &image, 0, 0);
    put_coverage(&canvas, &image);
    arena_rewind(arena, mark);
    return image;
}

static Moment random_moment(const Model *model, uint64_t *seed) {
    const Clip *clip;
    do {
        clip = &model->clips[random_below(seed, model->clip_count)];
    } while (clip->frame_count == 1);
    float frame = (float)random_below(seed, clip->frame_count - 1) + PAST_FRAME;
    return (Moment){(int32_t)clip->timeline, (float)clip->first_frame + frame};
}

static Camera random_camera(const Lod *lod, const Vec3 *points, int side, uint64_t *seed) {
    float yaw = (float)(side * FULL_TURN + (int)random_below(seed, FULL_TURN)) / PICTURE_SIDES;
    float pitch = LOWEST_PITCH + (float)random_below(seed, PITCH_RANGE);
    Framing framing = framing_start(camera_facing(yaw, pitch, FIELD_OF_VIEW), 1);
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        framing_add(&framing, points[lod->triangles[i / 3].corners[i % 3].point]);
    }
    return framing_camera(&framing);
}

const SourcePictures *pictures_take(Arena *arena, const Asset *asset) {
    const Model *model = asset->models;
    SourcePictures *source = ARENA_NEW(arena, SourcePictures, 1);
    Poser poser = poser_create(arena, model);
    uint64_t seed = 0;
    for (int pose = 0; pose < PICTURE_POSES; pose++) {
        source->moments[pose] = random_moment(model, &seed);
        const Vec3 *points = poser_pose(&poser, source->moments[pose]);
        for (int side = 0; side < PICTURE_SIDES; side++) {
            Camera camera = random_camera(model->lods, points, side, &seed);
            source->pictures[pose][side] =
                (Picture){camera, draw(arena, asset, model->lods, points, camera)};
        }
    }
    return source;
}

/* Over pixels, with 1 for full scale. */
typedef struct {
    double covered, apart, squares;
} Sums;

static void add_differences(const Image *wanted, const Image *shown, Sums *sums) {
    for (size_t i = 0; i < image_texel_count(wanted); i++) {
        const uint8_t *a = &wanted->rgba[TEXEL_BYTES * i], *b = &shown->rgba[TEXEL_BYTES * i];
        sums->covered += (double)a[ALPHA] / UINT8_MAX;
        sums->apart += fabs((double)a[ALPHA] - b[ALPHA]) / UINT8_MAX;
        for (int c = 0; c < 3; c++) {
            double gap = ((double)a[c] - b[c]) / UINT8_MAX;
            sums->squares += gap * gap / 3;
        }
    }
}

PictureError pictures_compare(Arena *scratch, const SourcePictures *source, const Asset *asset,
                              const Lod *lod) {
    ArenaMark mark = arena_mark(scratch);
    Poser poser = poser_create(scratch, asset->models);
    Sums sums = {0};
    for (int pose = 0; pose < PICTURE_POSES; pose++) {
        const Vec3 *points = poser_pose(&poser, source->moments[pose]);
        for (int side = 0; side < PICTURE_SIDES; side++) {
            const Picture *wanted = &source->pictures[pose][side];
            Image shown = draw(scratch, asset, lod, points, wanted->camera);
            add_differences(&wanted->image, &shown, &sums);
        }
    }
    arena_rewind(scratch, mark);
    return (PictureError){(float)(sums.apart / sums.covered),
                          (float)sqrt(sums.squares / sums.covered)};
}
