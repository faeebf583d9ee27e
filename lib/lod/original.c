/* Artists give faces the most texels, so importance follows texel density, which needs no image. */
#include "lod/original.h"

#include "base/partition.h"

enum { EXPOSURE_SPOTS = 4 };

#define RAY_START 1e-4F /* in units */
#define RAY_END 0.15F
#define LEAST_AREA 1e-12F
#define LEAST_IMPORTANCE 0.5F
#define MOST_IMPORTANCE 32.0F

static uint32_t *find_shells(Arena *arena, const Source *source) {
    uint32_t *shells = partition_create(arena, source->vertex_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        const uint32_t *vertices = source->triples[t].vertices;
        partition_join(shells, vertices[0], vertices[1]);
        partition_join(shells, vertices[0], vertices[2]);
    }
    partition_flatten(shells, source->vertex_count);
    return shells;
}

/* From the edges, as skins are often projected flat, which leaves side faces no UV area. */
static float find_uv_scale(const Original *original, uint32_t index) {
    const Corner *corners = original->source->model->lods[0].triangles[index].corners;
    Lanes3 posed[3];
    triple_corners(original->source->triples[index], original->poses.positions[0], posed);
    float on_surface = 0;
    float in_uv = 0;
    for (int c = 0; c < 3; c++) {
        int next = (c + 1) % 3;
        on_surface += lanes_sum(lanes3_squared_distance(posed[c], posed[next])) / LANE_COUNT;
        in_uv += uv_squared_distance(corners[c].uv, corners[next].uv);
    }
    return in_uv > LEAST_AREA ? on_surface / in_uv : 0;
}

static SourceFace source_face_create(const Original *original, uint32_t index) {
    const Triangle *triangle = &original->source->model->lods[0].triangles[index];
    const Corner *corners = triangle->corners;
    uint32_t shell = original->shell_of[original->source->triples[index].vertices[0]];
    float area = 0;
    for (uint32_t group = 0; group < original->poses.group_count; group++) {
        area += lanes_sum(facet_area(&original->trees[group].facets[index]));
    }
    return (SourceFace){
        .appearance =
            appearance_create(corners[0].uv, corners[1].uv, corners[2].uv, triangle->part, shell),
        .area = area / (float)(original->poses.group_count * LANE_COUNT) + LEAST_AREA,
        .uv_scale = find_uv_scale(original, index),
    };
}

/* The share of short rays from a triangle's front that meet nothing: from its centre, and from
 * near each corner. */
static float find_exposure(const Original *original, uint32_t index) {
    static const float spots[EXPOSURE_SPOTS][2] = {
        {2.0F / 6, 2.0F / 6}, {1.0F / 6, 1.0F / 6}, {4.0F / 6, 1.0F / 6}, {1.0F / 6, 4.0F / 6}};
    int blocked = 0;
    for (uint32_t i = 0; i < EXPOSURE_SPOTS; i++) {
        uint32_t group = poses_group(&original->poses, i);
        const Tree *tree = &original->trees[group];
        Lanes3 corners[3];
        triple_corners(original->source->triples[index], original->poses.positions[group], corners);
        Lanes3 spot = lanes3_blend(corners, lanes_of(spots[i][0]), lanes_of(spots[i][1]));
        Lanes3 normal = tree->facets[index].normal;
        Lanes3 from = lanes3_add(spot, lanes3_scale(normal, lanes_of(RAY_START)));
        Lanes3 to = lanes3_add(spot, lanes3_scale(normal, lanes_of(RAY_END)));
        Crossing crossings[TREE_MOST_CROSSINGS];
        LaneTruth is_blocked = {0};
        for (uint32_t c = tree_crossings(tree, &from, &to, crossings); c-- > 0;) {
            is_blocked |= crossings[c].poses;
        }
        blocked += lanes_count(is_blocked);
    }
    return 1 - (float)blocked / (EXPOSURE_SPOTS * LANE_COUNT);
}

static void rate_faces(Original *original) {
    const Source *source = original->source;
    double uv_area = LEAST_AREA;
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        uv_area += original->faces[t].appearance.uv_area;
    }
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        SourceFace *face = &original->faces[t];
        float density = (float)(face->appearance.uv_area / uv_area) * original->area / face->area;
        face->appearance.importance =
            max_float(min_float(density * density, MOST_IMPORTANCE), LEAST_IMPORTANCE);
        face->exposure = find_exposure(original, t);
        for (int c = 0; c < 3; c++) {
            float *importance = &original->importance_of[source->triples[t].vertices[c]];
            *importance = max_float(*importance, face->appearance.importance * face->exposure);
        }
    }
}

Original original_create(Arena *arena, const Source *source, uint32_t most_pose_groups) {
    Original original = {.source = source};
    original.poses = source_typical_poses(arena, source, most_pose_groups);
    uint32_t group = 0;
    do {
        original.trees[group] = tree_create(arena, source->triples, source->triangle_count,
                                            original.poses.positions[group]);
    } while (++group < original.poses.group_count);
    original.shell_of = find_shells(arena, source);
    original.faces = ARENA_NEW(arena, SourceFace, source->triangle_count);
    double area = 0;
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        original.faces[t] = source_face_create(&original, t);
        area += original.faces[t].area;
    }
    original.area = (float)area;
    original.importance_of = ARENA_NEW(arena, float, source->vertex_count);
    rate_faces(&original);
    return original;
}
