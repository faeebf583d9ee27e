/* Views come from a low-discrepancy sequence, with no trigonometry, so that every machine has the
 * same ones. */
#include "lod/picture.h"

#include <float.h>

enum {
    FIRST_MEASURING_ALBUM = 1 << 20,
    LONGEST_SIDE = 384, /* pixels to a unit; thin rods would otherwise get vast pictures */
    MOST_SIDE = 4 * LONGEST_SIDE,
};

#define MOST_EMPHASIS 8.0F
#define MARGIN 0.06F    /* in units, around the source, for vertices that have moved */
#define TEXEL_AREA 1.0F /* in pixels */

Scene scene_create(Arena *arena, const Asset *asset, const Source *source, const Guides *guides) {
    Scene scene = {.source = source,
                   .poses = poses_create(arena, source, MOST_POSE_GROUPS, guides)};
    float *areas = ARENA_NEW(arena, float, source->triangle_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        Lanes3 corners[3];
        triple_corners(source->triples[t], scene.poses.positions[0], corners);
        Lanes3 normal = lanes3_doubled_area(corners);
        areas[t] = lanes_sum(lanes_sqrt(lanes3_dot(normal, normal))) / (2 * LANE_COUNT);
        scene.area += areas[t];
    }
    scene.paints = paints_create(arena, asset, source->model, areas);
    scene.emphases = ARENA_NEW(arena, uint8_t, source->triangle_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        const Triangle *triangle = &source->model->lods[0].triangles[t];
        float density = triangle_uv_area(triangle) /
                        (areas[t] * scene.paints.skins[0][triangle->part].uv_density);
        scene.emphases[t] = (uint8_t)min_float(max_float(density * density, 1), MOST_EMPHASIS);
    }
    return scene;
}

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
    float margin = 1 + MARGIN / album->pixel_size;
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

/* A patch has one colour, the mean of its corners'. */
static void set_tint(Patch *patch, const Model *model, const Corner *const corners[3]) {
    patch->tint = patch->paint->tint;
    if (model->has_colors) {
        Vec3 sum = {0, 0, 0};
        for (int c = 0; c < 3; c++) {
            const uint8_t *color = corners[c]->color;
            sum = vec3_add(sum, (Vec3){color[0], color[1], color[2]});
        }
        patch->tint = vec3_mul(patch->tint, vec3_scale(sum, 1.0F / (3 * NEUTRAL_COLOR)));
    }
}

Patch patch_of_face(const Album *album, const Projected *projected, const Wedges *wedges,
                    const Uv *uvs, const LodFace *face) {
    Patch patch = {.paint = &album->paints[wedges_part(wedges, face)], .emphasis = 1};
    const Corner *corners[3];
    for (int c = 0; c < 3; c++) {
        patch.corners[c] = &projected[face->vertices[c]];
        patch.uvs[c] = uvs[face->wedges[c]];
        corners[c] = wedges_corner(wedges, face->wedges[c]);
    }
    set_tint(&patch, wedges->source->model, corners);
    return patch;
}

static Patch patch_of_triangle(const Album *album, const Projected *projected, uint32_t index) {
    const Source *source = album->scene->source;
    const Triangle *triangle = &source->model->lods[0].triangles[index];
    Patch patch = {.paint = &album->paints[triangle->part],
                   .emphasis = album->scene->emphases[index]};
    const Corner *corners[3];
    for (int c = 0; c < 3; c++) {
        corners[c] = &triangle->corners[c];
        patch.corners[c] = &projected[source->triples[index].vertices[c]];
        patch.uvs[c] = corners[c]->uv;
    }
    set_tint(&patch, source->model, corners);
    return patch;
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

Album album_create(Arena *arena, const Scene *scene, uint32_t number, float pixels) {
    Album album = {.scene = scene,
                   .paints = scene->paints.skins[number % scene->paints.skin_count]};
    album.pixel_size = max_float(sqrtf(scene->area / pixels), 1.0F / LONGEST_SIDE);
    album.texel_area = TEXEL_AREA * album.pixel_size * album.pixel_size;
    for (uint32_t view = 0; view < ALBUM_VIEWS; view++) {
        aim_view(&album, view, number * ALBUM_VIEWS + view + 1);
    }
    for (uint32_t group = 0; group < ALBUM_GROUPS; group++) {
        album.pose_groups[group] = poses_group(&scene->poses, number + group * ALBUM_GROUPS);
        frame_views(&album, group);
    }
    draw_source(arena, &album);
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
