/* Integrates over a face from the centres of its quarters. */
#include "lod/probes.h"

#include "base/integer.h"

#include <string.h>

enum { CACHED_PER_FACE = 32, MOST_CACHED = 1 << 18 };

Probes probes_create(Arena *arena, const SourceSurface *surface, const Poses *poses,
                     CostLimits limits, uint32_t face_count) {
    uint32_t count = min_u32(CACHED_PER_FACE * face_count, MOST_CACHED);
    return (Probes){.surface = surface,
                    .poses = poses,
                    .limits = limits,
                    .cache = ARENA_NEW(arena, CachedCost, count),
                    .cache_size = count};
}

static float probe_face(Probes *probes, Triple triple) {
    Lanes second = (Lanes){1, 4, 1, 2} / 6;
    Lanes third = (Lanes){1, 1, 4, 2} / 6;
    Lanes3 corners[3];
    triple_corners(triple, probes->poses->positions[0], corners);
    Lanes3 point = lanes3_blend(corners, second, third);
    Lanes3 normal = lanes3_doubled_area(corners);
    Nearest nearest = tree_nearest(&probes->surface->trees[0], &point, probes->hint, 0);
    probes->hint = nearest.triangles[0];
    Lanes cost = cost_with_barrier(&probes->limits, nearest.squared_distance);
    return lanes_sum(cost * lanes_sqrt(lanes3_dot(normal, normal))) / 2;
}

/* Starts the face at its lowest vertex, so that it has one cache entry and one cost. */
static Triple rotated(const LodFace *face) {
    const uint32_t *vertices = face->vertices;
    int first = vertices[1] < vertices[0];
    first = vertices[2] < vertices[first] ? 2 : first;
    return (Triple){{vertices[first], vertices[(first + 1) % 3], vertices[(first + 2) % 3]}};
}

float probes_cost(Probes *probes, const LodFace *face) {
    if (face_is_gone(face)) {
        return 0;
    }
    const uint32_t golden_ratio = 0x9E3779B1U;
    Triple key = rotated(face);
    uint32_t hash = 0;
    for (int c = 0; c < 3; c++) {
        hash = ((hash ^ hash >> 16) + key.vertices[c]) * golden_ratio;
    }
    CachedCost *entry = &probes->cache[(uint64_t)hash * probes->cache_size >> 32];
    if (memcmp(&entry->triple, &key, sizeof key) != 0) {
        *entry = (CachedCost){key, probe_face(probes, key)};
    }
    return entry->cost;
}
