/* Bits are counted by running the format's own syntax over a coder that only adds up. A candidate's
 * selectors are chosen greedily, and those of the best few again by a beam search. */
#include "texture/compact/choose.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    const BlockChooser *chooser;
    float bits;
} mbj_coder;

enum { MBJ_CODER_LEARNS = 0 };
#include "mbj_compact_syntax.h"

enum { FINALISTS = 3, BEAM_WIDTH = 6 };

/* Bits. A path that is further behind the best is dropped. */
static const float BEAM_REACH = 3;

static inline float bits_of(const BlockChooser *chooser, int probability, int bit) {
    return chooser->bits[bit ? probability : (1 << MBJ_PROBABILITY_BITS) - probability];
}

BlockChooser *block_chooser(Arena *arena, const mbj_history *history, bool is_quick) {
    BlockChooser *chooser = ARENA_NEW(arena, BlockChooser, 1);
    chooser->is_quick = is_quick;
    for (size_t i = 0; i < COUNT_OF(chooser->bits_by_logit); i++) {
        int probability = history->odds.probabilities[i];
        chooser->bits[probability] = MBJ_PROBABILITY_BITS - log2f((float)probability);
    }
    for (size_t i = 0; i < COUNT_OF(chooser->bits_by_logit); i++) {
        for (int bit = 0; bit < 2; bit++) {
            chooser->bits_by_logit[i][bit] = bits_of(chooser, history->odds.probabilities[i], bit);
        }
    }
    return chooser;
}

MBJ_HOT mbj_outcome mbj_code_decision(mbj_coder *coder, const mbj_contexts *contexts, int node,
                                      int probability, int bit) {
    (void)contexts;
    (void)node;
    coder->bits += bits_of(coder->chooser, probability, bit);
    return (mbj_outcome){.bit = bit};
}

typedef struct {
    mbj_etc_half half;
    uint32_t selectors;
    ErrorEdges edges;
    float cost;
    float half_cost; /* of the base and table alone */
} Candidate;

typedef struct {
    const BlockChooser *chooser;
    mbj_history *history;
    const ErrorEdges *edges;
    mbj_forecast forecast;
    Candidate finalists[FINALISTS]; /* best first */
    int finalist_count;
} RegionSearch;

/* Selectors for the first texels of a region. */
typedef struct {
    mbj_shading shading;
    ErrorEdges edges;
    uint32_t selectors;
    float cost;
} Path;

static void start_path(const RegionSearch *search, const EtcPart *part, const Candidate *candidate,
                       Path *path) {
    mbj_start_shading(search->history, &part->region, &candidate->half, &path->shading);
    path->edges = *search->edges;
    path->selectors = 0;
    path->cost = candidate->half_cost;
}

MBJ_HOT void extend_path(Path *path, int x, int y, int selector, const TexelErrors *errors) {
    mbj_note_selector(&path->shading, x, y, selector);
    path->edges.columns[x] = path->edges.rows[y] = errors->offsets[selector];
    path->selectors |= mbj_etc_selector_bits(selector, x, y);
}

static void end_path(const Path *path, Candidate *candidate) {
    candidate->selectors = path->selectors;
    candidate->edges = path->edges;
    candidate->cost = path->cost;
}

/* What each selector adds to the cost, at one texel. */
MBJ_HOT void price_selectors(const RegionSearch *search, const Path *path, const mbj_region *region,
                             int x, int y, const TexelErrors *errors, float *costs) {
    static const float UNCODED[2] = {0};
    const BlockChooser *chooser = search->chooser;
    if (mbj_etc_selector(region->holes, x, y) == MBJ_ETC_HOLE) {
        memcpy(costs, errors->squares, sizeof errors->squares);
        return;
    }
    mbj_context_list list;
    mbj_selector_contexts(&path->shading, region, x, y, &list);
    uint64_t sum = mbj_sum_words(search->history, &list.contexts);
    const float *nodes[MBJ_SELECTOR_NODES];
    for (int node = MBJ_SELECTOR_NODES; node-- > 0; sum >>= MBJ_LANE_BITS) {
        nodes[node] = chooser->bits_by_logit[mbj_logit_class((uint32_t)sum)];
    }
    nodes[2] = region->holes ? UNCODED : nodes[2];
    float beside = chooser->pair_weight * (path->edges.columns[x] + path->edges.rows[y]);
    for (int s = 0; s < MBJ_ETC_SELECTORS; s++) {
        float bits = nodes[0][s >> 1] + nodes[1 + (s >> 1)][s & 1];
        costs[s] = errors->squares[s] + beside * errors->offsets[s] + chooser->lambda * bits;
    }
}

/* Gives up once the cost is all but sure to reach `limit`. */
static void choose_greedily(const RegionSearch *search, const EtcPart *part,
                            const EtcErrors *errors, float limit, Candidate *candidate) {
    const mbj_region *region = &part->region;
    Path path;
    start_path(search, part, candidate, &path);
    int done = 0;
    for (int y = region->top; y < region->bottom; y++) {
        for (int x = region->left; x < region->right; x++) {
            float costs[MBJ_ETC_SELECTORS];
            price_selectors(search, &path, region, x, y, &errors->of[done], costs);
            int best = 0;
            for (int s = 1; s < MBJ_ETC_SELECTORS; s++) {
                best = costs[s] < costs[best] ? s : best;
            }
            extend_path(&path, x, y, best, &errors->of[done++]);
            path.cost += costs[best];
            if (path.cost + errors->least_from[done] >= limit) {
                candidate->cost = FLT_MAX;
                return;
            }
        }
    }
    end_path(&path, candidate);
}

/* Selectors cannot change the hue, so every pair of texels shares the error in its mean. */
static float hue_cost(const BlockChooser *chooser, const EtcPart *part, const mbj_etc_half *half) {
    float sum = 0;
    float squares = 0;
    for (int c = 0; c < MBJ_RGB; c++) {
        float error = (float)mbj_etc_widen(half->base[c], part->region.base_bits) - part->mean[c];
        sum += error;
        squares += error * error;
    }
    return 2 * chooser->pair_weight * part->weight * (squares - sum * sum / MBJ_RGB);
}

static float judge_candidate(void *context, const EtcPart *part, const mbj_etc_half *half,
                             float best_cost) {
    RegionSearch *search = context;
    int place = search->finalist_count - 1;
    float limit =
        fminf(search->finalists[place].cost, best_cost + BEAM_REACH * search->chooser->lambda);
    EtcErrors errors;
    etc_errors(part, half, &errors);
    if (errors.least_from[0] >= limit) {
        return FLT_MAX;
    }
    Candidate candidate = {.half = *half};
    mbj_coder counter = {search->chooser, 0};
    mbj_code_half(&counter, search->history, &part->region, &search->forecast, &candidate.half);
    candidate.cost = candidate.half_cost =
        search->chooser->lambda * counter.bits + hue_cost(search->chooser, part, half);
    if (candidate.cost + errors.least_from[0] >= limit) {
        return FLT_MAX;
    }
    choose_greedily(search, part, &errors, limit, &candidate);
    if (candidate.cost < limit) {
        for (; place > 0 && search->finalists[place - 1].cost > candidate.cost; place--) {
            search->finalists[place] = search->finalists[place - 1];
        }
        search->finalists[place] = candidate;
    }
    return candidate.cost;
}

/* A path with one more selector. */
typedef struct {
    float cost;
    int path, selector;
} Step;

/* Keeps the BEAM_WIDTH cheapest, in order. */
static void offer_step(Step *steps, int *count, Step step) {
    int place = *count;
    for (; place > 0 && steps[place - 1].cost > step.cost; place--) {
        steps[place] = steps[place - 1];
    }
    steps[place] = step;
    *count += *count < BEAM_WIDTH;
}

/* Replaces the candidate's selectors if it finds cheaper ones. */
static void choose_by_beam(const RegionSearch *search, const EtcPart *part, Candidate *candidate) {
    const mbj_region *region = &part->region;
    int width = region->right - region->left;
    float reach = BEAM_REACH * search->chooser->lambda;
    EtcErrors errors;
    etc_errors(part, &candidate->half, &errors);
    Path beams[2][BEAM_WIDTH];
    start_path(search, part, candidate, &beams[0][0]);
    int path_count = 1;
    for (int i = 0; i < part->count; i++) {
        const Path *paths = beams[i % 2];
        int x = region->left + i % width;
        int y = region->top + i / width;
        Step steps[BEAM_WIDTH + 1];
        int step_count = 0;
        for (int p = 0; p < path_count; p++) {
            float costs[MBJ_ETC_SELECTORS];
            price_selectors(search, &paths[p], region, x, y, &errors.of[i], costs);
            for (int s = 0; s < MBJ_ETC_SELECTORS; s++) {
                offer_step(steps, &step_count, (Step){paths[p].cost + costs[s], p, s});
            }
        }
        for (path_count = 0;
             path_count < step_count && steps[path_count].cost <= steps[0].cost + reach;
             path_count++) {
            Step step = steps[path_count];
            Path *next = &beams[1 - i % 2][path_count];
            *next = paths[step.path];
            extend_path(next, x, y, step.selector, &errors.of[i]);
            next->cost = step.cost;
        }
    }
    const Path *best = &beams[part->count % 2][0];
    if (best->cost < candidate->cost) {
        end_path(best, candidate);
    }
}

static Candidate choose_region(const BlockChooser *chooser, mbj_history *history,
                               const EtcPart *part, const ErrorEdges *edges, bool *is_held_back) {
    RegionSearch search = {.chooser = chooser,
                           .history = history,
                           .edges = edges,
                           .forecast = mbj_forecast_region(history, &part->region),
                           .finalist_count = chooser->is_quick ? 1 : FINALISTS};
    for (int f = 0; f < FINALISTS; f++) {
        search.finalists[f].cost = FLT_MAX;
    }
    const mbj_etc_half hints[] = {search.forecast.near->half, search.forecast.other->half};
    *is_held_back =
        etc_search(&(EtcSearch){judge_candidate, &search, hints, 2, chooser->is_quick}, part)
            .is_held_back;

    Candidate best = search.finalists[0];
    for (int f = 0; f < FINALISTS && !chooser->is_quick && search.finalists[f].cost < FLT_MAX;
         f++) {
        choose_by_beam(&search, part, &search.finalists[f]);
        best = search.finalists[f].cost < best.cost ? search.finalists[f] : best;
    }
    return best;
}

typedef struct {
    ChosenBlock block;
    float cost;
    bool is_held_back;
} Trial;

/* Gives up once the cost has reached `limit`. */
static Trial try_mode(const BlockChooser *chooser, mbj_history *history, const EtcTexel *texels,
                      ChosenBlock start, float limit) {
    Trial trial = {.block = start};
    mbj_block_mode mode = start.mode;
    mbj_etc_block *etc = &trial.block.etc;
    mbj_coder counter = {chooser, 0};
    mbj_code_mode(&counter, history, mode, &etc->base_bits);
    trial.cost = chooser->lambda * counter.bits;
    int region_count = mode == MBJ_MODE_WHOLE ? 1 : 2;
    for (int which = 0; which < region_count && trial.cost < limit; which++) {
        EtcPart part =
            etc_part(texels, mbj_region_of(mode, which, etc), which ? etc->halves : NULL);
        Candidate chosen =
            choose_region(chooser, history, &part, &trial.block.edges, &trial.is_held_back);
        trial.block.edges = chosen.edges;
        etc->halves[which] = chosen.half;
        etc->selectors |= chosen.selectors;
        trial.cost += chosen.cost;
        if (which + 1 < region_count) { /* the second half is predicted from it */
            mbj_code_selectors(&counter, history, &part.region, &chosen.half, chosen.selectors);
            mbj_note_region(history, &part.region, mode, &chosen.half);
        }
    }
    return trial;
}

ChosenBlock choose_block(const BlockChooser *chooser, mbj_history *history, const EtcTexel *texels,
                         ChosenBlock start) {
    Trial best = {.cost = FLT_MAX};
    for (mbj_block_mode mode = MBJ_MODE_WHOLE; mode < MBJ_MODES; mode++) {
        start.mode = mode;
        start.etc.base_bits = MBJ_ETC_FINE_BITS;
        Trial trial = try_mode(chooser, history, texels, start, best.cost);
        best = trial.cost < best.cost ? trial : best;
        if (trial.is_held_back && !chooser->is_punched) {
            start.etc.base_bits = MBJ_ETC_COARSE_BITS;
            trial = try_mode(chooser, history, texels, start, best.cost);
            best = trial.cost < best.cost ? trial : best;
        }
    }
    return best.block;
}
