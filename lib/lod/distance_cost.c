/* An edit is scored on the samples that the edited faces own: each goes to the cheapest of the new
 * faces, or to a face outside the fan. */
#include "lod/distance_cost.h"

#include "lod/probes.h"
#include "lod/samples.h"

enum {
    /* A fan with more samples than this is scored on an even selection of them. */
    MOST_FAN_SAMPLES = 1024,
};

#define MOST_SLIDE 0.25F   /* squared, as a share of an average face's area */
#define TYPICAL_COST 0.01F /* of a face, as a share of its area squared */
#define NO_COST 1e20F
/* A search outside the fan looks this much further than it must, to serve later edits too. */
#define OUTSIDE_LOOKAHEAD 4.0F

/* A sample of the selected fan. */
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
} TrialFace;

struct DistanceCost {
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
    TrialFace trial_faces[MOST_FAN_FACES];
};

typedef struct {
    const DistanceCost *distance;
    const Sample *sample;
    uint32_t excluded; /* a vertex whose faces are passed over, or NO_INDEX */
} OwnerQuery;

static float face_cost(const void *context, uint32_t face, float bound) {
    const OwnerQuery *query = context;
    const DistanceCost *distance = query->distance;
    if (face_corner_at(&distance->mesh->reduced.faces[face], query->excluded) != NONE) {
        return bound;
    }
    const Facet *facet = &distance->trees[query->sample->group].facets[face];
    return sample_cost(query->sample, facet, &distance->appearances[face], &distance->limits,
                       bound);
}

static Cheapest cheapest_face(const DistanceCost *distance, const Sample *sample, uint32_t excluded,
                              float bound) {
    OwnerQuery query = {distance, sample, excluded};
    return tree_cheapest(&distance->trees[sample->group], &sample->position, bound, face_cost,
                         &query);
}

/* Returns the owner. The `likely` faces narrow the search, and serve if it gives up. */
static uint32_t find_owner(DistanceCost *distance, uint32_t index, const uint32_t *likely,
                           uint32_t likely_count) {
    Sample *sample = &distance->samples[index];
    OwnerQuery query = {distance, sample, NO_INDEX};
    Cheapest owner = {NO_COST, NO_INDEX};
    for (uint32_t i = 0; i < likely_count; i++) {
        float cost = face_cost(&query, likely[i], owner.cost);
        owner = cost < owner.cost ? (Cheapest){cost, likely[i]} : owner;
    }
    Cheapest found = cheapest_face(distance, sample, NO_INDEX, owner.cost);
    owner = found.triangle != NO_INDEX ? found : owner;
    if (owner.triangle != NO_INDEX) {
        sample->cost = owner.cost;
        sample->next = distance->first_samples[owner.triangle];
        distance->first_samples[owner.triangle] = index;
    }
    return owner.triangle;
}

static Appearance face_appearance(const Mesh *mesh, const LodFace *face) {
    const Uv *uvs = mesh->reduced.uvs;
    return appearance_create(uvs[face->wedges[0]], uvs[face->wedges[1]], uvs[face->wedges[2]],
                             wedges_part(mesh->wedges, face));
}

static void add_faces(Arena *arena, DistanceCost *distance) {
    const ReducedMesh *reduced = &distance->mesh->reduced;
    Triple *triples = ARENA_NEW(arena, Triple, reduced->face_count);
    distance->appearances = ARENA_NEW(arena, Appearance, reduced->face_count);
    distance->first_samples = ARENA_NEW(arena, uint32_t, reduced->face_count);
    for (uint32_t f = 0; f < reduced->face_count; f++) {
        triples[f] = face_triple(&reduced->faces[f]);
        distance->appearances[f] = face_appearance(distance->mesh, &reduced->faces[f]);
        distance->first_samples[f] = NO_INDEX;
    }
    for (uint32_t group = 0; group < distance->poses.group_count; group++) {
        distance->trees[group] =
            tree_create(arena, triples, reduced->face_count, distance->poses.positions[group]);
    }
}

DistanceCost *distance_cost_create(Arena *arena, const SourceSurface *surface, const Mesh *mesh,
                                   uint32_t samples_per_face, float barrier) {
    uint32_t live_count = mesh->reduced.live_count;
    float face_area = surface->area / (float)live_count;
    barrier /= surface->source->unit;
    DistanceCost *distance = ARENA_NEW(arena, DistanceCost, 1);
    distance->mesh = mesh;
    distance->limits = (CostLimits){MOST_SLIDE * face_area, barrier * barrier};
    distance->typical = TYPICAL_COST * face_area * face_area;
    distance->poses = poses_move(arena, &surface->poses, mesh->reduced.offsets);
    distance->probes =
        probes_create(arena, surface, &distance->poses, distance->limits, live_count);
    add_faces(arena, distance);

    Samples samples = samples_create(arena, surface, live_count, samples_per_face);
    distance->samples = samples.items;
    uint32_t owner = NO_INDEX;
    for (uint32_t s = 0; s < samples.count; s++) {
        owner = find_owner(distance, s, &owner, owner != NO_INDEX);
    }
    return distance;
}

float distance_cost_typical(const DistanceCost *distance) {
    return distance->typical;
}

void distance_cost_select_fan(DistanceCost *distance, const Fan *fan) {
    distance->fan = *fan;
    uint32_t count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = distance->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = distance->samples[s].next) {
            count++;
        }
    }
    uint32_t stride = 1 + count / MOST_FAN_SAMPLES;
    uint32_t seen = 0;
    distance->fan_sample_count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = distance->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = distance->samples[s].next) {
            const Sample *sample = &distance->samples[s];
            if (seen++ % stride == 0) {
                distance->fan_samples[distance->fan_sample_count++] =
                    (FanSample){sample, i, sample->weight * (float)stride, sample->cost, false};
            }
        }
    }
}

static uint32_t prepare_trial_faces(DistanceCost *distance, const Edit *edit) {
    uint32_t count = 0;
    for (const LodFace *face = edit->faces; face < edit->faces + edit->count; face++) {
        if (face_is_gone(face)) {
            continue;
        }
        TrialFace *trial = &distance->trial_faces[count++];
        trial->appearance = face_appearance(distance->mesh, face);
        for (uint32_t group = 0; group < distance->poses.group_count; group++) {
            Lanes3 corners[3];
            triple_corners(face_triple(face), distance->poses.positions[group], corners);
            trial->facets[group] = facet_create(corners);
        }
    }
    return count;
}

/* `first` is the trial face to try first: a low bound spares the others most of their work. */
static float fan_sample_cost(DistanceCost *distance, FanSample *fan_sample, uint32_t trial_count,
                             uint32_t *first) {
    const Sample *sample = fan_sample->sample;
    float best = fan_sample->is_outside_found ? fan_sample->outside : NO_COST;
    for (uint32_t i = 0, d = *first; i < trial_count; i++, d = d + 1 < trial_count ? d + 1 : 0) {
        const TrialFace *trial = &distance->trial_faces[d];
        float cost = sample_cost(sample, &trial->facets[sample->group], &trial->appearance,
                                 &distance->limits, best);
        *first = cost < best ? d : *first;
        best = min_float(cost, best);
    }
    if (!fan_sample->is_outside_found && best > fan_sample->outside) {
        Cheapest outside =
            cheapest_face(distance, sample, distance->fan.vertex, OUTSIDE_LOOKAHEAD * best);
        fan_sample->outside = outside.cost;
        fan_sample->is_outside_found = outside.triangle != NO_INDEX;
    }
    return min_float(best, fan_sample->outside);
}

float distance_cost_of_edit(DistanceCost *distance, const Edit *edit, float bound) {
    uint64_t edited = 0;
    float growth = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        edited |= (uint64_t)1 << edit->members[i];
        growth -=
            probes_cost(&distance->probes,
                        &distance->mesh->reduced.faces[distance->fan.faces[edit->members[i]]]);
    }
    FanSample *end = distance->fan_samples + distance->fan_sample_count;
    for (const FanSample *fan_sample = distance->fan_samples; fan_sample < end; fan_sample++) {
        growth -=
            edited >> fan_sample->member & 1 ? fan_sample->weight * fan_sample->sample->cost : 0;
    }

    /* From here on it only grows, so a hopeless edit is dropped early. */
    uint32_t trial_count = prepare_trial_faces(distance, edit);
    uint32_t first = 0;
    for (FanSample *fan_sample = distance->fan_samples; fan_sample < end && growth < bound;
         fan_sample++) {
        if (edited >> fan_sample->member & 1) {
            growth +=
                fan_sample->weight * fan_sample_cost(distance, fan_sample, trial_count, &first);
        }
    }
    for (uint32_t i = 0; i < edit->count && growth < bound; i++) {
        growth += probes_cost(&distance->probes, &edit->faces[i]);
    }
    return growth;
}

static bool turns_over(const DistanceCost *distance, uint32_t index, const LodFace *face) {
    uint32_t turned = 0;
    for (uint32_t group = 0; group < distance->poses.group_count; group++) {
        const Facet *before = &distance->trees[group].facets[index];
        Lanes3 corners[3];
        triple_corners(face_triple(face), distance->poses.positions[group], corners);
        Lanes agreement =
            lanes3_dot(lanes3_doubled_area(corners), before->normal) * facet_area(before);
        turned += (uint32_t)lanes_count(agreement < 0);
    }
    return turned > distance->poses.group_count * LANE_COUNT / 4;
}

bool distance_cost_folds(const DistanceCost *distance, const Edit *edit) {
    for (uint32_t i = 0; i < edit->count; i++) {
        const LodFace *face = &edit->faces[i];
        if (!face_is_gone(face) &&
            turns_over(distance, distance->fan.faces[edit->members[i]], face)) {
            return true;
        }
    }
    return false;
}

static void set_face(DistanceCost *distance, uint32_t index, const LodFace *face) {
    if (!face_is_gone(face)) {
        distance->appearances[index] = face_appearance(distance->mesh, face);
    }
    for (uint32_t group = 0; group < distance->poses.group_count; group++) {
        Lanes3 corners[3];
        if (!face_is_gone(face)) {
            triple_corners(face_triple(face), distance->poses.positions[group], corners);
        }
        tree_replace(&distance->trees[group], index, face_is_gone(face) ? NULL : corners);
    }
}

void distance_cost_apply(DistanceCost *distance, const Edit *edit) {
    uint32_t orphans[MOST_FAN_FACES];
    uint32_t kept[MOST_FAN_FACES];
    uint32_t kept_count = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        uint32_t index = distance->fan.faces[edit->members[i]];
        set_face(distance, index, &edit->faces[i]);
        orphans[i] = distance->first_samples[index];
        distance->first_samples[index] = NO_INDEX;
        if (!face_is_gone(&edit->faces[i])) {
            kept[kept_count++] = index;
        }
    }
    for (uint32_t i = 0; i < edit->count; i++) {
        while (orphans[i] != NO_INDEX) {
            uint32_t sample = orphans[i];
            orphans[i] = distance->samples[sample].next;
            find_owner(distance, sample, kept, kept_count);
        }
    }
}
