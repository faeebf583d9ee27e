#include "lod/scene.h"

#define MOST_IMPORTANCE 8.0F

static float mean_area(const Poses *poses, Triple triple) {
    Lanes3 corners[3];
    triple_corners(triple, poses->positions[0], corners);
    Lanes3 normal = lanes3_doubled_area(corners);
    return lanes_sum(lanes_sqrt(lanes3_dot(normal, normal))) / (2 * LANE_COUNT);
}

/* Artists give a face the most texels, and players look there first, however small it is. */
static uint8_t importance_of(const UnlitSkins *unlit, const Triangle *triangle, float area) {
    float density =
        triangle_uv_area(triangle) / (area * unlit->skins[0][triangle->part].uv_density);
    return (uint8_t)clamp_float(density * density, 1, MOST_IMPORTANCE);
}

Scene scene_create(Arena *arena, const Asset *asset, const Source *source,
                   const Neighbourhood *neighbourhoods) {
    Scene scene = {.source = source,
                   .poses = poses_create(arena, source, MOST_POSE_GROUPS, neighbourhoods),
                   .importances = ARENA_NEW(arena, uint8_t, source->triangle_count)};
    float *areas = ARENA_NEW(arena, float, source->triangle_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        areas[t] = mean_area(&scene.poses, source->triples[t]);
        scene.area += areas[t];
    }
    scene.unlit = unlit_skins_create(arena, asset, source->model, areas);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        scene.importances[t] =
            importance_of(&scene.unlit, &source->model->lods[0].triangles[t], areas[t]);
    }
    return scene;
}
