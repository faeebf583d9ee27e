/* Importance sampling: details get more samples than their area would, each of less weight. */
#include "lod/samples.h"

#include "lod/scatter.h"

enum {
    LEAST_SAMPLES = 256,
    /* With this few faces a character starts to lose its face and its joints, so these get their
     * full extra weight. With more they look after themselves, and it would only add error. */
    SCARCE_FACES = 250,
};

#define EVEN_SHARE 0.4F    /* of an average triangle's area, added to each when dealing samples */
#define VERTEX_SHARE 0.08F /* of the whole weight, added on vertices: tips have no area */
#define HIDDEN_SHARE 0.5F  /* of a visible surface's weight, for a hidden one */

/* Extra weights, where faces are scarce. */
#define DETAIL_SHARE 0.1F      /* of an average triangle's area, for every triangle */
#define IMPORTANCE_SHARE 0.12F /* per unit of importance */
#define CONTACT_SHARE 0.45F    /* of the smaller shell's area, on each side */

typedef struct {
    const Original *original;
    float scarcity; /* from 0 to 1 */
    Samples samples;
} Sampler;

static void add_sample(Sampler *sampler, Spot spot, float area) {
    const Original *original = sampler->original;
    const SourceFace *source_face = &original->faces[spot.triangle];
    uint32_t group = poses_group(&original->poses, sampler->samples.count);
    Lanes3 corners[3];
    triple_corners(original->source->triples[spot.triangle], original->poses.positions[group],
                   corners);
    float visibility = HIDDEN_SHARE + (1 - HIDDEN_SHARE) * source_face->exposure;
    float importance = source_face->appearance.importance * source_face->exposure;
    sampler->samples.items[sampler->samples.count++] = (Sample){
        .position = lanes3_blend(corners, lanes_of(spot.second), lanes_of(spot.third)),
        .normal = original->trees[group].facets[spot.triangle].normal,
        .uv =
            appearance_blend(&source_face->appearance, lanes_of(spot.second), lanes_of(spot.third)),
        .group = group,
        .weight = area * visibility * (1 + sampler->scarcity * IMPORTANCE_SHARE * importance),
        .source_face = source_face,
    };
}

static void sample_triangles(Arena *arena, Sampler *sampler, uint32_t count) {
    ArenaMark mark = arena_mark(arena);
    const SourceFace *faces = sampler->original->faces;
    uint32_t triangle_count = sampler->original->source->triangle_count;
    float mean_area = sampler->original->area / (float)triangle_count;
    float *shares = ARENA_NEW(arena, float, triangle_count);
    double total = 0;
    for (uint32_t t = 0; t < triangle_count; t++) {
        float importance = faces[t].appearance.importance * faces[t].exposure;
        shares[t] = faces[t].area * sqrtf(1 + importance) + EVEN_SHARE * mean_area;
        total += shares[t];
    }
    const Spot *spots = scatter(arena, shares, triangle_count, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t t = spots[i].triangle;
        float area = faces[t].area + sampler->scarcity * DETAIL_SHARE * mean_area;
        add_sample(sampler, spots[i], area / shares[t] * (float)(total / count));
    }
    arena_rewind(arena, mark);
}

/* Relies on vertices being numbered in the order in which the triangles first draw them. */
static void sample_vertices(Sampler *sampler, uint32_t count) {
    const Source *source = sampler->original->source;
    uint32_t corner = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = (uint32_t)((uint64_t)i * source->vertex_count / count);
        while (source->triples[corner / 3].vertices[corner % 3] != vertex) {
            corner++;
        }
        Spot spot = {corner / 3, corner % 3 == 1 ? 1 : 0, corner % 3 == 2 ? 1 : 0};
        add_sample(sampler, spot, VERTEX_SHARE * sampler->original->area / (float)count);
    }
}

/* One for each side. */
static void sample_contacts(Sampler *sampler, const Contact *contacts, uint32_t count) {
    for (uint32_t i = 0; i < 2 * count; i++) {
        const Contact *contact = &contacts[i / 2];
        sampler->samples.items[sampler->samples.count++] =
            (Sample){.position = sampler->original->poses.positions[0][contact->vertex],
                     .weight = sampler->scarcity * CONTACT_SHARE * contact->area,
                     .shell = contact->shells[i % 2]};
    }
}

Samples samples_create(Arena *arena, const Original *original, const Contacts *contacts,
                       uint32_t face_count, uint32_t samples_per_face) {
    uint32_t spot_count = face_count * samples_per_face;
    spot_count = spot_count > LEAST_SAMPLES ? spot_count : LEAST_SAMPLES;
    uint32_t vertex_count = original->source->vertex_count;
    vertex_count = vertex_count < spot_count ? vertex_count : spot_count;
    /* A heap of loose triangles has more contacts than the faces that are left could keep. */
    uint32_t contact_count = contacts->count < spot_count ? contacts->count : spot_count;

    float shortage = min_float(SCARCE_FACES / (float)face_count, 1);
    Sampler sampler = {.original = original, .scarcity = shortage * shortage};
    sampler.samples.items = ARENA_NEW(arena, Sample, spot_count + vertex_count + 2 * contact_count);
    sample_triangles(arena, &sampler, spot_count);
    sample_vertices(&sampler, vertex_count);
    sample_contacts(&sampler, contacts->items, contact_count);
    return sampler.samples;
}
