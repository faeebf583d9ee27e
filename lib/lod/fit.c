/* An edit is judged on the samples that the edited faces own: each goes to the cheapest of the new
 * faces, the rest of the fan, and the best face anywhere else. */
#include "lod/fit.h"

#include "base/intern.h"

#include <string.h>

enum {
    LEAST_SAMPLES = 256,
    MEMO_SLOTS_PER_FACE = 32,
    MOST_MEMO_SLOTS = 1 << 18,
    /* A fan with more samples than this is judged on an even selection of them. */
    MOST_FAN_SAMPLES = 1024,
};

#define MOST_SLIDE 0.25F /* squared, as a share of an average face's area */
#define NO_COST 1e20F

/* A face's misfit back to the source, remembered because the same faces are tried many times. */
typedef struct {
    Triple triple; /* sorted */
    float misfit;
} Memo;

/* A sample of the fan in focus. */
typedef struct {
    const Sample *sample;
    uint32_t member; /* its owner's place in the fan */
    float weight;
    float outside; /* its cost on the best face outside the fan, or negative until needed */
} Stake;

/* A face as an edit would leave it. */
typedef struct {
    Facet facets[MOST_POSE_GROUPS];
    Look look;
} Draft;

struct Fit {
    Arena *arena;
    Mesh *mesh;
    Effort effort;
    Tariff tariff;
    Poses poses;
    Tree source_trees[MOST_POSE_GROUPS], mesh_trees[MOST_POSE_GROUPS];
    Look *looks;
    uint32_t *first_samples; /* of each face */
    Sample *samples;
    float typical;
    Memo *memos;
    uint32_t memo_count;
    uint32_t hint; /* the source's triangle that was nearest last time */

    Fan fan;
    Stake stakes[MOST_FAN_SAMPLES];
    uint32_t stake_count;
    Draft drafts[MOST_FAN_FACES];
};

typedef struct {
    const Fit *fit;
    const Sample *sample;
    uint32_t shunned; /* a vertex whose faces are passed over, or NO_INDEX */
} Bid;

static float face_cost(const void *context, uint32_t face, float bound) {
    const Bid *bid = context;
    const Fit *fit = bid->fit;
    if (face_corner_at(&fit->mesh->faces[face], bid->shunned) != NONE) {
        return bound;
    }
    const Facet *facet = &fit->mesh_trees[bid->sample->group].facets[face];
    return sample_cost(bid->sample, facet, &fit->looks[face], &fit->tariff, bound);
}

static Cheapest cheapest_face(const Fit *fit, const Sample *sample, uint32_t shunned, float bound) {
    Bid bid = {fit, sample, shunned};
    return tree_cheapest(&fit->mesh_trees[sample->group], &sample->position, bound, face_cost,
                         &bid);
}

static void find_owner(Fit *fit, uint32_t index) {
    Sample *sample = &fit->samples[index];
    Cheapest owner = cheapest_face(fit, sample, NO_INDEX, NO_COST);
    if (owner.triangle != NO_INDEX) {
        sample->cost = owner.cost;
        sample->next = fit->first_samples[owner.triangle];
        fit->first_samples[owner.triangle] = index;
    }
}

static Triple sorted(Triple triple) {
    uint32_t *vertices = triple.vertices;
    for (int i = 0; i < 3; i++) {
        int at = i % 2;
        uint32_t low = vertices[at] < vertices[at + 1] ? vertices[at] : vertices[at + 1];
        vertices[at + 1] += vertices[at] - low;
        vertices[at] = low;
    }
    return triple;
}

/* Integrates over the triangle from the centres of its quarters, or of their quarters. */
static float probe_face(Fit *fit, Triple triple) {
    const Lanes seconds = {1.0F / 6, 4.0F / 6, 1.0F / 6, 2.0F / 6};
    const Lanes thirds = {1.0F / 6, 1.0F / 6, 4.0F / 6, 2.0F / 6};
    static const struct {
        float second, third, scale;
    } regions[] = {{0, 0, 0.5F}, {0.5F, 0, 0.5F}, {0, 0.5F, 0.5F}, {0.5F, 0.5F, -0.5F}, {0, 0, 1}};
    uint32_t first = fit->effort.is_fine ? 0 : 4;
    uint32_t count = fit->effort.is_fine ? 4 : 1;

    float misfit = 0;
    for (uint32_t i = first; i < first + count; i++) {
        uint32_t group = i % fit->poses.group_count;
        Lanes3 corners[3];
        triple_corners(triple, fit->poses.positions[group], corners);
        Lanes3 point = lanes3_blend(corners, regions[i].second + regions[i].scale * seconds,
                                    regions[i].third + regions[i].scale * thirds);
        Nearest nearest = tree_nearest(&fit->source_trees[group], &point, fit->hint, 0);
        fit->hint = nearest.triangles[0];
        Lanes squared = nearest.squared_distance;
        squared += lanes_select(squared > fit->tariff.barrier, lanes_of(BARRIER_COST), lanes_of(0));
        Lanes3 normal =
            lanes3_cross(lanes3_sub(corners[1], corners[0]), lanes3_sub(corners[2], corners[0]));
        misfit += lanes_sum(squared * lanes_sqrt(lanes3_dot(normal, normal))) / 2;
    }
    return 1 * misfit / (float)count;
}

static float face_misfit(Fit *fit, const Face *face) {
    if (face_is_gone(face)) {
        return 0;
    }
    Triple triple = sorted(face_triple(face));
    const uint32_t *vertices = triple.vertices;
    uint32_t hash =
        ((vertices[0] * 0x9E3779B1U + vertices[1]) * 0x9E3779B1U + vertices[2]) * 0x9E3779B1U;
    Memo *memo = &fit->memos[(uint64_t)hash * fit->memo_count >> 32];
    if (memcmp(&memo->triple, &triple, sizeof triple) != 0) {
        *memo = (Memo){triple, probe_face(fit, triple)};
    }
    return memo->misfit;
}

Fit *fit_create(Arena *arena, Mesh *mesh, Effort effort, float barrier) {
    const Source *source = mesh->pins->source;
    Fit *fit = ARENA_NEW(arena, Fit, 1);
    fit->arena = arena;
    fit->mesh = mesh;
    fit->effort = effort;
    fit->tariff.barrier = (barrier / source->unit) * (barrier / source->unit);
    fit->poses = source_typical_poses(arena, source, effort.pose_groups);

    const Triple *triples = source_triples(arena, source, &mesh->pins->finer);
    for (uint32_t group = 0; group < fit->poses.group_count; group++) {
        const Lanes3 *positions = fit->poses.positions[group];
        fit->source_trees[group] =
            tree_create(arena, source->triples, source->triangle_count, positions);
        fit->mesh_trees[group] = tree_create(arena, triples, mesh->face_count, positions);
        for (uint32_t f = 0; f < mesh->face_count; f++) {
            if (face_is_gone(&mesh->faces[f])) {
                tree_replace(&fit->mesh_trees[group], f, NULL);
            }
        }
    }
    fit->looks = ARENA_NEW(arena, Look, mesh->face_count);
    for (uint32_t f = 0; f < mesh->face_count; f++) {
        fit->looks[f] = look_of(mesh->pins, &mesh->faces[f]);
    }
    fit->first_samples = ARENA_NEW(arena, uint32_t, mesh->face_count);
    uint32_t memo_count = MEMO_SLOTS_PER_FACE * mesh->face_count;
    fit->memo_count = memo_count < MOST_MEMO_SLOTS ? memo_count : MOST_MEMO_SLOTS;
    fit->memos = ARENA_NEW(arena, Memo, fit->memo_count);
    return fit;
}

void fit_resample(Fit *fit) {
    const Mesh *mesh = fit->mesh;
    uint32_t count = mesh->live_count * fit->effort.samples_per_face;
    count = count > LEAST_SAMPLES ? count : LEAST_SAMPLES;
    fit->samples =
        samples_create(fit->arena, mesh->pins->source, &fit->poses, fit->source_trees, &count);
    float area = 0;
    for (uint32_t s = 0; s < count; s++) {
        area += fit->samples[s].weight;
    }
    float face_area = area / (float)mesh->live_count;
    fit->tariff.most_slide = MOST_SLIDE * face_area;
    fit->typical = face_area * face_area * 1e-2F;

    memset(fit->first_samples, 0xFF, mesh->face_count * sizeof *fit->first_samples);
    for (uint32_t s = 0; s < count; s++) {
        find_owner(fit, s);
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
    fit->stake_count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        for (uint32_t s = fit->first_samples[fan->faces[i]]; s != NO_INDEX;
             s = fit->samples[s].next) {
            const Sample *sample = &fit->samples[s];
            if (seen++ % stride == 0) {
                fit->stakes[fit->stake_count++] =
                    (Stake){sample, i, sample->weight * (float)stride, -1};
            }
        }
    }
}

static uint32_t draft_faces(Fit *fit, const Edit *edit) {
    uint32_t count = 0;
    for (const Face *face = edit->faces; face < edit->faces + edit->count; face++) {
        if (face_is_gone(face)) {
            continue;
        }
        Draft *draft = &fit->drafts[count++];
        draft->look = look_of(fit->mesh->pins, face);
        for (uint32_t group = 0; group < fit->poses.group_count; group++) {
            Lanes3 corners[3];
            triple_corners(face_triple(face), fit->poses.positions[group], corners);
            draft->facets[group] = facet_create(corners);
        }
    }
    return count;
}

/* `first` is the draft to try first: a low bound spares the others most of their work. */
static float stake_cost(Fit *fit, Stake *stake, uint32_t draft_count, uint32_t *first) {
    const Sample *sample = stake->sample;
    if (stake->outside < 0) {
        stake->outside = cheapest_face(fit, sample, fit->fan.vertex, NO_COST).cost;
    }
    float best = stake->outside;
    for (uint32_t i = 0, d = *first; i < draft_count; i++, d = d + 1 < draft_count ? d + 1 : 0) {
        const Draft *draft = &fit->drafts[d];
        float cost =
            sample_cost(sample, &draft->facets[sample->group], &draft->look, &fit->tariff, best);
        *first = cost < best ? d : *first;
        best = min_float(cost, best);
    }
    return best;
}

float fit_judge(Fit *fit, const Edit *edit, float bound) {
    uint64_t edited = 0;
    float growth = 0;
    for (uint32_t i = 0; i < edit->count; i++) {
        edited |= (uint64_t)1 << edit->members[i];
        growth -= face_misfit(fit, &fit->mesh->faces[fit->fan.faces[edit->members[i]]]);
    }
    Stake *end = fit->stakes + fit->stake_count;
    for (const Stake *stake = fit->stakes; stake < end; stake++) {
        growth -= edited >> stake->member & 1 ? stake->weight * stake->sample->cost : 0;
    }

    /* From here on it only grows, so a hopeless edit is dropped early. */
    uint32_t draft_count = draft_faces(fit, edit);
    uint32_t first = 0;
    for (Stake *stake = fit->stakes; stake < end && growth < bound; stake++) {
        if (edited >> stake->member & 1) {
            growth += stake->weight * stake_cost(fit, stake, draft_count, &first);
        }
    }
    for (uint32_t i = 0; i < edit->count && growth < bound; i++) {
        growth += face_misfit(fit, &edit->faces[i]);
    }
    return growth;
}

static bool turns_over(const Fit *fit, uint32_t index, const Face *face) {
    uint32_t turned = 0;
    for (uint32_t group = 0; group < fit->poses.group_count; group++) {
        const Facet *before = &fit->mesh_trees[group].facets[index];
        Lanes3 corners[3];
        triple_corners(face_triple(face), fit->poses.positions[group], corners);
        Lanes3 normal =
            lanes3_cross(lanes3_sub(corners[1], corners[0]), lanes3_sub(corners[2], corners[0]));
        Lanes agreement = lanes3_dot(normal, before->normal) * facet_area(before);
        turned += (uint32_t)__builtin_popcount((unsigned)lanes_bits(agreement < 0));
    }
    return (float)turned > 1 * (float)fit->poses.group_count; /* a quarter of the poses */
}

bool fit_folds(const Fit *fit, const Edit *edit) {
    for (uint32_t i = 0; i < edit->count; i++) {
        const Face *face = &edit->faces[i];
        if (!face_is_gone(face) && (turns_over(fit, fit->fan.faces[edit->members[i]], face) ||
                                    (false && mesh_has_triple(fit->mesh, face_triple(face))))) {
            return true;
        }
    }
    return false;
}

static void set_face(Fit *fit, uint32_t index, const Face *face) {
    mesh_set_face(fit->mesh, index, *face);
    fit->looks[index] = look_of(fit->mesh->pins, face);
    for (uint32_t group = 0; group < fit->poses.group_count; group++) {
        Lanes3 corners[3];
        if (!face_is_gone(face)) {
            triple_corners(face_triple(face), fit->poses.positions[group], corners);
        }
        tree_replace(&fit->mesh_trees[group], index, face_is_gone(face) ? NULL : corners);
    }
}

void fit_apply(Fit *fit, const Edit *edit) {
    uint32_t orphans[MOST_FAN_FACES];
    for (uint32_t i = 0; i < edit->count; i++) {
        uint32_t index = fit->fan.faces[edit->members[i]];
        set_face(fit, index, &edit->faces[i]);
        orphans[i] = fit->first_samples[index];
        fit->first_samples[index] = NO_INDEX;
    }
    for (uint32_t i = 0; i < edit->count; i++) {
        while (orphans[i] != NO_INDEX) {
            uint32_t sample = orphans[i];
            orphans[i] = fit->samples[sample].next;
            find_owner(fit, sample);
        }
    }
}
