/* Differentiable rendering, with stochastic gradient descent and Adam's step sizes. Where two
 * neighbouring pixels differ, the loss would change if one took the other's place. That change is
 * the gradient for moving the nearer one's face across the picture. Silhouettes, edges within them
 * and textures are all moved by this one rule. */
#include "lod/fit.h"

enum {
    UV_STRIDE = 2,    /* between the pixels that UVs are fitted to */
    SHARP_STEPS = 20, /* the last of a long fit */
};

/* For each face. The shortest steps need sharper pictures, as a pixel blurs what they see. */
#define PIXELS_PER_FACE 100.0F
#define SHARP_PIXELS_PER_FACE 300.0F

/* The first step, and the furthest that all may lead, as shares of the side of an average face. */
#define FIRST_STEP 0.04F
#define REACH 0.8F
#define FIRST_UV_STEP 0.02F
#define UV_REACH 0.3F

#define SPRING 0.01F /* the loss of a move by one pixel; it holds what is not seen */
#define GRADIENT_DECAY 0.7F
#define SQUARE_DECAY 0.95F
#define LEAST_GRADIENT 0.05F /* a lesser one gets shorter steps */

/* Of one offset or UV. */
typedef struct {
    Vec3 gradient;
    float square;
} AdamState;

typedef struct {
    const Wedges *wedges;
    ReducedMesh *reduced;
    AdamState *vertices, *uvs;

    /* Of the current step. Gradients are in loss per pixel of movement, for the average view. */
    ViewSet views;
    Rendering rendering;
    Projected *view_gradients; /* each vertex's, in each view */
    Uv *uv_gradients;          /* each wedge's */
} PictureFit;

/* A pixel in one view. */
typedef struct {
    uint32_t view;
    uint32_t column, row;
    uint32_t index;
} PixelPlace;

static Vec3 seen_at(const PictureFit *fit, uint32_t vertex, uint32_t view) {
    return lanes3_get(fit->rendering.projected[vertex].groups[view / LANE_COUNT],
                      (int)(view % LANE_COUNT));
}

/* Of a pixel's centre, within the face or beyond it. */
static Vec3 barycentrics(const PictureFit *fit, const LodFace *face, PixelPlace place) {
    Vec3 centre = {(float)place.column, (float)place.row, 0};
    Vec3 a = vec3_sub(seen_at(fit, face->vertices[0], place.view), centre);
    Vec3 b = vec3_sub(seen_at(fit, face->vertices[1], place.view), centre);
    Vec3 c = vec3_sub(seen_at(fit, face->vertices[2], place.view), centre);
    Vec3 areas = {vec3_cross(b, c).z, vec3_cross(c, a).z, vec3_cross(a, b).z};
    float total = areas.x + areas.y + areas.z;
    return total != 0 ? vec3_scale(areas, 1 / total) : areas;
}

/* The gradient of the loss as the boundary between a pixel and a neighbour moves to the neighbour.
 * It is zero if the neighbour is the nearer, and so is the one to move it. */
static float boundary_gradient(const PictureFit *fit, uint32_t own, uint32_t other) {
    const Pixel *pixels = fit->rendering.pixels;
    const Pixel *reference = fit->views.reference;
    if (pixels[other].depth < pixels[own].depth) {
        return 0;
    }
    return (pixel_loss(pixels[own], reference[other]) + pixel_loss(pixels[own], reference[own]) -
            pixel_loss(pixels[other], reference[other]) -
            pixel_loss(pixels[other], reference[own])) /
           2;
}

static float depth_gradient(Pixel pixel, Pixel reference) {
    float gap = pixel.depth - reference.depth;
    return DEPTH_WEIGHT * gap * gap < MOST_DEPTH_LOSS ? 2 * DEPTH_WEIGHT * gap : 0;
}

/* The gradient of the loss along U and V, per texel. */
static Uv texel_gradient(const UnlitMaterial *material, uint32_t bits, Uv uv, Color reference) {
    static const int steps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    float side = (float)(1U << bits);
    int mask = (1 << bits) - 1;
    int column = (int)(clamp_unit(uv.u - floorf(uv.u)) * side);
    int row = (int)(clamp_unit(uv.v - floorf(uv.v)) * side);
    float gaps[4];
    for (int i = 0; i < 4; i++) {
        int texel = ((row + steps[i][1]) & mask) << bits | ((column + steps[i][0]) & mask);
        Color color = color_tinted(material->chain->mips[bits][texel], material->tint);
        gaps[i] = color_squared_gap(color, reference);
    }
    float weight = COLOR_WEIGHT * (float)(reference.rgba[3] & PIXEL_IMPORTANCE) / 2;
    return (Uv){weight * (gaps[0] - gaps[1]), weight * (gaps[2] - gaps[3])};
}

static void add_uv_gradients(PictureFit *fit, const LodFace *face, Vec3 weights, Color reference) {
    const UnlitMaterial *material = &fit->views.materials[wedges_part(fit->wedges, face)];
    if (!material->may_fit_uvs) {
        return;
    }
    Uv uv = {0, 0};
    for (int c = 0; c < 3; c++) {
        uv.u += vec3_axis(weights, c) * fit->reduced->uvs[face->wedges[c]].u;
        uv.v += vec3_axis(weights, c) * fit->reduced->uvs[face->wedges[c]].v;
    }
    Uv gradient =
        texel_gradient(material, unlit_mip_bits(material, fit->views.pixel_size), uv, reference);
    for (int c = 0; c < 3; c++) {
        float share = vec3_axis(weights, c) * UV_STRIDE * UV_STRIDE / VIEWS_PER_SET;
        fit->uv_gradients[face->wedges[c]].u += share * gradient.u;
        fit->uv_gradients[face->wedges[c]].v += share * gradient.v;
    }
}

static void add_pixel_gradients(PictureFit *fit, PixelPlace place, uint32_t width) {
    uint32_t at = place.index;
    Pixel reference = fit->views.reference[at];
    Vec3 gradient = {boundary_gradient(fit, at, at + 1) - boundary_gradient(fit, at, at - 1),
                     boundary_gradient(fit, at, at + width) -
                         boundary_gradient(fit, at, at - width),
                     depth_gradient(fit->rendering.pixels[at], reference)};
    const LodFace *face = &fit->reduced->faces[fit->rendering.faces[at]];
    Vec3 weights = barycentrics(fit, face, place);
    int lane = (int)(place.view % LANE_COUNT);
    for (int c = 0; c < 3; c++) {
        Lanes3 *view_gradient =
            &fit->view_gradients[face->vertices[c]].groups[place.view / LANE_COUNT];
        lanes3_set(view_gradient, lane,
                   vec3_add(lanes3_get(*view_gradient, lane),
                            vec3_scale(gradient, vec3_axis(weights, c))));
    }
    if (reference.color.rgba[3] && place.row % UV_STRIDE == 0 && place.column % UV_STRIDE == 0) {
        add_uv_gradients(fit, face, weights, reference.color);
    }
}

static void add_view_gradients(PictureFit *fit, uint32_t view) {
    const Viewport *viewport = &fit->views.viewports[view];
    for (uint32_t row = 1; row + 1 < viewport->height; row++) {
        for (uint32_t column = 1; column + 1 < viewport->width; column++) {
            PixelPlace place = {view, column, row,
                                viewport->first + row * viewport->width + column};
            if (fit->rendering.pixels[place.index].color.rgba[3]) {
                add_pixel_gradients(fit, place, viewport->width);
            }
        }
    }
}

/* The chain rule: from a vertex's gradients in the views, through the poses, to its offset. */
static Vec3 offset_gradient(const PictureFit *fit, uint32_t vertex) {
    const ViewSet *views = &fit->views;
    Vec3 gradient = {0, 0, 0};
    for (uint32_t group = 0; group < VIEW_GROUPS; group++) {
        const Lanes3 *view = views->axes[group];
        Lanes3 view_gradient = fit->view_gradients[vertex].groups[group];
        view_gradient = lanes3_add(lanes3_add(lanes3_scale(view[0], view_gradient.x),
                                              lanes3_scale(view[1], view_gradient.y)),
                                   lanes3_scale(view[2], view_gradient.z));
        const Lanes3 *axes = views->scene->poses.axes[views->pose_groups[group]][vertex];
        gradient = vec3_add(gradient, (Vec3){lanes_sum(lanes3_dot(view_gradient, axes[0])),
                                             lanes_sum(lanes3_dot(view_gradient, axes[1])),
                                             lanes_sum(lanes3_dot(view_gradient, axes[2]))});
    }
    return vec3_scale(gradient, views->pixel_size / VIEWS_PER_SET);
}

/* Returns the offset after one step, which is at most about `rate` long. */
static Vec3 step_offset(AdamState *adam, Vec3 offset, Vec3 gradient, float rate, float reach) {
    float square = vec3_dot(gradient, gradient);
    adam->gradient = vec3_lerp(gradient, adam->gradient, GRADIENT_DECAY);
    adam->square = adam->square > 0 ? square + SQUARE_DECAY * (adam->square - square) : square;
    float scale = rate / (sqrtf(adam->square) + LEAST_GRADIENT);
    Vec3 moved = vec3_sub(offset, vec3_scale(adam->gradient, scale));
    float length = vec3_length(moved);
    moved = length > reach ? vec3_scale(moved, reach / length) : moved;
    return vec3_is_finite(moved) ? moved : offset;
}

static void step_uv(PictureFit *fit, uint32_t wedge, float side, float step_scale) {
    const Wedges *wedges = fit->wedges;
    const UnlitMaterial *material = &fit->views.materials[wedges->finer.triangles[wedge / 3].part];
    float uv_per_unit = sqrtf(material->uv_density);
    if (!material->may_fit_uvs || !(uv_per_unit > 0)) {
        return;
    }
    Uv start = wedges_corner(wedges, wedge)->uv;
    Uv *uv = &fit->reduced->uvs[wedge];
    Vec3 offset = {uv->u - start.u, uv->v - start.v, 0};
    Vec3 gradient = {fit->uv_gradients[wedge].u, fit->uv_gradients[wedge].v, 0};
    gradient =
        vec3_add(gradient, vec3_scale(offset, 2 * SPRING / (uv_per_unit * fit->views.pixel_size)));
    offset =
        step_offset(&fit->uvs[wedge], offset, gradient,
                    step_scale * FIRST_UV_STEP * side * uv_per_unit, UV_REACH * side * uv_per_unit);
    *uv = (Uv){start.u + offset.x, start.v + offset.y};
}

static void take_step(PictureFit *fit, float step_scale) {
    const ViewSet *views = &fit->views;
    ReducedMesh *reduced = fit->reduced;
    float side = sqrtf(views->scene->area / (float)reduced->live_count);
    for (uint32_t v = 0; v < views->scene->source->vertex_count; v++) {
        Vec3 *offset = &reduced->offsets[v];
        Vec3 gradient =
            vec3_add(offset_gradient(fit, v), vec3_scale(*offset, 2 * SPRING / views->pixel_size));
        *offset = step_offset(&fit->vertices[v], *offset, gradient, step_scale * FIRST_STEP * side,
                              REACH * side);
    }
    for (uint32_t wedge = 0; wedge < 3 * reduced->face_count; wedge++) {
        step_uv(fit, wedge, side, step_scale);
    }
}

void fit_to_pictures(Arena *scratch, const Scene *scene, const Wedges *wedges, ReducedMesh *reduced,
                     uint32_t first, uint32_t steps) {
    ArenaMark start = arena_mark(scratch);
    uint32_t vertex_count = scene->source->vertex_count;
    PictureFit fit = {.wedges = wedges,
                      .reduced = reduced,
                      .vertices = ARENA_NEW(scratch, AdamState, vertex_count),
                      .uvs = ARENA_NEW(scratch, AdamState, 3 * reduced->face_count)};
    for (uint32_t step = 0; step < steps; step++) {
        ArenaMark mark = arena_mark(scratch);
        bool is_sharp = steps >= 2 * SHARP_STEPS && step + SHARP_STEPS >= steps;
        float surface_pixels =
            (is_sharp ? SHARP_PIXELS_PER_FACE : PIXELS_PER_FACE) * (float)reduced->live_count;
        fit.views = view_set_create(scratch, scene, first + step, surface_pixels);
        fit.rendering = view_set_draw(scratch, &fit.views, wedges, reduced);
        fit.view_gradients = ARENA_NEW(scratch, Projected, vertex_count);
        fit.uv_gradients = ARENA_NEW(scratch, Uv, 3 * reduced->face_count);
        for (uint32_t view = 0; view < VIEWS_PER_SET; view++) {
            add_view_gradients(&fit, view);
        }
        take_step(&fit, 1 - (float)step / (float)steps);
        arena_rewind(scratch, mark);
    }
    arena_rewind(scratch, start);
}
