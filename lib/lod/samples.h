/* Points on the source's surface, and what it costs to have a given face stand for one. */
#ifndef LOD_SAMPLES_H
#define LOD_SAMPLES_H

#include "lod/source_surface.h"

typedef struct {
    Lanes3 position, normal; /* in one group of poses */
    LaneUv uv;
    uint32_t group;
    float weight; /* the area that it stands for */
    const SourceFace *source_face;

    float cost;    /* on its owner: the face that costs least */
    uint32_t next; /* of the same owner, or NO_INDEX */
} Sample;

typedef struct {
    Sample *items;
    uint32_t count;
} Samples;

/* Enough for a mesh of `face_count` faces. They have no owners yet. */
Samples samples_create(Arena *arena, const SourceSurface *surface, uint32_t face_count,
                       uint32_t samples_per_face);

#define BACK_WEIGHT 0.2F /* of a face that looks the other way, as a share of the largest slide */

/* Summed over the sample's poses. It may stop early, with any value from `bound` up. */
static inline float sample_cost(const Sample *sample, const Facet *facet,
                                const Appearance *appearance, const CostLimits *limits,
                                float bound) {
    Lanes3 local = facet_localize(facet, &sample->position);
    Lanes squared = facet_local_squared_distance(facet, local);
    if (lanes_sum(squared) >= bound) {
        return bound;
    }
    Lanes turned = lanes_max(-lanes3_dot(sample->normal, facet->normal), lanes_of(0));
    Lanes gap = appearance_squared_gap(appearance, facet, local, sample->uv);
    return lanes_sum(cost_with_barrier(limits, squared) +
                     BACK_WEIGHT * limits->most_slide * turned +
                     slide_cost(limits, sample->source_face, appearance, gap));
}

#endif
