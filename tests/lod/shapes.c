#include "shapes.h"

#include <string.h>

Vec3 shape_plane(float u, float v) {
    return (Vec3){u, v, 0};
}

Vec3 shape_hills(float u, float v) {
    return (Vec3){u, v, 0.1F * sinf(7 * u) * cosf(5 * v)};
}

Vec3 shape_ring(float u, float v) {
    float around = 2 * (float)PI * fmodf(u, 1);
    float across = 2 * (float)PI * fmodf(v, 1);
    float radius = 1 + 0.4F * cosf(across);
    return (Vec3){radius * cosf(around), radius * sinf(around), 0.4F * sinf(across)};
}

Model model_empty(void) {
    return (Model){.name = "model", .frame_count = 1, .lod_count = 1};
}

uint32_t add_point(Model *model, Vec3 point) {
    *ARENA_PUSH(job->arena, model->points, model->point_count) = point;
    return model->point_count - 1;
}

Triangle *add_triangle(Model *model, uint32_t a, uint32_t b, uint32_t c) {
    Lod *lod = &model->lods[0];
    Triangle *triangle = ARENA_PUSH(job->arena, lod->triangles, lod->triangle_count);
    *triangle = (Triangle){.corners = {{.point = a}, {.point = b}, {.point = c}}};
    return triangle;
}

void add_grid(Model *model, Shape *shape, uint32_t cells, uint32_t part) {
    uint32_t first = model->point_count;
    uint32_t side = cells + 1;
    Uv *uvs = ARENA_NEW(job->arena, Uv, side * side);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t column = 0; column < side; column++) {
            Uv uv = {(float)column / (float)cells, (float)row / (float)cells};
            uvs[add_point(model, shape(uv.u, uv.v)) - first] = uv;
        }
    }
    for (uint32_t i = 0; i < 2 * cells * cells; i++) {
        uint32_t at = first + i / 2 / cells * side + i / 2 % cells;
        Triangle *triangle = i % 2 ? add_triangle(model, at, at + 1, at + side + 1)
                                   : add_triangle(model, at, at + side + 1, at + side);
        triangle->part = part;
        for (int c = 0; c < 3; c++) {
            triangle->corners[c].uv = uvs[triangle->corners[c].point - first];
        }
    }
}

Model model_grid(Shape *shape, uint32_t cells) {
    Model model = model_empty();
    add_grid(&model, shape, cells, 0);
    return model;
}

static void add_clip(Model *model, uint32_t frames) {
    model->clips = ARENA_NEW(job->arena, Clip, 1);
    model->clips[0] = (Clip){.name = "all", .frame_count = frames, .fps = 10};
    model->clip_count = 1;
}

void add_frames(Model *model, uint32_t count) {
    Vec3 *points = ARENA_NEW(job->arena, Vec3, count * model->point_count);
    for (uint32_t i = 0; i < count * model->point_count; i++) {
        points[i] = model->points[i % model->point_count];
    }
    model->kind = MODEL_VERTEX;
    model->points = points;
    model->frame_count = count;
    add_clip(model, count);
}

void add_joints(Model *model, uint32_t frames, float rise) {
    model->kind = MODEL_SKINNED;
    model->joint_count = 2;
    model->joints = ARENA_NEW(job->arena, Joint, 2);
    model->joints[0] = model->joints[1] = (Joint){"joint", NONE, RIGID_IDENTITY};
    model->influences = ARENA_NEW(job->arena, Influence, model->point_count);
    for (uint32_t p = 0; p < model->point_count; p++) {
        model->influences[p] = (Influence){.count = 1, .weights = {1}};
    }
    TranslationKey *keys = ARENA_NEW(job->arena, TranslationKey, 2);
    keys[1] = (TranslationKey){.frame = (float)frames - 1, .value = {0, 0, rise}};
    model->timeline_count = 1;
    model->timelines = ARENA_NEW(job->arena, Timeline, 1);
    model->timelines->tracks = ARENA_NEW(job->arena, Track, 2);
    model->timelines->tracks[1] = (Track){.translations = keys, .translation_count = 2};
    add_clip(model, frames);
}

LodTarget share(double value) {
    return (LodTarget){LOD_SHARE, value};
}

LodTarget triangles(double value) {
    return (LodTarget){LOD_TRIANGLES, value};
}

LodTarget error(double value) {
    return (LodTarget){LOD_ERROR, value};
}

Asset *asset_of(Model *model) {
    Material material = material_default("plain");
    model->parts = ARENA_NEW(job->arena, Part, 2);
    model->part_count = 2;
    Asset asset = {.source = "model.md2",
                   .models = model,
                   .model_count = 1,
                   .materials = ARENA_COPY(job->arena, Material, &material, 1),
                   .material_count = 1};
    return ARENA_COPY(job->arena, Asset, &asset, 1);
}

bool generate(Job *in, Model *model, const LodTarget *targets, uint32_t count, bool fast) {
    return lod_generate(in, asset_of(model), model, (LodRequest){targets, count, false, fast});
}

Model simplified(const Asset *asset, LodTarget target, bool fast) {
    Model model = asset->models[0];
    assert_ok(lod_generate(job, asset, &model, (LodRequest){&target, 1, true, fast}));
    cr_assert_eq(model.lod_count, 1);
    return model;
}

const Lod *reduce(Model *model, LodTarget target, bool fast) {
    assert_ok(generate(job, model, &target, 1, fast));
    cr_assert_eq(model->lod_count, 2);
    return &model->lods[1];
}

static double distance_to_segment(Vec3 point, Vec3 a, Vec3 b) {
    Vec3 edge = vec3_sub(b, a);
    float length = vec3_dot(edge, edge);
    float along = length > 0 ? vec3_dot(vec3_sub(point, a), edge) / length : 0;
    return vec3_distance(point, vec3_lerp(a, b, max_float(min_float(along, 1), 0)));
}

/* Single precision cannot cross the two long edges of a sliver. */
static Vec3 exact_normal(Vec3 a, Vec3 b, Vec3 c) {
    double u[] = {(double)b.x - a.x, (double)b.y - a.y, (double)b.z - a.z};
    double v[] = {(double)c.x - a.x, (double)c.y - a.y, (double)c.z - a.z};
    return vec3_normalize((Vec3){(float)(u[1] * v[2] - u[2] * v[1]),
                                 (float)(u[2] * v[0] - u[0] * v[2]),
                                 (float)(u[0] * v[1] - u[1] * v[0])});
}

double distance_to_triangle(Vec3 point, Vec3 a, Vec3 b, Vec3 c) {
    Vec3 corners[4] = {a, b, c, a};
    Vec3 normal = exact_normal(a, b, c);
    bool is_above = true;
    double to_rim = INFINITY;
    for (int i = 0; i < 3; i++) {
        Vec3 inward = vec3_cross(normal, vec3_sub(corners[i + 1], corners[i]));
        is_above = is_above && vec3_dot(inward, vec3_sub(point, corners[i])) > 0;
        to_rim = fmin(to_rim, distance_to_segment(point, corners[i], corners[i + 1]));
    }
    return is_above ? fabsf(vec3_dot(normal, vec3_sub(point, a))) : to_rim;
}

double distance_to_lod(Vec3 point, const Lod *lod, const Vec3 *points) {
    double nearest = INFINITY;
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        const Corner *corners = lod->triangles[t].corners;
        nearest =
            fmin(nearest, distance_to_triangle(point, points[corners[0].point],
                                               points[corners[1].point], points[corners[2].point]));
    }
    return nearest;
}

/* The lattice's points are weighted as the corners of the small triangles between them. */
static Distances distances_from(const Lod *from, const Vec3 *points, const Lod *to,
                                const Vec3 *to_points) {
    enum { STEPS = 6 };
    const double weights[] = {6, 3, 1}; /* inside, on an edge, at a corner */
    double largest = 0;
    double sum = 0;
    double total = 0;
    for (uint32_t t = 0; t < from->triangle_count; t++) {
        Vec3 origin = points[from->triangles[t].corners[0].point];
        Vec3 a = vec3_sub(points[from->triangles[t].corners[1].point], origin);
        Vec3 b = vec3_sub(points[from->triangles[t].corners[2].point], origin);
        for (int i = 0; i <= STEPS; i++) {
            for (int j = 0; i + j <= STEPS; j++) {
                Vec3 offset =
                    vec3_add(vec3_scale(a, (float)i / STEPS), vec3_scale(b, (float)j / STEPS));
                double distance = distance_to_lod(vec3_add(origin, offset), to, to_points);
                double weight = weights[!i + !j + (i + j == STEPS)] * vec3_length(vec3_cross(a, b));
                largest = fmax(largest, distance);
                sum += weight * distance * distance;
                total += weight;
            }
        }
    }
    return (Distances){largest, sqrt(sum / total)};
}

Distances distances_between(const Lod *a, const Lod *b, const Vec3 *points) {
    return distances_apart(a, points, b, points);
}

Distances distances_apart(const Lod *a, const Vec3 *a_points, const Lod *b, const Vec3 *b_points) {
    Distances there = distances_from(a, a_points, b, b_points);
    Distances back = distances_from(b, b_points, a, a_points);
    return (Distances){fmax(there.largest, back.largest), hypot(there.rms, back.rms) / sqrt(2)};
}

static Vec3 edge_end(const Lod *lod, const Vec3 *points, uint32_t edge, uint32_t end) {
    return points[lod->triangles[edge / 3].corners[(edge + end) % 3].point];
}

uint32_t open_edge_count(const Lod *lod, const Vec3 *points) {
    uint32_t count = 0;
    for (uint32_t edge = 0; edge < 3 * lod->triangle_count; edge++) {
        bool is_open = true;
        for (uint32_t other = 0; other < 3 * lod->triangle_count && is_open; other++) {
            is_open = vec3_distance(edge_end(lod, points, edge, 0),
                                    edge_end(lod, points, other, 1)) > 1e-5 ||
                      vec3_distance(edge_end(lod, points, edge, 1),
                                    edge_end(lod, points, other, 0)) > 1e-5;
        }
        count += is_open;
    }
    return count;
}

bool draws_point(const Lod *lod, uint32_t point) {
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        if (lod->triangles[i / 3].corners[i % 3].point == point) {
            return true;
        }
    }
    return false;
}

void assert_same_lod(const Lod *a, const Lod *b) {
    cr_assert_eq(a->triangle_count, b->triangle_count);
    cr_assert_eq(a->error, b->error);
    for (uint32_t t = 0; t < a->triangle_count; t++) {
        cr_assert_arr_eq(&a->triangles[t], &b->triangles[t], sizeof(Triangle));
    }
}
