/* Points on the source's surface, and what it costs to have a given face stand for one. */
#ifndef LOD_SAMPLES_H
#define LOD_SAMPLES_H

#include "lod/pins.h"

typedef struct {
    Lanes3 position, normal; /* in one group of poses */
    uint32_t group;
    float weight; /* the area that it stands for */
    Uv uv;
    float uv_scale; /* squared length on the surface per squared length in UV */
    uint32_t part;

    uint32_t owner; /* the face that costs least */
    float cost;
    uint32_t next; /* of the same owner, or NO_INDEX */
} Sample;

/* What a face shows. */
typedef struct {
    Uv origin, second, third; /* the first corner's UV, and the others' offsets from it */
    uint32_t part;
} Look;

/* How errors compare, all as squared lengths. */
typedef struct {
    float most_slide; /* beyond this a texture is simply wrong, however far it has slid */
    float barrier;    /* a distance that should not be passed at any price */
} Tariff;

/* What passing the barrier adds: far more than any distance within a model can cost. */
#define BARRIER_COST 1e3F

/* About `count` samples with no owners. `trees` holds the source in each group of poses. */
Sample *samples_create(Arena *arena, const Source *source, const Poses *poses, const Tree *trees,
                       uint32_t *count);

Look look_of(const Pins *pins, const Face *face);

/* The price of showing the wrong texture, or the back of a face. */
Lanes sample_look_cost(const Sample *sample, const Facet *facet, const Look *look,
                       const Tariff *tariff, const Lanes3 *local);

/* Summed over the sample's poses. Any value from `bound` upward stands for a cost that is. */
static inline float sample_cost(const Sample *sample, const Facet *facet, const Look *look,
                                const Tariff *tariff, float bound) {
    Lanes3 local = facet_localize(facet, &sample->position);
    Lanes squared = facet_local_squared_distance(facet, local);
    if (lanes_sum(squared) >= bound) {
        return bound;
    }
    squared += lanes_select(squared > tariff->barrier, lanes_of(BARRIER_COST), lanes_of(0));
    return lanes_sum(squared + sample_look_cost(sample, facet, look, tariff, &local));
}

#endif
