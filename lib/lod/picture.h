/* Small orthographic pictures of a model, from all round and in many poses, and how far apart two
 * of them are. Each pixel is one sample of a texture that was blurred to the pixel's size. */
#ifndef LOD_PICTURE_H
#define LOD_PICTURE_H

#include "lod/paint.h"
#include "lod/poses.h"
#include "lod/wedges.h"

#include <string.h>

enum { ALBUM_GROUPS = 4, ALBUM_VIEWS = ALBUM_GROUPS * LANE_COUNT };

/* Term `index` of an additive sequence, from 0 to 1. `step` has 32 fractional bits. */
static inline float sequence_term(uint32_t index, uint32_t step) {
    return (float)(index * step >> 8) / (1 << 24);
}

/* What the pictures are of. */
typedef struct {
    const Source *source;
    Poses poses;
    Paints paints;
    uint8_t *emphases; /* of each of the source's triangles: the weight of its colours */
    float area;        /* of the source's surface, in units */
} Scene;

/* `guides` are as for poses_create(). */
Scene scene_create(Arena *arena, const Asset *asset, const Source *source, const Guides *guides);

/* What one pixel shows. Alpha is 0 beside the model, and on it is the weight of the colour. Depth
 * is in pixels. */
typedef struct {
    Color color;
    float depth;
} Dot;

#define BACKGROUND ((Dot){{{128, 128, 128, 0}}, 1e9F})

typedef struct {
    uint32_t width, height;
    uint32_t first; /* pixel, in the album's one array */
} Frame;

/* A vertex in each of an album's views, in pixels. A pixel's centre has whole coordinates. */
typedef struct {
    Lanes3 groups[ALBUM_GROUPS];
} Projected;

/* Views of the source, each in a pose of its own. */
typedef struct {
    const Scene *scene;
    const Paint *paints;
    float pixel_size; /* in units */
    float texel_area;
    uint32_t pose_groups[ALBUM_GROUPS];
    Lanes3 axes[ALBUM_GROUPS][3]; /* right, up and away, each as long as a unit is in pixels */
    Lanes3 origins[ALBUM_GROUPS];
    Frame frames[ALBUM_VIEWS];
    uint32_t pixel_count;
    Dot *wanted;
} Album;

/* Albums with different numbers have different views, and any run of them is evenly spread. The
 * source's surface has about `pixels` pixels in all. */
Album album_create(Arena *arena, const Scene *scene, uint32_t number, float pixels);

/* Every vertex. `offsets` are as for poses_place(). */
Projected *album_project(Arena *arena, const Album *album, const Vec3 *offsets);

/* A triangle, ready to be drawn. */
typedef struct {
    const Projected *corners[3];
    Uv uvs[3];
    const Paint *paint;
    Vec3 tint;
    uint8_t emphasis;
} Patch;

Patch patch_of_face(const Album *album, const Projected *projected, const Wedges *wedges,
                    const Uv *uvs, const LodFace *face);

/* The pixels that a patch covers in all of an album's views. Start with an arena and zeros. */
typedef struct {
    Arena *arena;
    uint32_t count, room;
    uint32_t *pixels;
    Dot *dots;
    uint32_t *texels; /* work space, as is the next */
    float *depths;
} Fragments;

static inline void *enlarge(Arena *arena, const void *items, uint32_t count, uint32_t room,
                            size_t size) {
    void *larger = arena_alloc(arena, room, size);
    return count > 0 ? memcpy(larger, items, count * size) : larger;
}

void album_scan(const Album *album, const Patch *patch, Fragments *fragments);

/* A figure in all of an album's views. */
typedef struct {
    const Projected *projected;
    Dot *dots;
    uint32_t *faces; /* the one that each pixel shows, where it shows any */
} Drawing;

Drawing album_draw(Arena *arena, const Album *album, const Wedges *wedges, const Figure *figure);

#define COLOR_WEIGHT 10.0F /* of the mean squared colour error, against a pixel of outline */
#define DEPTH_WEIGHT 0.01F /* of a squared depth error in pixels */
#define MOST_DEPTH_LOSS 0.2F

static inline float color_squared_gap(Color a, Color b) {
    int red = a.rgba[0] - b.rgba[0];
    int green = a.rgba[1] - b.rgba[1];
    int blue = a.rgba[2] - b.rgba[2];
    return (float)(red * red + green * green + blue * blue) * (1.0F / (3 * UINT8_MAX * UINT8_MAX));
}

/* The cost of showing one dot for the source's. Depth stands in for lighting, which pictures lack.
 */
static inline float dot_loss(Dot shown, Dot wanted) {
    float color = COLOR_WEIGHT * color_squared_gap(shown.color, wanted.color);
    if (!shown.color.rgba[3] || !wanted.color.rgba[3]) {
        return shown.color.rgba[3] == wanted.color.rgba[3] ? 0 : 1 + MOST_DEPTH_LOSS + color;
    }
    float gap = shown.depth - wanted.depth;
    return (float)wanted.color.rgba[3] * color +
           min_float(DEPTH_WEIGHT * gap * gap, MOST_DEPTH_LOSS);
}

/* From albums of their own, which no search has seen. */
PictureError picture_error(Arena *scratch, const Scene *scene, const Wedges *wedges,
                           const Figure *figure, uint32_t album_count, float pixels);

#endif
