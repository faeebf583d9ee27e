/* The textures are waves that cross ETC's blocks in every direction. */
#include "walls.h"

#include "image/file.h"
#include "image/pixels.h"

#include <math.h>

enum { SIDE = 64, NOISE = 16, CUTOFF = 90, TOP_TWO_BITS = 0xC0 };

typedef enum { WALL_OPAQUE, WALL_CUTOUT, WALL_GRADED, WALL_LOSSLESS, WALL_COUNT } Wall;

static const char *const names[WALL_COUNT] = {"wall-opaque", "wall-cutout", "wall-graded",
                                              "wall-lossless"};

/* Each unit is one tile. Behind them is a blue wall, for clear texels to show. Both glow, so that
 * no lamp changes their colours. */
static const char mesh[] = "v -20 -20 0\nv 20 -20 0\nv 20 20 0\nv -20 20 0\n"
                           "v -30 -30 -9\nv 30 -30 -9\nv 30 30 -9\nv -30 30 -9\n"
                           "vt 0 0\nvt 40 0\nvt 40 40\nvt 0 40\n"
                           "usemtl blue\nf 5 6 7 8\n"
                           "usemtl tiles\nf 1/1 2/2 3/3 4/4\n";
static const char materials[] = "newmtl blue\nKd 0 0 0\nKe 0 0 1\n"
                                "newmtl tiles\nKd 0 0 0\nKe 1 1 1\n";

static double wave(int place, int periods) {
    return sin(2 * M_PI * place * periods / SIDE);
}

static void paint_texel(Wall wall, int x, int y, uint8_t *texel) {
    int noise = wall == WALL_LOSSLESS ? 0 : (x * x * 7 + y * y * 13 + x * y) % (NOISE + 1);
    double light = 50 * wave(x + 2 * y, 2) + noise;
    uint8_t cover = (uint8_t)(128 + 100 * wave(2 * x - y, 2) + 27 * wave(y, 8));
    texel[0] = (uint8_t)(150 + light + 30 * wave(x, 1));
    texel[1] = (uint8_t)(120 + light + 30 * wave(y, 1));
    texel[2] = (uint8_t)(60 + light);
    texel[ALPHA] = wall == WALL_GRADED ? cover : wall == WALL_OPAQUE || cover > CUTOFF ? SOLID : 0;
    for (int channel = 0; channel < ALPHA && wall == WALL_LOSSLESS; channel++) {
        texel[channel] &= TOP_TWO_BITS;
    }
}

Outputs wall_files(Job *job) {
    Arena *arena = job->arena;
    Outputs files = {0};
    for (Wall wall = 0; wall < WALL_COUNT; wall++) {
        Image image = image_blank(arena, SIDE, SIDE);
        for (int at = 0; at < SIDE * SIDE; at++) {
            paint_texel(wall, at % SIDE, at / SIDE, image.rgba + (size_t)at * TEXEL_BYTES);
        }
        const char *png = arena_printf(arena, "%s.png", names[wall]);
        const char *mtl = arena_printf(arena, "%s.mtl", names[wall]);
        outputs_add(job, &files, png, image_to_png(arena, &image));
        outputs_add_text(job, &files, mtl,
                         arena_printf(arena, "%smap_Kd %s\nmap_d %s\n", materials, png, png));
        outputs_add_text(job, &files, arena_printf(arena, "%s.obj", names[wall]),
                         arena_printf(arena, "mtllib %s\n%s", mtl, mesh));
    }
    return files;
}
