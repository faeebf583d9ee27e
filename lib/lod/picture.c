/* Views come from a low-discrepancy sequence, with no trigonometry, so that every machine has the
 * same ones. */
#include "lod/picture.h"

#include "base/integer.h"
#include "lod/raster.h"

enum { FIRST_MEASURING_SET = 1 << 20 };

/* In units. A model of thin rods would otherwise get vast pictures that are mostly empty. */
#define LEAST_AREA 0.25F
#define LEAST_PIXEL (1.0F / 256)
#define MOST_SIDE 1024.0F /* pixels */
#define MARGIN 0.06F      /* in units, around the source, for vertices that have moved */

/* Equal steps in height, and around the circle by its rational parametrization. */
static Vec3 view_direction(uint32_t index) {
    float height = 2 * sequence_term(index, 0x9E3779B9U) - 1;
    float turn = 4 * sequence_term(index, 0x6A09E667U);
    float slope = turn - floorf(turn);
    Vec3 level = vec3_normalize((Vec3){1 - slope * slope, 0, 2 * slope});
    for (int quarter = 0; quarter < (int)turn; quarter++) {
        level = (Vec3){-level.z, 0, level.x};
    }
    float radius = sqrtf(1 - height * height);
    return (Vec3){radius * level.x, height, radius * level.z};
}

static void aim_view(ViewSet *views, uint32_t view, uint32_t index) {
    /* A slanting guess at "up", so that edges along the axes do not follow the rows of pixels. */
    const Vec3 upward = {0.17F, 0.97F, 0.13F};
    Vec3 away = view_direction(index);
    Vec3 right = vec3_normalize(vec3_cross(away, upward));
    const Vec3 axes[3] = {right, vec3_cross(right, away), away};
    for (int axis = 0; axis < 3; axis++) {
        lanes3_set(&views->axes[view / LANE_COUNT][axis], (int)(view % LANE_COUNT),
                   vec3_scale(axes[axis], 1 / views->pixel_size));
    }
}

static Lanes3 project(const ViewSet *views, uint32_t group, Lanes3 place) {
    const Lanes3 *axes = views->axes[group];
    Lanes3 turned = {lanes3_dot(place, axes[0]), lanes3_dot(place, axes[1]),
                     lanes3_dot(place, axes[2])};
    return lanes3_add(turned, views->origins[group]);
}

static void fit_viewports(ViewSet *views, uint32_t group) {
    const Poses *poses = &views->scene->poses;
    Bounds bounds = bounds_empty();
    for (uint32_t v = 0; v < poses->vertex_count; v++) {
        bounds = bounds_add(bounds,
                            project(views, group, poses->positions[views->pose_groups[group]][v]));
    }
    float margin = 2 + (poses->axes[0] ? MARGIN / views->pixel_size : 0);
    views->origins[group] = (Lanes3){margin - bounds.min.x, margin - bounds.min.y, lanes_of(0)};
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        Vec3 sides = lanes3_get(lanes3_sub(bounds.max, bounds.min), lane);
        Viewport viewport = {(uint32_t)min_float(sides.x + 2 * margin + 1, MOST_SIDE),
                             (uint32_t)min_float(sides.y + 2 * margin + 1, MOST_SIDE),
                             views->pixel_count};
        views->viewports[group * LANE_COUNT + (uint32_t)lane] = viewport;
        views->pixel_count += viewport.width * viewport.height;
    }
}

Projected *view_set_project(Arena *arena, const ViewSet *views, const Vec3 *offsets) {
    const Poses *poses = &views->scene->poses;
    Projected *projected = ARENA_NEW(arena, Projected, poses->vertex_count);
    for (uint32_t v = 0; v < poses->vertex_count; v++) {
        for (uint32_t group = 0; group < VIEW_GROUPS; group++) {
            projected[v].groups[group] =
                project(views, group, poses_place(poses, views->pose_groups[group], v, offsets));
        }
    }
    return projected;
}

static Pixel *blank_pixels(Arena *arena, uint32_t count) {
    Pixel *pixels = ARENA_NEW(arena, Pixel, count);
    for (uint32_t i = 0; i < count; i++) {
        pixels[i] = BACKGROUND;
    }
    return pixels;
}

static void draw_source(Arena *arena, ViewSet *views) {
    views->reference = blank_pixels(arena, views->pixel_count);
    ArenaMark mark = arena_mark(arena);
    const Projected *projected = view_set_project(arena, views, NULL);
    Fragments fragments = {.arena = arena};
    for (uint32_t t = 0; t < views->scene->source->triangle_count; t++) {
        Primitive primitive = primitive_of_triangle(views, projected, t);
        rasterize(views, &primitive, &fragments);
        for (uint32_t i = 0; i < fragments.count; i++) {
            Pixel *pixel = &views->reference[fragments.indices[i]];
            *pixel = fragments.pixels[i].depth < pixel->depth ? fragments.pixels[i] : *pixel;
        }
    }
    arena_rewind(arena, mark);
}

/* Each pixel's city-block distance to the background, which includes the viewport's rim.
 */
static void distance_transform(const Pixel *pixels, const Viewport *viewport, uint16_t *distances) {
    uint32_t width = viewport->width;
    uint32_t end = width * (viewport->height - 1) - 1;
    for (uint32_t at = width + 1; at < end; at++) {
        if (pixels[at].color.rgba[3]) {
            distances[at] = (uint16_t)(1 + min_u32(distances[at - 1], distances[at - width]));
        }
    }
    for (uint32_t at = end - 1; at > width; at--) {
        if (distances[at] > 1) {
            uint32_t way = 1 + min_u32(distances[at + 1], distances[at + width]);
            distances[at] = (uint16_t)min_u32(distances[at], way);
        }
    }
}

/* Marks the medial axis of each view's silhouette: the pixels that no neighbour is deeper than. */
static void mark_medial_axes(Arena *arena, ViewSet *views) {
    ArenaMark mark = arena_mark(arena);
    uint16_t *all_distances = ARENA_NEW(arena, uint16_t, views->pixel_count);
    for (const Viewport *viewport = views->viewports; viewport < views->viewports + VIEWS_PER_SET;
         viewport++) {
        Pixel *pixels = views->reference + viewport->first;
        uint16_t *distances = all_distances + viewport->first;
        uint32_t width = viewport->width;
        distance_transform(pixels, viewport, distances);
        for (uint32_t at = width + 1; at < width * (viewport->height - 1) - 1; at++) {
            uint16_t own = distances[at];
            if (own > 1 && own >= distances[at - 1] && own >= distances[at + 1] &&
                own >= distances[at - width] && own >= distances[at + width]) {
                pixels[at].color.rgba[3] |= PIXEL_ON_MEDIAL_AXIS;
            }
        }
    }
    arena_rewind(arena, mark);
}

ViewSet view_set_create(Arena *arena, const Scene *scene, uint32_t number, float surface_pixels) {
    ViewSet views = {.scene = scene,
                     .materials = scene->unlit.skins[number % scene->unlit.skin_count]};
    views.pixel_size =
        max_float(sqrtf(max_float(scene->area, LEAST_AREA) / surface_pixels), LEAST_PIXEL);
    for (uint32_t view = 0; view < VIEWS_PER_SET; view++) {
        aim_view(&views, view, number * VIEWS_PER_SET + view + 1);
    }
    for (uint32_t group = 0; group < VIEW_GROUPS; group++) {
        views.pose_groups[group] = poses_group(&scene->poses, number + group * VIEW_GROUPS);
        fit_viewports(&views, group);
    }
    draw_source(arena, &views);
    mark_medial_axes(arena, &views);
    return views;
}

Rendering view_set_draw(Arena *arena, const ViewSet *views, const Wedges *wedges,
                        const ReducedMesh *reduced) {
    Rendering rendering = {view_set_project(arena, views, reduced->offsets),
                           blank_pixels(arena, views->pixel_count),
                           ARENA_NEW(arena, uint32_t, views->pixel_count)};
    Fragments fragments = {.arena = arena};
    for (uint32_t f = 0; f < reduced->face_count; f++) {
        if (face_is_gone(&reduced->faces[f])) {
            continue;
        }
        Primitive primitive =
            primitive_of_face(views, rendering.projected, wedges, reduced->uvs, &reduced->faces[f]);
        rasterize(views, &primitive, &fragments);
        for (uint32_t i = 0; i < fragments.count; i++) {
            uint32_t at = fragments.indices[i];
            if (fragments.pixels[i].depth < rendering.pixels[at].depth) {
                rendering.pixels[at] = fragments.pixels[i];
                rendering.faces[at] = f;
            }
        }
    }
    return rendering;
}

PictureError picture_error(Arena *scratch, const Scene *scene, const Wedges *wedges,
                           const ReducedMesh *reduced, uint32_t view_set_count,
                           float surface_pixels) {
    double covered = 0;
    double apart = 0;
    double squares = 0;
    for (uint32_t number = 0; number < view_set_count; number++) {
        ArenaMark mark = arena_mark(scratch);
        ViewSet views =
            view_set_create(scratch, scene, FIRST_MEASURING_SET + number, surface_pixels);
        const Pixel *pixels = view_set_draw(scratch, &views, wedges, reduced).pixels;
        for (uint32_t i = 0; i < views.pixel_count; i++) {
            Color reference = views.reference[i].color;
            covered += reference.rgba[3] != 0;
            apart += !reference.rgba[3] ^ !pixels[i].color.rgba[3];
            squares += color_squared_gap(reference, pixels[i].color);
        }
        arena_rewind(scratch, mark);
    }
    covered = fmax(covered, 1);
    return (PictureError){(float)(apart / covered), (float)sqrt(squares / covered)};
}
