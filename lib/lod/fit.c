/* An edit is judged on the samples that the edited faces own: each goes to the cheapest of the new
 * faces, or to a face outside the fan. */
#include "lod/fit.h"

#include "lod/probes.h"

#include <string.h>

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
    Facet facets[MOST_POSE_GROUPS];
    Appearance appearance;
} Draft;

struct Fit {
    Arena *arena;
    Mesh *mesh;
    Effort effort;
    CostLimits limits;
    Original original;
    Contacts contacts;
    Probes probes;
    Tree trees[MOST_POSE_GROUPS];
    Triple *triples; /* of each face, when the trees were last built */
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
    const Fit *fit;
    const Sample *sample;
    uint32_t excluded; /* a vertex whose faces are passed over, or NO_INDEX */
} OwnerQuery;

static float face_cost(const void *context, uint32_t face, float bound) {
    const OwnerQuery *query = context;
    const Fit *fit = query->fit;
    if (face_corner_at(&fit->mesh->faces[face], query->excluded) != NONE) {
        return bound;
    }
    const Facet *facet = &fit->trees[query->sample->group].facets[face];
    return sample_cost(query->sample, facet, &fit->appearances[face], &fit->limits, bound);
}

static Cheapest cheapest_face(const Fit *fit, const Sample *sample, uint32_t excluded,
                              float bound) {
    OwnerQuery query = {fit, sample, excluded};
    return tree_cheapest(&fit->trees[sample->group], &sample->position, bound, face_cost, &query);
}

/* Returns the owner. The `likely` faces narrow the search, and serve if it gives up. */
static uint32_t find_owner(Fit *fit, uint32_t index, const uint32_t *likely,
                           uint32_t likely_count) {
    Sample *sample = &fit->samples[index];
    OwnerQuery query = {fit, sample, NO_INDEX};
    Cheapest owner = {NO_COST, NO_INDEX};
    for (uint32_t i = 0; i < likely_count; i++) {
        float cost = face_cost(&query, likely[i], owner.cost);
        owner = cost < owner.cost ? (Cheapest){cost, likely[i]} : owner;
    }
    Cheapest found = cheapest_face(fit, sample, NO_INDEX, owner.cost);
    owner = found.triangle != NO_INDEX ? found : owner;
    if (owner.triangle != NO_INDEX) {
        sample->cost = owner.cost;
        sample->next = fit->first_samples[owner.triangle];
        fit->first_samples[owner.triangle] = index;
    }
    return owner.triangle;
}

static void build_trees(Fit *fit) {
    const Mesh *mesh = fit->mesh;
    for (uint32_t f = 0; f < mesh->face_count; f++) {
        fit->triples[f] = face_triple(&mesh->faces[f]);
    }
    for (uint32_t group = 0; group < fit->original.poses.group_count; group++) {
        const Lanes3 *positions = fit->original.poses.positions[group];
        if (fit->trees[group].count == 0) {
            fit->trees[group] = tree_create(fit->arena, fit->triples, mesh->face_count, positions);
        } else {
            tree_rebuild(fit->arena, &fit->trees[group], fit->triples, positions);
        }
    }
}

Fit *fit_create(Arena *arena, Mesh *mesh, Effort effort, float barrier) {
    const Source *source = mesh->wedges->source;
    Fit *fit = ARENA_NEW(arena, Fit, 1);
    fit->arena = arena;
    fit->mesh = mesh;
    fit->effort = effort;
    fit->limits.barrier = (barrier / source->unit) * (barrier / source->unit);
    fit->original = original_create(arena, source, effort.pose_groups);
    fit->contacts = contacts_find(arena, &fit->original);
    fit->probes = probes_create(arena, &fit->original, mesh->wedges, effort.is_fine);

    fit->triples = ARENA_NEW(arena, Triple, mesh->face_count);
    fit->appearances = ARENA_NEW(arena, Appearance, mesh->face_count);
    for (uint32_t f = 0; f < mesh->face_count; f++) {
        if (!face_is_gone(&mesh->faces[f])) {
            fit->appearances[f] = probes_appearance(&fit->probes, &mesh->faces[f]);
        }
    }
    fit->first_samples = ARENA_NEW(arena, uint32_t, mesh->face_count);
    return fit;
}

void fit_resample(Fit *fit) {
    const Mesh *mesh = fit->mesh;
    Samples samples = samples_create(fit->arena, &fit->original, &fit->contacts, mesh->live_count,
                                     fit->effort.samples_per_face);
    fit->samples = samples.items;
    float face_area = fit->original.area / (float)mesh->live_count;
    fit->limits.most_slide = MOST_SLIDE * face_area;
    probes_set_limits(&fit->probes, fit->limits);
    fit->typical = TYPICAL_MISFIT * face_area * face_area;

    memset(fit->first_samples, 0xFF, mesh->face_count * sizeof *fit->first_samples);
    build_trees(fit);
    uint32_t owner = NO_INDEX;
    for (uint32_t s = 0; s < samples.count; s++) {
        owner = find_owner(fit, s, &owner, owner != NO_INDEX);
    }
}

float fit_typical(const Fit *fit) {
    return fit->typical;
}

void fit_focus(Fit *fit, const Fan *fan) {
    fit->fan = *fan;
    uint32_t count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = fit->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = fit->samples[s].next) {
            count++;
        }
    }
    uint32_t stride = 1 + count / MOST_FAN_SAMPLES;
    uint32_t seen = 0;
    fit->fan_sample_count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = fit->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = fit->samples[s].next) {
            const Sample *sample = &fit->samples[s];
            if (seen++ % stride == 0) {
                fit->fan_samples[fit->fan_sample_count++] =
                    (FanSample){sample, i, sample->weight * (float)stride, sample->cost, false};
            }
        }
    }
}

static uint32_t draft_faces(Fit *fit, const Edit *edit) {
    uint32_t count = 0;
    for (const LodFace *face = edit->faces; face < edit->faces + edit->count; face++) {
        if (face_is_gone(face)) {
            continue;
        }
        Draft *draft = &fit->drafts[count++];
        draft->appearance = probes_appearance(&fit->probes, face);
        for (uint32_t group = 0; group < fit->original.poses.group_count; group++) {
            Lanes3 corners[3];
            triple_corners(face_triple(face), fit->original.poses.positions[group], corners);
            draft->facets[group] = facet_create(corners);
        }
    }
    return count;
}

/* `first` is the draft to try first: a low bound spares the others most of their work. */
static float fan_sample_cost(Fit *fit, FanSample *fan_sample, uint32_t draft_count,
                             uint32_t *first) {
    const Sample *sample = fan_sample->sample;
    float best = fan_sample->is_outside_found ? fan_sample->outside : NO_COST;
    for (uint32_t i = 0, d = *first; i < draft_count; i++, d = d + 1 < draft_count ? d + 1 : 0) {
        const Draft *draft = &fit->drafts[d];
        float cost = sample_cost(sample, &draft->facets[sample->group], &draft->appearance,
                                 &fit->limits, best);
        *first = cost < best ? d : *first;
        best = min_float(cost, best);
    }
    if (!fan_sample->is_outside_found && best > fan_sample->outside) {
        Cheapest outside = cheapest_face(fit, sample, fit->fan.vertex, OUTSIDE_LOOKAHEAD * best);
        fan_sample->outside = outside.cost;
        fan_sample->is_outside_found = outside.triangle != NO_INDEX;
    }
    return min_float(best, fan_sample->outside);
}

float fit_judge(Fit *fit, const Edit *edit, float bound) {
    uint64_t edited = 0;
    float growth = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        edited |= (uint64_t)1 << edit->members[i];
        growth -= probes_misfit(&fit->probes, &fit->mesh->faces[fit->fan.faces[edit->members[i]]]);
    }
    FanSample *end = fit->fan_samples + fit->fan_sample_count;
    for (const FanSample *fan_sample = fit->fan_samples; fan_sample < end; fan_sample++) {
        growth -=
            edited >> fan_sample->member & 1 ? fan_sample->weight * fan_sample->sample->cost : 0;
    }

    /* From here on it only grows, so a hopeless edit is dropped early. */
    uint32_t draft_count = draft_faces(fit, edit);
    uint32_t first = 0;
    for (FanSample *fan_sample = fit->fan_samples; fan_sample < end && growth < bound;
         fan_sample++) {
        if (edited >> fan_sample->member & 1) {
            growth += fan_sample->weight * fan_sample_cost(fit, fan_sample, draft_count, &first);
        }
    }
    for (uint32_t i = 0; i < edit->count && growth < bound; i++) {
        growth += probes_misfit(&fit->probes, &edit->faces[i]);
    }
    return growth;
}

static bool turns_over(const Fit *fit, uint32_t index, const LodFace *face) {
    uint32_t turned = 0;
    for (uint32_t group = 0; group < fit->original.poses.group_count; group++) {
        const Facet *before = &fit->trees[group].facets[index];
        Lanes3 corners[3];
        triple_corners(face_triple(face), fit->original.poses.positions[group], corners);
        Lanes agreement =
            lanes3_dot(lanes3_doubled_area(corners), before->normal) * facet_area(before);
        turned += (uint32_t)lanes_count(agreement < 0);
    }
    return turned > fit->original.poses.group_count * LANE_COUNT / 4;
}

bool fit_folds(const Fit *fit, const Edit *edit) {
    for (uint32_t i = 0; i < edit->count; i++) {
        const LodFace *face = &edit->faces[i];
        if (!face_is_gone(face) && turns_over(fit, fit->fan.faces[edit->members[i]], face)) {
            return true;
        }
    }
    return false;
}

static void set_face(Fit *fit, uint32_t index, const LodFace *face) {
    mesh_set_face(fit->mesh, index, *face);
    if (!face_is_gone(face)) {
        fit->appearances[index] = probes_appearance(&fit->probes, face);
    }
    for (uint32_t group = 0; group < fit->original.poses.group_count; group++) {
        Lanes3 corners[3];
        if (!face_is_gone(face)) {
            triple_corners(face_triple(face), fit->original.poses.positions[group], corners);
        }
        tree_replace(&fit->trees[group], index, face_is_gone(face) ? NULL : corners);
    }
}

void fit_apply(Fit *fit, const Edit *edit) {
    uint32_t orphans[MOST_FAN_FACES];
    uint32_t kept[MOST_FAN_FACES];
    uint32_t kept_count = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        uint32_t index = fit->fan.faces[edit->members[i]];
        set_face(fit, index, &edit->faces[i]);
        orphans[i] = fit->first_samples[index];
        fit->first_samples[index] = NO_INDEX;
        if (!face_is_gone(&edit->faces[i])) {
            kept[kept_count++] = index;
        }
    }
    for (uint32_t i = 0; i < edit->count; i++) {
        while (orphans[i] != NO_INDEX) {
            uint32_t sample = orphans[i];
            orphans[i] = fit->samples[sample].next;
            find_owner(fit, sample, kept, kept_count);
        }
    }
}
