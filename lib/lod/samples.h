/* Points on the source's surface, and what it costs to have a given face stand for one. */
#ifndef LOD_SAMPLES_H
#define LOD_SAMPLES_H

#include "lod/contacts.h"

typedef struct {
    Lanes3 position, normal; /* in one group of poses */
    LaneUv uv;
    uint32_t group;
    float weight;       /* the area that it stands for */
    const Patch *patch; /* NULL at a contact, which asks only that `shell` stays near */
    uint32_t shell;

    float cost;    /* on its owner: the face that costs least */
    uint32_t next; /* of the same owner, or NO_INDEX */
} Sample;

typedef struct {
    Sample *items;
    uint32_t count;
} Samples;

/* Enough for a mesh of `face_count` faces. They have no owners yet. */
Samples samples_create(Arena *arena, const Original *original, const Contacts *contacts,
                       uint32_t face_count, uint32_t samples_per_face);

/* As shares of the tariff's largest slide. */
#define BACK_WEIGHT 0.2F         /* of a face that looks the other way */
#define LOST_CONTACT_WEIGHT 0.3F /* of another shell at a contact */

/* Summed over the sample's poses. Any value from `bound` upward stands for a cost that is. */
static inline float sample_cost(const Sample *sample, const Facet *facet, const Look *look,
                                const Tariff *tariff, float bound) {
    Lanes3 local = facet_localize(facet, &sample->position);
    Lanes squared = facet_local_squared_distance(facet, local);
    if (lanes_sum(squared) >= bound) {
        return bound;
    }
    if (!sample->patch) {
        float lost = look->shell == sample->shell ? 0 : LOST_CONTACT_WEIGHT * tariff->most_slide;
        return lanes_sum(squared + lost);
    }
    Lanes turned = lanes_max(-lanes3_dot(sample->normal, facet->normal), lanes_of(0));
    Lanes gap = look_squared_gap(look, facet, local, sample->uv);
    return lanes_sum(price_distance(tariff, squared) + BACK_WEIGHT * tariff->most_slide * turned +
                     price_slide(tariff, sample->patch, look, gap) +
                     price_smear(tariff, sample->patch, look, facet));
}

#endif
