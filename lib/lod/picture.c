/* Views come from a low-discrepancy sequence, with no trigonometry, so that every machine has the
 * same ones. */
#include "lod/picture.h"

#include "base/integer.h"
#include "lod/raster.h"

enum { FIRST_MEASURING_ALBUM = 1 << 20 };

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

static void aim_view(Album *album, uint32_t view, uint32_t index) {
    /* A slanting guess at "up", so that edges along the axes do not follow the rows of pixels. */
    const Vec3 upward = {0.17F, 0.97F, 0.13F};
    Vec3 away = view_direction(index);
    Vec3 right = vec3_normalize(vec3_cross(away, upward));
    const Vec3 axes[3] = {right, vec3_cross(right, away), away};
    for (int axis = 0; axis < 3; axis++) {
        lanes3_set(&album->axes[view / LANE_COUNT][axis], (int)(view % LANE_COUNT),
                   vec3_scale(axes[axis], 1 / album->pixel_size));
    }
}

static Lanes3 project(const Album *album, uint32_t group, Lanes3 place) {
    const Lanes3 *axes = album->axes[group];
    Lanes3 turned = {lanes3_dot(place, axes[0]), lanes3_dot(place, axes[1]),
                     lanes3_dot(place, axes[2])};
    return lanes3_add(turned, album->origins[group]);
}

static void frame_views(Album *album, uint32_t group) {
    const Poses *poses = &album->scene->poses;
    Bounds bounds = bounds_empty();
    for (uint32_t v = 0; v < poses->vertex_count; v++) {
        bounds = bounds_add(bounds,
                            project(album, group, poses->positions[album->pose_groups[group]][v]));
    }
    float margin = 2 + (poses->axes[0] ? MARGIN / album->pixel_size : 0);
    album->origins[group] = (Lanes3){margin - bounds.min.x, margin - bounds.min.y, lanes_of(0)};
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        Vec3 sides = lanes3_get(lanes3_sub(bounds.max, bounds.min), lane);
        Frame frame = {(uint32_t)min_float(sides.x + 2 * margin + 1, MOST_SIDE),
                       (uint32_t)min_float(sides.y + 2 * margin + 1, MOST_SIDE),
                       album->pixel_count};
        album->frames[group * LANE_COUNT + (uint32_t)lane] = frame;
        album->pixel_count += frame.width * frame.height;
    }
}

Projected *album_project(Arena *arena, const Album *album, const Vec3 *offsets) {
    const Poses *poses = &album->scene->poses;
    Projected *projected = ARENA_NEW(arena, Projected, poses->vertex_count);
    for (uint32_t v = 0; v < poses->vertex_count; v++) {
        for (uint32_t group = 0; group < ALBUM_GROUPS; group++) {
            projected[v].groups[group] =
                project(album, group, poses_place(poses, album->pose_groups[group], v, offsets));
        }
    }
    return projected;
}

static Dot *blank_dots(Arena *arena, uint32_t count) {
    Dot *dots = ARENA_NEW(arena, Dot, count);
    for (uint32_t i = 0; i < count; i++) {
        dots[i] = BACKGROUND;
    }
    return dots;
}

static void draw_source(Arena *arena, Album *album) {
    album->wanted = blank_dots(arena, album->pixel_count);
    ArenaMark mark = arena_mark(arena);
    const Projected *projected = album_project(arena, album, NULL);
    Fragments fragments = {.arena = arena};
    for (uint32_t t = 0; t < album->scene->source->triangle_count; t++) {
        Patch patch = patch_of_triangle(album, projected, t);
        album_scan(album, &patch, &fragments);
        for (uint32_t i = 0; i < fragments.count; i++) {
            Dot *dot = &album->wanted[fragments.pixels[i]];
            *dot = fragments.dots[i].depth < dot->depth ? fragments.dots[i] : *dot;
        }
    }
    arena_rewind(arena, mark);
}

/* Steps to the nearest pixel beside the model, by two sweeps. The frame's rim counts as beside it.
 */
static void find_insets(const Dot *dots, const Frame *frame, uint16_t *insets) {
    uint32_t width = frame->width;
    uint32_t end = width * (frame->height - 1) - 1;
    for (uint32_t at = width + 1; at < end; at++) {
        if (dots[at].color.rgba[3]) {
            insets[at] = (uint16_t)(1 + min_u32(insets[at - 1], insets[at - width]));
        }
    }
    for (uint32_t at = end - 1; at > width; at--) {
        if (insets[at] > 1) {
            uint32_t way = 1 + min_u32(insets[at + 1], insets[at + width]);
            insets[at] = (uint16_t)min_u32(insets[at], way);
        }
    }
}

/* Marks the medial axis of each view's silhouette: the pixels that no neighbour is deeper than. */
static void mark_cores(Arena *arena, Album *album) {
    ArenaMark mark = arena_mark(arena);
    uint16_t *all_insets = ARENA_NEW(arena, uint16_t, album->pixel_count);
    for (const Frame *frame = album->frames; frame < album->frames + ALBUM_VIEWS; frame++) {
        Dot *dots = album->wanted + frame->first;
        uint16_t *insets = all_insets + frame->first;
        uint32_t width = frame->width;
        find_insets(dots, frame, insets);
        for (uint32_t at = width + 1; at < width * (frame->height - 1) - 1; at++) {
            uint16_t own = insets[at];
            if (own > 1 && own >= insets[at - 1] && own >= insets[at + 1] &&
                own >= insets[at - width] && own >= insets[at + width]) {
                dots[at].color.rgba[3] |= DOT_IS_CORE;
            }
        }
    }
    arena_rewind(arena, mark);
}

Album album_create(Arena *arena, const Scene *scene, uint32_t number, float pixels) {
    Album album = {.scene = scene,
                   .paints = scene->paints.skins[number % scene->paints.skin_count]};
    album.pixel_size = max_float(sqrtf(max_float(scene->area, LEAST_AREA) / pixels), LEAST_PIXEL);
    for (uint32_t view = 0; view < ALBUM_VIEWS; view++) {
        aim_view(&album, view, number * ALBUM_VIEWS + view + 1);
    }
    for (uint32_t group = 0; group < ALBUM_GROUPS; group++) {
        album.pose_groups[group] = poses_group(&scene->poses, number + group * ALBUM_GROUPS);
        frame_views(&album, group);
    }
    draw_source(arena, &album);
    mark_cores(arena, &album);
    return album;
}

Drawing album_draw(Arena *arena, const Album *album, const Wedges *wedges, const Figure *figure) {
    Drawing drawing = {album_project(arena, album, figure->offsets),
                       blank_dots(arena, album->pixel_count),
                       ARENA_NEW(arena, uint32_t, album->pixel_count)};
    Fragments fragments = {.arena = arena};
    for (uint32_t f = 0; f < figure->face_count; f++) {
        if (face_is_gone(&figure->faces[f])) {
            continue;
        }
        Patch patch =
            patch_of_face(album, drawing.projected, wedges, figure->uvs, &figure->faces[f]);
        album_scan(album, &patch, &fragments);
        for (uint32_t i = 0; i < fragments.count; i++) {
            uint32_t pixel = fragments.pixels[i];
            if (fragments.dots[i].depth < drawing.dots[pixel].depth) {
                drawing.dots[pixel] = fragments.dots[i];
                drawing.faces[pixel] = f;
            }
        }
    }
    return drawing;
}

PictureError picture_error(Arena *scratch, const Scene *scene, const Wedges *wedges,
                           const Figure *figure, uint32_t album_count, float pixels) {
    double covered = 0;
    double apart = 0;
    double squares = 0;
    for (uint32_t number = 0; number < album_count; number++) {
        ArenaMark mark = arena_mark(scratch);
        Album album = album_create(scratch, scene, FIRST_MEASURING_ALBUM + number, pixels);
        const Dot *dots = album_draw(scratch, &album, wedges, figure).dots;
        for (uint32_t i = 0; i < album.pixel_count; i++) {
            Color wanted = album.wanted[i].color;
            covered += wanted.rgba[3] != 0;
            apart += !wanted.rgba[3] ^ !dots[i].color.rgba[3];
            squares += color_squared_gap(wanted, dots[i].color);
        }
        arena_rewind(scratch, mark);
    }
    covered = fmax(covered, 1);
    return (PictureError){(float)(apart / covered), (float)sqrt(squares / covered)};
}
