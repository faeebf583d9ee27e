/* Each size of a texture has a curve: the logarithm of its bytes, which is nearly straight in the
 * PSNR. It starts from one encoding at the given quality, and passes through all later ones. */
#include "convert/budget/compact_curves.h"

#include "base/integer.h"
#include "convert/budget/ladders.h"
#include "convert/stages.h"

#include <stdlib.h>

/* The logarithm of the bytes that one dB costs. Skins take 0.13 to 0.2. */
#define USUAL_SLOPE 0.17
#define LEAST_SLOPE 0.02

/* dB. */
#define PSNR_STEP 0.05
#define LEAST_PSNR 15.0
#define NEAR_PSNR 0.2 /* samples any closer would give a noisy slope */

/* dB. A texture that is lossless by default says nothing of where its lossy curve ends. Trials
 * retreat from a guess until one is lossy, and then bisect. */
#define LOSSLESS_PSNR 99
#define FIRST_LOSSLESS_GUESS 42.0
#define RETREAT 4.0

enum {
    CHOICE_PARTS = 200,           /* choices are this part of the budget apart */
    ALWAYS_LOSSLESS_BYTES = 1024, /* below it, the encoder seldom finds a loss worth its saving */
};

typedef struct {
    double psnr, log_bytes;
} Sample;

typedef struct {
    Rung top;             /* at the given quality */
    double top_psnr;      /* the other rungs are below it */
    double lossless_from; /* asking this much gives a lossless coding; 0 if the top is lossy */
    double resize_harm;   /* the PSNR of a compact texture leaves this out */
    Sample *samples;      /* of lossy encodings */
    uint32_t sample_count;
} Curve;

/* From the largest size down. */
struct CompactCurves {
    Curve *curves;
    uint32_t count;
};

static const Sample *nearest_sample(const Curve *curve, double psnr, const Sample *except) {
    const Sample *nearest = NULL;
    for (uint32_t i = 0; i < curve->sample_count; i++) {
        const Sample *s = &curve->samples[i];
        if (s != except && (!nearest || fabs(s->psnr - psnr) < fabs(nearest->psnr - psnr))) {
            nearest = s;
        }
    }
    return nearest;
}

/* Along the line through the two nearest samples. */
static size_t estimate_bytes(const Curve *curve, double psnr) {
    const Sample *first = nearest_sample(curve, psnr, NULL);
    if (!first) {
        return (size_t)((double)curve->top.bytes * exp(USUAL_SLOPE * (psnr - curve->top_psnr)));
    }
    const Sample *second = nearest_sample(curve, psnr, first);
    double slope = second ? (first->log_bytes - second->log_bytes) / (first->psnr - second->psnr)
                          : USUAL_SLOPE;
    slope = fmin(fmax(slope, LEAST_SLOPE), 3 * USUAL_SLOPE);
    return (size_t)exp(first->log_bytes + slope * (psnr - first->psnr));
}

static void add_sample(Arena *arena, Curve *curve, double psnr, size_t bytes) {
    uint32_t kept = 0;
    for (uint32_t s = 0; s < curve->sample_count; s++) {
        if (fabs(curve->samples[s].psnr - psnr) >= NEAR_PSNR) {
            curve->samples[kept++] = curve->samples[s];
        }
    }
    curve->sample_count = kept;
    *ARENA_PUSH(arena, curve->samples, curve->sample_count) = (Sample){psnr, log((double)bytes)};
}

/* `asked` is 0 for the given quality. */
static void learn(Arena *arena, Curve *curve, double asked, const StoredImage *coded) {
    if (asked == 0) {
        curve->top.bytes = coded->bytes.size;
    }
    if (curve->lossless_from == 0 || (asked > 0 && coded->psnr < LOSSLESS_PSNR)) {
        add_sample(arena, curve, asked > 0 ? asked : curve->top_psnr, coded->bytes.size);
    } else if (asked > 0) {
        curve->lossless_from = fmin(curve->lossless_from, asked);
    }
    if (curve->lossless_from > 0) {
        const Sample *lossy = nearest_sample(curve, curve->lossless_from, NULL);
        curve->top_psnr =
            lossy ? (lossy->psnr + curve->lossless_from) / 2 : curve->lossless_from - RETREAT;
    }
}

void compact_curves_learn(ChoiceSpace *space, const TextureChoice *choice) {
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        Curve *curve = space->compact[t].curves;
        while (curve->top.max_texels > choice->rungs[t].max_texels) {
            curve++;
        }
        learn(space->job->arena, curve, choice->rungs[t].psnr, &choice->textures[t].stored);
    }
}

static void add_rungs(const ChoiceSpace *space, uint32_t texture, const Curve *curve,
                      Ladder *ladder) {
    Arena *scratch = space->job->scratch;
    *ARENA_PUSH(scratch, ladder->rungs, ladder->count) = curve->top;
    bool stays_lossless = curve->lossless_from > 0 && curve->top.bytes < ALWAYS_LOSSLESS_BYTES;
    if (stays_lossless || is_given(space->given, OPTION_TEXTURE_PSNR)) {
        return;
    }
    int lowest = (int)(LEAST_PSNR / PSNR_STEP);
    for (int step = (int)(curve->top_psnr / PSNR_STEP) - 1; step >= lowest; step--) {
        double psnr = step * PSNR_STEP;
        *ARENA_PUSH(scratch, ladder->rungs, ladder->count) =
            (Rung){.max_texels = curve->top.max_texels,
                   .psnr = psnr,
                   .bytes = estimate_bytes(curve, psnr),
                   .harm = curve->resize_harm + color_harm(space, texture, psnr)};
    }
}

static int compare_harms(const void *left, const void *right) {
    const Rung *a = left;
    const Rung *b = right;
    if (a->harm != b->harm) {
        return a->harm < b->harm ? -1 : 1;
    }
    return (a->max_texels < b->max_texels) - (a->max_texels > b->max_texels);
}

void compact_curves_offer(ChoiceSpace *space) {
    Arena *scratch = space->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    Ladder *ladders = ARENA_NEW(scratch, Ladder, space->asset->texture_count);
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        for (uint32_t c = 0; c < space->compact[t].count; c++) {
            add_rungs(space, t, &space->compact[t].curves[c], &ladders[t]);
        }
        qsort(ladders[t].rungs, ladders[t].count, sizeof(Rung), compare_harms);
    }
    space->first_offered = space->texture_choice_count;
    ladders_add_choices(space, ladders, (TextureChoice){0}, space->limit / CHOICE_PARTS);
    arena_rewind(scratch, mark);
}

static void add_curve(ChoiceSpace *space, uint32_t texture, uint32_t max_texels,
                      const StoredImage *coded, float resized_psnr) {
    Arena *arena = space->job->arena;
    Curve curve = {.top_psnr = coded->psnr,
                   .lossless_from = coded->psnr < LOSSLESS_PSNR ? 0 : FIRST_LOSSLESS_GUESS,
                   .resize_harm = color_harm(space, texture, resized_psnr)};
    curve.top = (Rung){.max_texels = max_texels,
                       .harm = curve.resize_harm + color_harm(space, texture, coded->psnr)};
    learn(arena, &curve, 0, coded);
    *ARENA_PUSH(arena, space->compact[texture].curves, space->compact[texture].count) = curve;
}

/* The textures with so many halvings of their texels. The last call, which has them all at their
 * smallest, sets `is_last`. */
static bool add_size(ChoiceSpace *space, uint32_t halvings, bool *is_last) {
    Job *job = space->job;
    uint32_t count = space->asset->texture_count;
    uint32_t *texels = ARENA_NEW(job->arena, uint32_t, count);
    *is_last = true;
    for (uint32_t t = 0; t < count; t++) {
        texels[t] = max_u32(full_texels(space, t) >> halvings, FEWEST_TEXELS);
        *is_last &= texels[t] == FEWEST_TEXELS || is_given(space->given, OPTION_MAX_TEXELS);
    }
    TextureOptions options = stage_texture_options(space->given);
    Asset coded = *space->asset;
    coded.textures = space->textures[0].textures;
    if (halvings > 0) {
        options.each_max_texels = texels;
        options.each_count = count;
        if (!texture_trial_encode(space, &coded, options)) {
            return false;
        }
    }
    Asset resized = *space->asset;
    options.format = TEXTURE_FORMAT_RGBA8;
    options.mipmaps = false;
    if (!texture_trial_encode(space, &resized, options)) {
        return false;
    }
    for (uint32_t t = 0; t < count; t++) {
        if (halvings == 0 || full_texels(space, t) >> (halvings - 1) > FEWEST_TEXELS) {
            add_curve(space, t, texels[t], &coded.textures[t].stored,
                      resized.textures[t].stored.psnr);
        }
    }
    return true;
}

/* An estimate far from its samples may be too low, so this goes by the bytes that were measured. */
static void add_smallest(ChoiceSpace *space) {
    Arena *scratch = space->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    TextureChoice choice = {.rungs =
                                ARENA_NEW(space->job->arena, Rung, space->asset->texture_count)};
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        const CompactCurves *sizes = &space->compact[t];
        const Curve *least = sizes->curves;
        for (const Curve *curve = least; curve < sizes->curves + sizes->count; curve++) {
            least = curve->top.bytes < least->top.bytes ? curve : least;
        }
        Ladder ladder = {0};
        add_rungs(space, t, least, &ladder);
        choice.rungs[t] = ladder.rungs[ladder.count - 1];
    }
    arena_rewind(scratch, mark);
    ladders_add_choice(space, choice);
    space->smallest_textures = space->texture_choice_count - 1;
}

bool compact_curves_open(ChoiceSpace *space) {
    space->compact = ARENA_NEW(space->job->arena, CompactCurves, space->asset->texture_count);
    bool is_last = false;
    for (uint32_t halvings = 0; !is_last; halvings++) {
        if (!add_size(space, halvings, &is_last)) {
            return false;
        }
    }
    compact_curves_offer(space);
    add_smallest(space);
    return true;
}
