/* Mesa decodes the ETC1, ETC2 and EAC blocks that the runtime makes of compact textures. A tiled
 * wall that glows fills the picture, so that every pixel shows the texture and nothing else. */
#include "image/pixels.h"
#include "viewer/programs.h"

#include <stdlib.h>

TestSuite(textures, .init = fixture_start, .fini = fixture_finish);

/* A pixel covers half a texel, and then nearly three: a mix of mip levels 1 and 2. */
#define NEAR "--eye 0,0,9 --yaw 0 --pitch 0 "
#define FAR "--eye 0,0,50 --yaw 0 --pitch 0 "

typedef struct {
    double mean; /* of the channels' distances, from 0 to 255 */
    int most;
} Difference;

static Difference difference(const Image *a, const Image *b) {
    cr_assert(a->width == b->width && a->height == b->height);
    Difference result = {0};
    for (size_t at = 0; at < image_texel_count(a) * TEXEL_BYTES; at++) {
        int distance = at % TEXEL_BYTES == ALPHA ? 0 : abs(a->rgba[at] - b->rgba[at]);
        result.mean += distance;
        result.most = distance > result.most ? distance : result.most;
    }
    result.mean /= (double)image_texel_count(a) * ALPHA;
    return result;
}

static void assert_within(const Image *a, const Image *b, Difference limit, const char *what) {
    Difference found = difference(a, b);
    cr_log_info("%s: %.2f on average, and at most %d", what, found.mean, found.most);
    cr_expect(found.mean <= limit.mean && found.most <= limit.most, "%s: %.2f, %d", what,
              found.mean, found.most);
}

static Image view_as(const char *camera, const char *compression, const char *gl_format) {
    const char *status = view(arena_printf(job->arena, "%s --compression %s", camera, compression));
    cr_assert(strstr(status, gl_format) && !strstr(status, "cannot"), "%s", status);
    return read_picture("view.bmp");
}

typedef struct {
    const char *as_etc1, *as_etc2; /* what the viewer uploads on a GPU with just that */
    Difference to_render;          /* which smooths the edges of a cut-out */
    Difference near, far;          /* to the viewer's own picture of RGBA8 */
} Expected;

static void assert_drawn_alike(const char *wall, Expected expected) {
    const char *forms[][2] = {{"etc1", expected.as_etc1}, {"etc2", expected.as_etc2}};
    convert(
        arena_printf(job->arena, "mbjtool convert \"$SAMPLES/%s.obj\" --compact --mipmaps", wall));
    render(NEAR);
    Image rendered = read_picture("render.png");
    Image near = view_as(NEAR, "none", "0x1908");
    Image far = view_as(FAR, "none", "0x1908");
    assert_within(&near, &rendered, expected.to_render, "RGBA8 against render");
    for (size_t f = 0; f < COUNT_OF(forms); f++) {
        Image picture = view_as(NEAR, forms[f][0], forms[f][1]);
        assert_within(&picture, &rendered, expected.to_render, "against render");
        assert_within(&picture, &near, expected.near, "level 0 against RGBA8");
        picture = view_as(FAR, forms[f][0], forms[f][1]);
        assert_within(&picture, &far, expected.far, "mip levels against RGBA8");
    }

    /* The wrong twins are one texel of their mip level aside. */
    Image aside = view_as(NEAR "--eye 0.0156,0,9", "etc2", expected.as_etc2);
    cr_assert_gt(difference(&aside, &rendered).mean, 2 * expected.to_render.mean);
    aside = view_as(FAR "--eye 0.0625,0,50", "etc2", expected.as_etc2);
    cr_assert_gt(difference(&aside, &far).mean, 2 * expected.far.mean);
}

/* Level 0 is exact. The other levels are fitted to ETC1 blocks as they are made. */
Test(textures, opaque) {
    assert_drawn_alike("wall-opaque", (Expected){"0x8D64", "0x9274", {1, 10}, {0, 0}, {4, 30}});
}

/* Punch-through's holes are black, and must not darken the edges. RGBA8's have a nearby colour. */
Test(textures, cut_out) {
    assert_drawn_alike("wall-cutout", (Expected){"0x1908", "0x9276", {2, 48}, {0.5, 20}, {4, 30}});
}

/* EAC has eight alphas to a block, and the wall's span up to 190, so one may be 14 or so out. */
Test(textures, graded) {
    assert_drawn_alike("wall-graded", (Expected){"0x1908", "0x9278", {3, 20}, {2.5, 16}, {4, 30}});
}

Test(textures, lossless) {
    assert_drawn_alike("wall-lossless", (Expected){"0x1908", "0x1908", {2, 48}, {0, 0}, {0, 0}});
}
