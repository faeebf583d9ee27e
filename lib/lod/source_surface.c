#include "lod/source_surface.h"

#define LEAST_AREA 1e-12F

/* From the edges, as skins are often projected flat, which leaves side faces no UV area. */
static float find_uv_scale(const SourceSurface *surface, uint32_t index) {
    const Corner *corners = surface->source->model->lods[0].triangles[index].corners;
    Lanes3 posed[3];
    triple_corners(surface->source->triples[index], surface->poses.positions[0], posed);
    float on_surface = 0;
    float in_uv = 0;
    for (int c = 0; c < 3; c++) {
        int next = (c + 1) % 3;
        on_surface += lanes_sum(lanes3_squared_distance(posed[c], posed[next])) / LANE_COUNT;
        in_uv += uv_squared_distance(corners[c].uv, corners[next].uv);
    }
    return in_uv > LEAST_AREA ? on_surface / in_uv : 0;
}

static SourceFace source_face_create(const SourceSurface *surface, uint32_t index) {
    const Triangle *triangle = &surface->source->model->lods[0].triangles[index];
    const Corner *corners = triangle->corners;
    float area = 0;
    for (uint32_t group = 0; group < surface->poses.group_count; group++) {
        area += lanes_sum(facet_area(&surface->trees[group].facets[index]));
    }
    return (SourceFace){
        .appearance =
            appearance_create(corners[0].uv, corners[1].uv, corners[2].uv, triangle->part),
        .area = area / (float)(surface->poses.group_count * LANE_COUNT) + LEAST_AREA,
        .uv_scale = find_uv_scale(surface, index),
    };
}

SourceSurface source_surface_create(Arena *arena, const Source *source, uint32_t most_pose_groups,
                                    const Neighbourhood *neighbourhoods) {
    SourceSurface surface = {.source = source};
    surface.poses = poses_create(arena, source, most_pose_groups, neighbourhoods);
    uint32_t group = 0;
    do {
        surface.trees[group] = tree_create(arena, source->triples, source->triangle_count,
                                           surface.poses.positions[group]);
    } while (++group < surface.poses.group_count);
    surface.faces = ARENA_NEW(arena, SourceFace, source->triangle_count);
    double area = 0;
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        surface.faces[t] = source_face_create(&surface, t);
        area += surface.faces[t].area;
    }
    surface.area = (float)area;
    return surface;
}
