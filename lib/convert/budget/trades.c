/* Harm is a sum of three squared errors, each over the amount that looks about as bad as the
 * others' on a character a few hundred pixels tall. */
#include "convert/budget/trades.h"

#include "convert/stages.h"
#include "model/pose.h"

/* Shares of the size that are one unit of harm each. */
#define UNIT_TOLERANCE 0.015
#define UNIT_SURFACE_RMS 0.004
/* Mipmaps calm a distant model. That is worth bytes that nothing else can use, and no others. */
#define MIPMAPS_HARM_SAVED 0.001

#define LOOSEST_TOLERANCE 0.08
/* A level's tolerance is a length, since a share would tear its rooms apart. These are the length
 * that stands for a size there, and the one that step 0 stands for. */
#define LEVEL_SIZE 256.0
#define LEVEL_DEFAULT_TOLERANCE 1.0

bool trades_begin(Job *job, const Asset *asset, const Settings *given, Trades *trades) {
    *trades = (Trades){.job = job,
                       .asset = asset,
                       .given = given,
                       .limit = (size_t)given->of[OPTION_BUDGET].number,
                       .cuts = {asset->models}};
    return texture_choices_begin(trades);
}

static uint32_t triangles_left(const Model *model, int dropped) {
    LodTarget share = {LOD_SHARE, (double)(ALL_TRIANGLES - dropped) / ALL_TRIANGLES};
    return lod_triangle_goal(share, model->lods[0].triangle_count);
}

/* Models count by their triangles, and all against the largest one's size. */
static void open_triangles(Trades *trades) {
    Job *job = trades->job;
    const Asset *asset = trades->asset;
    double size = 0;
    double triangle_count = 0;
    for (uint32_t i = 0; i < asset->model_count; i++) {
        const Model *model = &asset->models[i];
        size = fmax(size, model_size(job->scratch, model));
        triangle_count += model->lods[0].triangle_count;
    }
    if (triangle_count == 0 || size == 0) {
        return;
    }
    trades->most_dropped = MOST_DROPPED;
    trades->sequences = ARENA_NEW(job->arena, LodSequence *, asset->model_count);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const Model *model = &asset->models[m];
        LodSequence *sequence =
            lod_sequence_create(job, model, is_given(trades->given, OPTION_FAST));
        trades->sequences[m] = sequence;
        for (int dropped = 1; dropped <= MOST_DROPPED; dropped++) {
            double units = lod_sequence_rms(job, sequence, triangles_left(model, dropped)) / size /
                           UNIT_SURFACE_RMS;
            trades->cut_harms[dropped] +=
                units * units * model->lods[0].triangle_count / triangle_count;
        }
    }
}

bool trades_open(Trades *trades) {
    const Settings *given = trades->given;
    if (!is_given(given, OPTION_TOLERANCE) && trades->default_tolerance > 0) {
        double doublings = log2(LOOSEST_TOLERANCE / trades->default_tolerance);
        trades->loosest_step = (int)fmax(0, STEPS_PER_DOUBLING * doublings);
    }
    if (!is_given(given, OPTION_SIMPLIFY) && !is_given(given, OPTION_LODS) &&
        !trades->asset->level) {
        open_triangles(trades);
    }
    return texture_choices_open(trades);
}

/* A share of the size. */
static double tolerance_at(const Trades *trades, int step) {
    return trades->default_tolerance * exp2((double)step / STEPS_PER_DOUBLING);
}

double trades_harm(const Trades *trades, Choice choice) {
    const TextureChoice *textures = &trades->textures[choice.textures];
    if (textures->adds_mipmaps && (choice.dropped > 0 || choice.step > 0)) {
        return INFINITY;
    }
    double units = tolerance_at(trades, choice.step) / UNIT_TOLERANCE;
    return units * units + trades->cut_harms[choice.dropped] + textures->harm -
           (textures->adds_mipmaps ? MIPMAPS_HARM_SAVED : 0);
}

Settings trades_settings(const Trades *trades, Choice choice) {
    Arena *arena = trades->job->arena;
    Settings settings = *trades->given;
    texture_choice_apply(arena, &trades->textures[choice.textures], &settings);
    if (choice.dropped > 0) {
        settings_set(arena, &settings, OPTION_SIMPLIFY,
                     arena_printf(arena, "%d%%", ALL_TRIANGLES - choice.dropped));
    }
    if (choice.step != 0) {
        double share = tolerance_at(trades, choice.step);
        settings_set(arena, &settings, OPTION_TOLERANCE,
                     trades->asset->level ? arena_printf(arena, "%.3g", share * LEVEL_SIZE)
                                          : arena_printf(arena, "%.3g%%", share * 100));
    }
    return settings;
}

static Model *cut_models(Trades *trades, int dropped) {
    const Asset *asset = trades->asset;
    if (!trades->cuts[dropped]) {
        Model *models = ARENA_COPY(trades->job->arena, Model, asset->models, asset->model_count);
        for (uint32_t m = 0; m < asset->model_count; m++) {
            lod_sequence_cut(trades->job, asset->source, trades->sequences[m],
                             triangles_left(&models[m], dropped), &models[m]);
        }
        trades->cuts[dropped] = models;
    }
    return trades->cuts[dropped];
}

static double tolerance_used(const Asset *asset, const Packed *packed) {
    if (asset->level) {
        return LEVEL_DEFAULT_TOLERANCE / LEVEL_SIZE;
    }
    for (uint32_t i = 0; i < asset->model_count; i++) {
        const PackedModel *m = &packed->models[i];
        if (m->size > 0) {
            return (double)m->tolerance / m->size;
        }
    }
    return 0;
}

bool trades_measure(Trades *trades, Choice choice, size_t *bytes) {
    Job *job = trades->job;
    Asset trial = *trades->asset;
    trial.models = cut_models(trades, choice.dropped);
    trial.textures = trades->textures[choice.textures].textures;
    Settings settings = trades_settings(trades, choice);
    PackOptions options = stage_pack_options(&settings);
    ArenaMark mark = arena_mark(job->arena);
    Packed packed;
    bool is_packed = pack_asset(job, &trial, &options, &packed);
    if (is_packed) {
        *bytes = packed.file.size;
        if (choice.step == 0 && choice.dropped == 0) {
            trades->default_tolerance = tolerance_used(&trial, &packed);
        }
    }
    arena_rewind(job->arena, mark);
    return is_packed;
}
