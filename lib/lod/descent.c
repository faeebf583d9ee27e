/* Stochastic gradient descent, with Adam's steps. Where two neighbouring pixels differ, the loss
 * would change if one took the other's place; that pushes the nearer one's face across the picture.
 * Outlines, edges within them and textures are all moved by this one rule. */
#include "lod/descent.h"

enum {
    UV_STRIDE = 2,    /* between the pixels that UVs are fitted to */
    SHARP_STEPS = 20, /* the last of a long descent */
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
#define SLOPE_MEMORY 0.7F
#define SQUARE_MEMORY 0.95F
#define LEAST_SLOPE 0.05F /* a lesser one gets shorter steps */

/* Of one offset or UV. */
typedef struct {
    Vec3 slope;
    float square;
} Momentum;

typedef struct {
    const Wedges *wedges;
    Figure *figure;
    Momentum *vertices, *uvs;

    /* Of the current step. Slopes are in loss per pixel of movement, for the average view. */
    Album album;
    Drawing drawing;
    Projected *pushes; /* each vertex's slope in each view */
    Uv *uv_slopes;     /* each wedge's */
} Descent;

/* A pixel in one view. */
typedef struct {
    uint32_t view;
    uint32_t column, row;
    uint32_t index;
} Place;

static Vec3 seen_at(const Descent *descent, uint32_t vertex, uint32_t view) {
    return lanes3_get(descent->drawing.projected[vertex].groups[view / LANE_COUNT],
                      (int)(view % LANE_COUNT));
}

/* Each corner's share of a place, within the face or beyond it. */
static Vec3 corner_shares(const Descent *descent, const LodFace *face, Place place) {
    Vec3 centre = {(float)place.column, (float)place.row, 0};
    Vec3 a = vec3_sub(seen_at(descent, face->vertices[0], place.view), centre);
    Vec3 b = vec3_sub(seen_at(descent, face->vertices[1], place.view), centre);
    Vec3 c = vec3_sub(seen_at(descent, face->vertices[2], place.view), centre);
    Vec3 areas = {vec3_cross(b, c).z, vec3_cross(c, a).z, vec3_cross(a, b).z};
    float total = areas.x + areas.y + areas.z;
    return total != 0 ? vec3_scale(areas, 1 / total) : areas;
}

/* The slope of the loss as the boundary between a pixel and a neighbour moves to the neighbour. It
 * is zero if the neighbour is the nearer, and so is the one to move it. */
static float boundary_slope(const Descent *descent, uint32_t own, uint32_t other) {
    const Dot *dots = descent->drawing.dots;
    const Dot *wanted = descent->album.wanted;
    if (dots[other].depth < dots[own].depth) {
        return 0;
    }
    return (dot_loss(dots[own], wanted[other]) + dot_loss(dots[own], wanted[own]) -
            dot_loss(dots[other], wanted[other]) - dot_loss(dots[other], wanted[own])) /
           2;
}

static float depth_slope(Dot dot, Dot wanted) {
    float gap = dot.depth - wanted.depth;
    return DEPTH_WEIGHT * gap * gap < MOST_DEPTH_LOSS ? 2 * DEPTH_WEIGHT * gap : 0;
}

/* The slope of the loss along U and V, per texel. */
static Uv texel_slope(const Paint *paint, uint32_t bits, Uv uv, Color wanted) {
    static const int steps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    float side = (float)(1U << bits);
    int mask = (1 << bits) - 1;
    int column = (int)(clamp_unit(uv.u - floorf(uv.u)) * side);
    int row = (int)(clamp_unit(uv.v - floorf(uv.v)) * side);
    float gaps[4];
    for (int i = 0; i < 4; i++) {
        int texel = ((row + steps[i][1]) & mask) << bits | ((column + steps[i][0]) & mask);
        Color color = color_tinted(paint->pyramid->mips[bits][texel], paint->tint);
        gaps[i] = color_squared_gap(color, wanted);
    }
    float weight = COLOR_WEIGHT * (float)(wanted.rgba[3] & DOT_EMPHASIS) / 2;
    return (Uv){weight * (gaps[0] - gaps[1]), weight * (gaps[2] - gaps[3])};
}

static void push_uvs(Descent *descent, const LodFace *face, Vec3 shares, Color wanted) {
    const Paint *paint = &descent->album.paints[wedges_part(descent->wedges, face)];
    if (!paint->frees_uvs) {
        return;
    }
    Uv uv = {0, 0};
    for (int c = 0; c < 3; c++) {
        uv.u += vec3_axis(shares, c) * descent->figure->uvs[face->wedges[c]].u;
        uv.v += vec3_axis(shares, c) * descent->figure->uvs[face->wedges[c]].v;
    }
    Uv slope = texel_slope(paint, paint_bits(paint, descent->album.pixel_size), uv, wanted);
    for (int c = 0; c < 3; c++) {
        float share = vec3_axis(shares, c) * UV_STRIDE * UV_STRIDE / ALBUM_VIEWS;
        descent->uv_slopes[face->wedges[c]].u += share * slope.u;
        descent->uv_slopes[face->wedges[c]].v += share * slope.v;
    }
}

static void push_pixel(Descent *descent, Place place, uint32_t width) {
    uint32_t at = place.index;
    Dot wanted = descent->album.wanted[at];
    Vec3 slope = {boundary_slope(descent, at, at + 1) - boundary_slope(descent, at, at - 1),
                  boundary_slope(descent, at, at + width) - boundary_slope(descent, at, at - width),
                  depth_slope(descent->drawing.dots[at], wanted)};
    const LodFace *face = &descent->figure->faces[descent->drawing.faces[at]];
    Vec3 shares = corner_shares(descent, face, place);
    int lane = (int)(place.view % LANE_COUNT);
    for (int c = 0; c < 3; c++) {
        Lanes3 *push = &descent->pushes[face->vertices[c]].groups[place.view / LANE_COUNT];
        lanes3_set(push, lane,
                   vec3_add(lanes3_get(*push, lane), vec3_scale(slope, vec3_axis(shares, c))));
    }
    if (wanted.color.rgba[3] && place.row % UV_STRIDE == 0 && place.column % UV_STRIDE == 0) {
        push_uvs(descent, face, shares, wanted.color);
    }
}

static void push_view(Descent *descent, uint32_t view) {
    const Frame *frame = &descent->album.frames[view];
    for (uint32_t row = 1; row + 1 < frame->height; row++) {
        for (uint32_t column = 1; column + 1 < frame->width; column++) {
            Place place = {view, column, row, frame->first + row * frame->width + column};
            if (descent->drawing.dots[place.index].color.rgba[3]) {
                push_pixel(descent, place, frame->width);
            }
        }
    }
}

/* Takes a vertex's pushes back through the views and the poses to its offset. */
static Vec3 offset_slope(const Descent *descent, uint32_t vertex) {
    const Album *album = &descent->album;
    Vec3 slope = {0, 0, 0};
    for (uint32_t group = 0; group < ALBUM_GROUPS; group++) {
        const Lanes3 *view = album->axes[group];
        Lanes3 push = descent->pushes[vertex].groups[group];
        push = lanes3_add(lanes3_add(lanes3_scale(view[0], push.x), lanes3_scale(view[1], push.y)),
                          lanes3_scale(view[2], push.z));
        const Lanes3 *axes = album->scene->poses.axes[album->pose_groups[group]][vertex];
        slope = vec3_add(slope, (Vec3){lanes_sum(lanes3_dot(push, axes[0])),
                                       lanes_sum(lanes3_dot(push, axes[1])),
                                       lanes_sum(lanes3_dot(push, axes[2]))});
    }
    return vec3_scale(slope, album->pixel_size / ALBUM_VIEWS);
}

/* Returns the offset after one step, which is at most about `rate` long. */
static Vec3 step_offset(Momentum *momentum, Vec3 offset, Vec3 slope, float rate, float reach) {
    float square = vec3_dot(slope, slope);
    momentum->slope = vec3_lerp(slope, momentum->slope, SLOPE_MEMORY);
    momentum->square =
        momentum->square > 0 ? square + SQUARE_MEMORY * (momentum->square - square) : square;
    float scale = rate / (sqrtf(momentum->square) + LEAST_SLOPE);
    Vec3 moved = vec3_sub(offset, vec3_scale(momentum->slope, scale));
    float length = vec3_length(moved);
    moved = length > reach ? vec3_scale(moved, reach / length) : moved;
    return vec3_is_finite(moved) ? moved : offset;
}

static void step_uv(Descent *descent, uint32_t wedge, float side, float pace) {
    const Wedges *wedges = descent->wedges;
    const Paint *paint = &descent->album.paints[wedges->finer.triangles[wedge / 3].part];
    float uv_per_unit = sqrtf(paint->uv_density);
    if (!paint->frees_uvs || !(uv_per_unit > 0)) {
        return;
    }
    Uv start = wedges_corner(wedges, wedge)->uv;
    Uv *uv = &descent->figure->uvs[wedge];
    Vec3 offset = {uv->u - start.u, uv->v - start.v, 0};
    Vec3 slope = {descent->uv_slopes[wedge].u, descent->uv_slopes[wedge].v, 0};
    slope =
        vec3_add(slope, vec3_scale(offset, 2 * SPRING / (uv_per_unit * descent->album.pixel_size)));
    offset = step_offset(&descent->uvs[wedge], offset, slope,
                         pace * FIRST_UV_STEP * side * uv_per_unit, UV_REACH * side * uv_per_unit);
    *uv = (Uv){start.u + offset.x, start.v + offset.y};
}

static void take_step(Descent *descent, float pace) {
    const Album *album = &descent->album;
    Figure *figure = descent->figure;
    float side = sqrtf(album->scene->area / (float)figure->live_count);
    for (uint32_t v = 0; v < album->scene->source->vertex_count; v++) {
        Vec3 *offset = &figure->offsets[v];
        Vec3 slope =
            vec3_add(offset_slope(descent, v), vec3_scale(*offset, 2 * SPRING / album->pixel_size));
        *offset = step_offset(&descent->vertices[v], *offset, slope, pace * FIRST_STEP * side,
                              REACH * side);
    }
    for (uint32_t wedge = 0; wedge < 3 * figure->face_count; wedge++) {
        step_uv(descent, wedge, side, pace);
    }
}

void descent_run(Arena *scratch, const Scene *scene, const Wedges *wedges, Figure *figure,
                 uint32_t first, uint32_t steps) {
    ArenaMark start = arena_mark(scratch);
    uint32_t vertex_count = scene->source->vertex_count;
    Descent descent = {.wedges = wedges,
                       .figure = figure,
                       .vertices = ARENA_NEW(scratch, Momentum, vertex_count),
                       .uvs = ARENA_NEW(scratch, Momentum, 3 * figure->face_count)};
    for (uint32_t step = 0; step < steps; step++) {
        ArenaMark mark = arena_mark(scratch);
        bool is_sharp = steps >= 2 * SHARP_STEPS && step + SHARP_STEPS >= steps;
        float pixels =
            (is_sharp ? SHARP_PIXELS_PER_FACE : PIXELS_PER_FACE) * (float)figure->live_count;
        descent.album = album_create(scratch, scene, first + step, pixels);
        descent.drawing = album_draw(scratch, &descent.album, wedges, figure);
        descent.pushes = ARENA_NEW(scratch, Projected, vertex_count);
        descent.uv_slopes = ARENA_NEW(scratch, Uv, 3 * figure->face_count);
        for (uint32_t view = 0; view < ALBUM_VIEWS; view++) {
            push_view(&descent, view);
        }
        take_step(&descent, 1 - (float)step / (float)steps);
        arena_rewind(scratch, mark);
    }
    arena_rewind(scratch, start);
}
