/* Samples are spread partly by area and partly by triangle, so that small details get some. */
#include "lod/samples.h"

#include "lod/scatter.h"

#define EVEN_SHARE 0.3F    /* of the samples, dealt equally among the triangles */
#define DETAIL_SHARE 0.1F  /* of the weight, likewise: artists spend triangles on faces */
#define VERTEX_SHARE 0.03F /* of the weight, on vertices: tips have no area */
#define SLIDE_WEIGHT 0.1F  /* of a sliding texture, against a distance */
#define BACK_WEIGHT 0.1F
#define LEAST_AREA 1e-12F

typedef struct {
    const Source *source;
    const Poses *poses;
    const Tree *trees;
} Sampler;

static float uv_scale_of(const Triangle *triangle, const Lanes3 corners[3]) {
    float on_surface = 0;
    float in_uv = 0;
    for (int c = 0; c < 3; c++) {
        int next = (c + 1) % 3;
        on_surface += lanes_sum(lanes3_squared_distance(corners[c], corners[next])) / LANE_COUNT;
        in_uv += uv_squared_distance(triangle->corners[c].uv, triangle->corners[next].uv);
    }
    return in_uv > LEAST_AREA ? on_surface / in_uv : 0;
}

static Sample sample_at(const Sampler *sampler, Spot spot, uint32_t number, float weight) {
    const Triangle *triangle = &sampler->source->model->lods[0].triangles[spot.triangle];
    uint32_t group = number % sampler->poses->group_count;
    Lanes3 corners[3];
    triple_corners(sampler->source->triples[spot.triangle], sampler->poses->positions[group],
                   corners);
    Uv a = triangle->corners[0].uv;
    Uv b = triangle->corners[1].uv;
    Uv c = triangle->corners[2].uv;
    return (Sample){
        .position = lanes3_blend(corners, lanes_of(spot.second), lanes_of(spot.third)),
        .normal = sampler->trees[group].facets[spot.triangle].normal,
        .group = group,
        .weight = weight,
        .uv = {a.u + (b.u - a.u) * spot.second + (c.u - a.u) * spot.third,
               a.v + (b.v - a.v) * spot.second + (c.v - a.v) * spot.third},
        .uv_scale = uv_scale_of(triangle, corners),
        .part = triangle->part,
    };
}

/* Each triangle's area, averaged over the poses. */
static float *find_areas(Arena *arena, const Sampler *sampler, float *total) {
    uint32_t pose_count = sampler->poses->group_count * LANE_COUNT;
    float *areas = ARENA_NEW(arena, float, sampler->source->triangle_count);
    double sum = 0;
    for (uint32_t t = 0; t < sampler->source->triangle_count; t++) {
        areas[t] = LEAST_AREA;
        for (uint32_t group = 0; group < sampler->poses->group_count; group++) {
            areas[t] += lanes_sum(facet_area(&sampler->trees[group].facets[t])) / (float)pose_count;
        }
        sum += areas[t];
    }
    *total = (float)sum;
    return areas;
}

/* One on every `stride`th vertex. Vertices are numbered as the triangles first draw them. */
static void sample_vertices(const Sampler *sampler, uint32_t stride, float weight,
                            Sample *samples) {
    uint32_t vertex = 0;
    for (uint32_t corner = 0; vertex < sampler->source->vertex_count; corner++) {
        if (sampler->source->triples[corner / 3].vertices[corner % 3] == vertex) {
            Spot spot = {corner / 3, corner % 3 == 1 ? 1 : 0, corner % 3 == 2 ? 1 : 0};
            samples[vertex / stride] = sample_at(sampler, spot, vertex / stride, weight);
            vertex += stride;
        }
    }
}

Sample *samples_create(Arena *arena, const Source *source, const Poses *poses, const Tree *trees,
                       uint32_t *count) {
    Sampler sampler = {source, poses, trees};
    uint32_t spot_count = *count;
    uint32_t stride = 1 + source->vertex_count / spot_count;
    uint32_t tip_count = (source->vertex_count + stride - 1) / stride;
    *count = spot_count + tip_count;
    Sample *samples = ARENA_NEW(arena, Sample, *count);

    ArenaMark mark = arena_mark(arena);
    float total;
    const float *areas = find_areas(arena, &sampler, &total);
    float mean = total / (float)source->triangle_count;
    float *densities = ARENA_NEW(arena, float, source->triangle_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        densities[t] = areas[t] + EVEN_SHARE * (mean - areas[t]);
    }
    const Spot *spots = scatter(arena, densities, source->triangle_count, spot_count);
    for (uint32_t i = 0; i < spot_count; i++) {
        uint32_t t = spots[i].triangle;
        float importance = areas[t] + DETAIL_SHARE * (mean - areas[t]);
        float weight = importance / densities[t] * total / (float)spot_count;
        samples[i] = sample_at(&sampler, spots[i], i, weight);
    }
    sample_vertices(&sampler, stride, VERTEX_SHARE * total / (float)tip_count,
                    samples + spot_count);
    arena_rewind(arena, mark);
    return samples;
}

Look look_of(const Pins *pins, const Face *face) {
    Uv a = pins_corner(pins, face->pins[0])->uv;
    Uv b = pins_corner(pins, face->pins[1])->uv;
    Uv c = pins_corner(pins, face->pins[2])->uv;
    uint32_t part = pins->finer.triangles[face->pins[0] / 3].part;
    return (Look){a, {b.u - a.u, b.v - a.v}, {c.u - a.u, c.v - a.v}, part};
}

/* How far the texture has slid, squared: the face's UV under the sample against the sample's. */
static Lanes squared_slide(const Sample *sample, const Facet *facet, const Look *look,
                           const Lanes3 *local) {
    Lanes third = lanes_saturate(local->y / facet->apex_y);
    Lanes second = lanes_saturate((local->x - third * facet->apex_x) / facet->base);
    second = lanes_min(second, 1 - third);
    Lanes u = (look->origin.u - sample->uv.u) + second * look->second.u + third * look->third.u;
    Lanes v = (look->origin.v - sample->uv.v) + second * look->second.v + third * look->third.v;
    return (u * u + v * v) * sample->uv_scale;
}

Lanes sample_look_cost(const Sample *sample, const Facet *facet, const Look *look,
                       const Tariff *tariff, const Lanes3 *local) {
    Lanes most = lanes_of(tariff->most_slide);
    Lanes slide = most;
    if (sample->part == look->part) {
        slide = lanes_min(squared_slide(sample, facet, look, local), most);
    }
    Lanes turned = lanes_max(-lanes3_dot(sample->normal, facet->normal), lanes_of(0));
    return SLIDE_WEIGHT * slide + BACK_WEIGHT * turned * most;
}
