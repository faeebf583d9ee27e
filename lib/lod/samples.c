/* Small triangles get more samples than their area would, each of less weight. */
#include "lod/samples.h"

#include "base/integer.h"
#include "lod/scatter.h"

enum { LEAST_SAMPLES = 256 };

#define EVEN_SHARE 0.4F    /* of an average triangle's area, added to each when dealing samples */
#define VERTEX_SHARE 0.08F /* of the whole weight, added on vertices: tips have no area */

typedef struct {
    const SourceSurface *surface;
    Samples samples;
} Sampler;

static void add_sample(Sampler *sampler, SurfacePoint point, float area) {
    const SourceSurface *surface = sampler->surface;
    const SourceFace *source_face = &surface->faces[point.triangle];
    uint32_t group = poses_group(&surface->poses, sampler->samples.count);
    Lanes3 corners[3];
    triple_corners(surface->source->triples[point.triangle], surface->poses.positions[group],
                   corners);
    sampler->samples.items[sampler->samples.count++] = (Sample){
        .position = lanes3_blend(corners, lanes_of(point.second), lanes_of(point.third)),
        .normal = surface->trees[group].facets[point.triangle].normal,
        .uv = appearance_blend(&source_face->appearance, lanes_of(point.second),
                               lanes_of(point.third)),
        .group = group,
        .weight = area,
        .source_face = source_face,
    };
}

static void sample_triangles(Arena *arena, Sampler *sampler, uint32_t count) {
    ArenaMark mark = arena_mark(arena);
    const SourceFace *faces = sampler->surface->faces;
    uint32_t triangle_count = sampler->surface->source->triangle_count;
    float mean_area = sampler->surface->area / (float)triangle_count;
    float *shares = ARENA_NEW(arena, float, triangle_count);
    double total = 0;
    for (uint32_t t = 0; t < triangle_count; t++) {
        shares[t] = faces[t].area + EVEN_SHARE * mean_area;
        total += shares[t];
    }
    const SurfacePoint *points = scatter(arena, shares, triangle_count, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t t = points[i].triangle;
        add_sample(sampler, points[i], faces[t].area / shares[t] * (float)(total / count));
    }
    arena_rewind(arena, mark);
}

/* Relies on vertices being numbered in the order in which the triangles first draw them. */
static void sample_vertices(Sampler *sampler, uint32_t count) {
    const Source *source = sampler->surface->source;
    uint32_t corner = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = (uint32_t)((uint64_t)i * source->vertex_count / count);
        while (source->triples[corner / 3].vertices[corner % 3] != vertex) {
            corner++;
        }
        SurfacePoint point = {corner / 3, corner % 3 == 1 ? 1 : 0, corner % 3 == 2 ? 1 : 0};
        add_sample(sampler, point, VERTEX_SHARE * sampler->surface->area / (float)count);
    }
}

Samples samples_create(Arena *arena, const SourceSurface *surface, uint32_t face_count,
                       uint32_t samples_per_face) {
    uint32_t point_count = max_u32(face_count * samples_per_face, LEAST_SAMPLES);
    uint32_t vertex_count = min_u32(surface->source->vertex_count, point_count);
    Sampler sampler = {.surface = surface};
    sampler.samples.items = ARENA_NEW(arena, Sample, point_count + vertex_count);
    sample_triangles(arena, &sampler, point_count);
    sample_vertices(&sampler, vertex_count);
    return sampler.samples;
}
