/* An edit is judged on the samples that the edited faces own: each goes to the cheapest of the new
 * faces, or to a face outside the fan. */
#include "lod/misfit.h"

#include "lod/probes.h"
#include "lod/samples.h"

enum {
    /* A fan with more samples than this is judged on an even selection of them. */
    MOST_FAN_SAMPLES = 1024,
};

#define MOST_SLIDE 0.25F     /* squared, as a share of an average face's area */
#define TYPICAL_MISFIT 0.01F /* of a face, as a share of its area squared */
#define NO_COST 1e20F
/* A search outside the fan looks this much further than it must, to serve later edits too. */
#define OUTSIDE_LOOKAHEAD 4.0F

/* A sample of the fan in focus. */
typedef struct {
    const Sample *sample;
    uint32_t member; /* its owner's place in the fan */
    float weight;
    float outside;         /* faces outside the fan cost at least this */
    bool is_outside_found; /* and one costs just that */
} FanSample;

/* A face as an edit would leave it. */
typedef struct {
    Facet facets[MOST_TREES];
    Appearance appearance;
} Draft;

struct Misfit {
    const Mesh *mesh;
    CostLimits limits;
    Poses poses; /* of the mesh's vertices */
    Probes probes;
    Tree trees[MOST_TREES];
    Appearance *appearances;
    uint32_t *first_samples; /* of each face */
    Sample *samples;
    float typical;

    Fan fan;
    FanSample fan_samples[MOST_FAN_SAMPLES];
    uint32_t fan_sample_count;
    Draft drafts[MOST_FAN_FACES];
};

typedef struct {
    const Misfit *misfit;
    const Sample *sample;
    uint32_t excluded; /* a vertex whose faces are passed over, or NO_INDEX */
} OwnerQuery;

static float face_cost(const void *context, uint32_t face, float bound) {
    const OwnerQuery *query = context;
    const Misfit *misfit = query->misfit;
    if (face_corner_at(&misfit->mesh->figure.faces[face], query->excluded) != NONE) {
        return bound;
    }
    const Facet *facet = &misfit->trees[query->sample->group].facets[face];
    return sample_cost(query->sample, facet, &misfit->appearances[face], &misfit->limits, bound);
}

static Cheapest cheapest_face(const Misfit *misfit, const Sample *sample, uint32_t excluded,
                              float bound) {
    OwnerQuery query = {misfit, sample, excluded};
    return tree_cheapest(&misfit->trees[sample->group], &sample->position, bound, face_cost,
                         &query);
}

/* Returns the owner. The `likely` faces narrow the search, and serve if it gives up. */
static uint32_t find_owner(Misfit *misfit, uint32_t index, const uint32_t *likely,
                           uint32_t likely_count) {
    Sample *sample = &misfit->samples[index];
    OwnerQuery query = {misfit, sample, NO_INDEX};
    Cheapest owner = {NO_COST, NO_INDEX};
    for (uint32_t i = 0; i < likely_count; i++) {
        float cost = face_cost(&query, likely[i], owner.cost);
        owner = cost < owner.cost ? (Cheapest){cost, likely[i]} : owner;
    }
    Cheapest found = cheapest_face(misfit, sample, NO_INDEX, owner.cost);
    owner = found.triangle != NO_INDEX ? found : owner;
    if (owner.triangle != NO_INDEX) {
        sample->cost = owner.cost;
        sample->next = misfit->first_samples[owner.triangle];
        misfit->first_samples[owner.triangle] = index;
    }
    return owner.triangle;
}

static Appearance face_appearance(const Mesh *mesh, const LodFace *face) {
    const Uv *uvs = mesh->figure.uvs;
    return appearance_create(uvs[face->wedges[0]], uvs[face->wedges[1]], uvs[face->wedges[2]],
                             wedges_part(mesh->wedges, face));
}

static void add_faces(Arena *arena, Misfit *misfit) {
    const Figure *figure = &misfit->mesh->figure;
    Triple *triples = ARENA_NEW(arena, Triple, figure->face_count);
    misfit->appearances = ARENA_NEW(arena, Appearance, figure->face_count);
    misfit->first_samples = ARENA_NEW(arena, uint32_t, figure->face_count);
    for (uint32_t f = 0; f < figure->face_count; f++) {
        triples[f] = face_triple(&figure->faces[f]);
        misfit->appearances[f] = face_appearance(misfit->mesh, &figure->faces[f]);
        misfit->first_samples[f] = NO_INDEX;
    }
    for (uint32_t group = 0; group < misfit->poses.group_count; group++) {
        misfit->trees[group] =
            tree_create(arena, triples, figure->face_count, misfit->poses.positions[group]);
    }
}

Misfit *misfit_create(Arena *arena, const Original *original, const Mesh *mesh,
                      uint32_t samples_per_face, float barrier) {
    uint32_t live_count = mesh->figure.live_count;
    float face_area = original->area / (float)live_count;
    barrier /= original->source->unit;
    Misfit *misfit = ARENA_NEW(arena, Misfit, 1);
    misfit->mesh = mesh;
    misfit->limits = (CostLimits){MOST_SLIDE * face_area, barrier * barrier};
    misfit->typical = TYPICAL_MISFIT * face_area * face_area;
    misfit->poses = poses_move(arena, &original->poses, mesh->figure.offsets);
    misfit->probes = probes_create(arena, original, &misfit->poses, misfit->limits, live_count);
    add_faces(arena, misfit);

    Samples samples = samples_create(arena, original, live_count, samples_per_face);
    misfit->samples = samples.items;
    uint32_t owner = NO_INDEX;
    for (uint32_t s = 0; s < samples.count; s++) {
        owner = find_owner(misfit, s, &owner, owner != NO_INDEX);
    }
    return misfit;
}

float misfit_typical(const Misfit *misfit) {
    return misfit->typical;
}

void misfit_focus(Misfit *misfit, const Fan *fan) {
    misfit->fan = *fan;
    uint32_t count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = misfit->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = misfit->samples[s].next) {
            count++;
        }
    }
    uint32_t stride = 1 + count / MOST_FAN_SAMPLES;
    uint32_t seen = 0;
    misfit->fan_sample_count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = misfit->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = misfit->samples[s].next) {
            const Sample *sample = &misfit->samples[s];
            if (seen++ % stride == 0) {
                misfit->fan_samples[misfit->fan_sample_count++] =
                    (FanSample){sample, i, sample->weight * (float)stride, sample->cost, false};
            }
        }
    }
}

static uint32_t draft_faces(Misfit *misfit, const Edit *edit) {
    uint32_t count = 0;
    for (const LodFace *face = edit->faces; face < edit->faces + edit->count; face++) {
        if (face_is_gone(face)) {
            continue;
        }
        Draft *draft = &misfit->drafts[count++];
        draft->appearance = face_appearance(misfit->mesh, face);
        for (uint32_t group = 0; group < misfit->poses.group_count; group++) {
            Lanes3 corners[3];
            triple_corners(face_triple(face), misfit->poses.positions[group], corners);
            draft->facets[group] = facet_create(corners);
        }
    }
    return count;
}

/* `first` is the draft to try first: a low bound spares the others most of their work. */
static float fan_sample_cost(Misfit *misfit, FanSample *fan_sample, uint32_t draft_count,
                             uint32_t *first) {
    const Sample *sample = fan_sample->sample;
    float best = fan_sample->is_outside_found ? fan_sample->outside : NO_COST;
    for (uint32_t i = 0, d = *first; i < draft_count; i++, d = d + 1 < draft_count ? d + 1 : 0) {
        const Draft *draft = &misfit->drafts[d];
        float cost = sample_cost(sample, &draft->facets[sample->group], &draft->appearance,
                                 &misfit->limits, best);
        *first = cost < best ? d : *first;
        best = min_float(cost, best);
    }
    if (!fan_sample->is_outside_found && best > fan_sample->outside) {
        Cheapest outside =
            cheapest_face(misfit, sample, misfit->fan.vertex, OUTSIDE_LOOKAHEAD * best);
        fan_sample->outside = outside.cost;
        fan_sample->is_outside_found = outside.triangle != NO_INDEX;
    }
    return min_float(best, fan_sample->outside);
}

float misfit_judge(Misfit *misfit, const Edit *edit, float bound) {
    uint64_t edited = 0;
    float growth = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        edited |= (uint64_t)1 << edit->members[i];
        growth -= probes_misfit(&misfit->probes,
                                &misfit->mesh->figure.faces[misfit->fan.faces[edit->members[i]]]);
    }
    FanSample *end = misfit->fan_samples + misfit->fan_sample_count;
    for (const FanSample *fan_sample = misfit->fan_samples; fan_sample < end; fan_sample++) {
        growth -=
            edited >> fan_sample->member & 1 ? fan_sample->weight * fan_sample->sample->cost : 0;
    }

    /* From here on it only grows, so a hopeless edit is dropped early. */
    uint32_t draft_count = draft_faces(misfit, edit);
    uint32_t first = 0;
    for (FanSample *fan_sample = misfit->fan_samples; fan_sample < end && growth < bound;
         fan_sample++) {
        if (edited >> fan_sample->member & 1) {
            growth += fan_sample->weight * fan_sample_cost(misfit, fan_sample, draft_count, &first);
        }
    }
    for (uint32_t i = 0; i < edit->count && growth < bound; i++) {
        growth += probes_misfit(&misfit->probes, &edit->faces[i]);
    }
    return growth;
}

static bool turns_over(const Misfit *misfit, uint32_t index, const LodFace *face) {
    uint32_t turned = 0;
    for (uint32_t group = 0; group < misfit->poses.group_count; group++) {
        const Facet *before = &misfit->trees[group].facets[index];
        Lanes3 corners[3];
        triple_corners(face_triple(face), misfit->poses.positions[group], corners);
        Lanes agreement =
            lanes3_dot(lanes3_doubled_area(corners), before->normal) * facet_area(before);
        turned += (uint32_t)lanes_count(agreement < 0);
    }
    return turned > misfit->poses.group_count * LANE_COUNT / 4;
}

bool misfit_folds(const Misfit *misfit, const Edit *edit) {
    for (uint32_t i = 0; i < edit->count; i++) {
        const LodFace *face = &edit->faces[i];
        if (!face_is_gone(face) && turns_over(misfit, misfit->fan.faces[edit->members[i]], face)) {
            return true;
        }
    }
    return false;
}

static void set_face(Misfit *misfit, uint32_t index, const LodFace *face) {
    if (!face_is_gone(face)) {
        misfit->appearances[index] = face_appearance(misfit->mesh, face);
    }
    for (uint32_t group = 0; group < misfit->poses.group_count; group++) {
        Lanes3 corners[3];
        if (!face_is_gone(face)) {
            triple_corners(face_triple(face), misfit->poses.positions[group], corners);
        }
        tree_replace(&misfit->trees[group], index, face_is_gone(face) ? NULL : corners);
    }
}

void misfit_apply(Misfit *misfit, const Edit *edit) {
    uint32_t orphans[MOST_FAN_FACES];
    uint32_t kept[MOST_FAN_FACES];
    uint32_t kept_count = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        uint32_t index = misfit->fan.faces[edit->members[i]];
        set_face(misfit, index, &edit->faces[i]);
        orphans[i] = misfit->first_samples[index];
        misfit->first_samples[index] = NO_INDEX;
        if (!face_is_gone(&edit->faces[i])) {
            kept[kept_count++] = index;
        }
    }
    for (uint32_t i = 0; i < edit->count; i++) {
        while (orphans[i] != NO_INDEX) {
            uint32_t sample = orphans[i];
            orphans[i] = misfit->samples[sample].next;
            find_owner(misfit, sample, kept, kept_count);
        }
    }
}
