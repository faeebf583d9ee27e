/* Small orthographic pictures of a model, from all round and in many poses, and how far apart two
 * of them are. Each pixel is one sample of a texture that was blurred to the pixel's size. */
#ifndef LOD_PICTURE_H
#define LOD_PICTURE_H

#include "lod/reduced_mesh.h"
#include "lod/scene.h"

enum { VIEW_GROUPS = 4, VIEWS_PER_SET = VIEW_GROUPS * LANE_COUNT };

/* Term `index` of an additive sequence, from 0 to 1. `step` has 32 fractional bits. */
static inline float sequence_term(uint32_t index, uint32_t step) {
    return (float)(index * step >> 8) / (1 << 24);
}

/* What one pixel shows. Depth is in pixels. Alpha is 0 on the background. On the model, it is the
 * colour's importance, with a flag where the pixel is on the source silhouette's medial axis. */
typedef struct {
    Color color;
    float depth;
} Pixel;

enum { PIXEL_ON_MEDIAL_AXIS = 0x80, PIXEL_IMPORTANCE = PIXEL_ON_MEDIAL_AXIS - 1 };

#define BACKGROUND ((Pixel){{{128, 128, 128, 0}}, 1e9F})

typedef struct {
    uint32_t width, height;
    uint32_t first; /* pixel, in the one array that holds all of a set's views */
} Viewport;

/* A vertex in each view of a set, in pixels. A pixel's centre has whole coordinates. */
typedef struct {
    Lanes3 groups[VIEW_GROUPS];
} Projected;

/* Cameras, each with a pose of its own, and the reference pictures that they take of the source. */
typedef struct {
    const Scene *scene;
    const UnlitMaterial *materials;
    float pixel_size; /* in units */
    uint32_t pose_groups[VIEW_GROUPS];
    Lanes3 axes[VIEW_GROUPS][3]; /* right, up and away, each as long as a unit is in pixels */
    Lanes3 origins[VIEW_GROUPS];
    Viewport viewports[VIEWS_PER_SET];
    uint32_t pixel_count;
    Pixel *reference;
} ViewSet;

/* Sets with different numbers have different views, and any run of them is evenly spread. The
 * source's surface has an area of about `surface_pixels` pixels. */
ViewSet view_set_create(Arena *arena, const Scene *scene, uint32_t number, float surface_pixels);

/* Every vertex. `offsets` are as for poses_place(). */
Projected *view_set_project(Arena *arena, const ViewSet *views, const Vec3 *offsets);

/* A reduced mesh in every view of a set. */
typedef struct {
    const Projected *projected;
    Pixel *pixels;
    uint32_t *faces; /* the one that each pixel shows, where it shows any */
} Rendering;

Rendering view_set_draw(Arena *arena, const ViewSet *views, const Wedges *wedges,
                        const ReducedMesh *reduced);

/* Losses of one pixel. A mesh that leaves the medial axis uncovered seems to fall apart. */
#define OUTLINE_LOSS 1.2F
#define MEDIAL_AXIS_LOSS 12.0F
#define COLOR_WEIGHT 16.0F /* of the mean squared colour error */
#define DEPTH_WEIGHT 0.01F /* of the squared depth error, which stands in for lighting */
#define MOST_DEPTH_LOSS 0.2F

static inline float color_squared_gap(Color a, Color b) {
    int red = a.rgba[0] - b.rgba[0];
    int green = a.rgba[1] - b.rgba[1];
    int blue = a.rgba[2] - b.rgba[2];
    return (float)(red * red + green * green + blue * blue) * (1.0F / (3 * UINT8_MAX * UINT8_MAX));
}

static inline float pixel_loss(Pixel shown, Pixel reference) {
    float color = COLOR_WEIGHT * color_squared_gap(shown.color, reference.color);
    if (!shown.color.rgba[3] || !reference.color.rgba[3]) {
        float outline =
            reference.color.rgba[3] & PIXEL_ON_MEDIAL_AXIS ? MEDIAL_AXIS_LOSS : OUTLINE_LOSS;
        return shown.color.rgba[3] == reference.color.rgba[3] ? 0 : outline + color;
    }
    float gap = shown.depth - reference.depth;
    return (float)(reference.color.rgba[3] & PIXEL_IMPORTANCE) * color +
           min_float(DEPTH_WEIGHT * gap * gap, MOST_DEPTH_LOSS);
}

/* Measured in view sets that no search uses. */
PictureError picture_error(Arena *scratch, const Scene *scene, const Wedges *wedges,
                           const ReducedMesh *reduced, uint32_t view_set_count,
                           float surface_pixels);

#endif
