/* Small orthographic pictures of a model, from all round and in many poses, and how far apart two
 * of them are. Each pixel is one sample of a texture that was blurred to the pixel's size. */
#ifndef LOD_PICTURE_H
#define LOD_PICTURE_H

#include "lod/scene.h"
#include "lod/wedges.h"

enum { ALBUM_GROUPS = 4, ALBUM_VIEWS = ALBUM_GROUPS * LANE_COUNT };

/* Term `index` of an additive sequence, from 0 to 1. `step` has 32 fractional bits. */
static inline float sequence_term(uint32_t index, uint32_t step) {
    return (float)(index * step >> 8) / (1 << 24);
}

/* What one pixel shows. Depth is in pixels. Alpha is 0 beside the model. On it, alpha is the
 * emphasis, with a flag where the pixel lies on the medial axis of the source's silhouette. */
typedef struct {
    Color color;
    float depth;
} Dot;

enum { DOT_IS_CORE = 0x80, DOT_EMPHASIS = DOT_IS_CORE - 1 };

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

/* A figure in all of an album's views. */
typedef struct {
    const Projected *projected;
    Dot *dots;
    uint32_t *faces; /* the one that each pixel shows, where it shows any */
} Drawing;

Drawing album_draw(Arena *arena, const Album *album, const Wedges *wedges, const Figure *figure);

/* Losses of one pixel. A figure falls to pieces where it leaves the silhouette's core bare. */
#define OUTLINE_LOSS 1.2F
#define CORE_LOSS 12.0F
#define COLOR_WEIGHT 16.0F /* of the mean squared colour error */
#define DEPTH_WEIGHT 0.01F /* of the squared depth error, which stands in for lighting */
#define MOST_DEPTH_LOSS 0.2F

static inline float color_squared_gap(Color a, Color b) {
    int red = a.rgba[0] - b.rgba[0];
    int green = a.rgba[1] - b.rgba[1];
    int blue = a.rgba[2] - b.rgba[2];
    return (float)(red * red + green * green + blue * blue) * (1.0F / (3 * UINT8_MAX * UINT8_MAX));
}

static inline float dot_loss(Dot shown, Dot wanted) {
    float color = COLOR_WEIGHT * color_squared_gap(shown.color, wanted.color);
    if (!shown.color.rgba[3] || !wanted.color.rgba[3]) {
        float outline = wanted.color.rgba[3] & DOT_IS_CORE ? CORE_LOSS : OUTLINE_LOSS;
        return shown.color.rgba[3] == wanted.color.rgba[3] ? 0 : outline + color;
    }
    float gap = shown.depth - wanted.depth;
    return (float)(wanted.color.rgba[3] & DOT_EMPHASIS) * color +
           min_float(DEPTH_WEIGHT * gap * gap, MOST_DEPTH_LOSS);
}

/* From albums of their own, which no search has seen. */
PictureError picture_error(Arena *scratch, const Scene *scene, const Wedges *wedges,
                           const Figure *figure, uint32_t album_count, float pixels);

#endif
