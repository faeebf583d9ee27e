/* Harm is a sum of three squared errors, each over the amount that looks about as bad as the
 * others' on a character a few hundred pixels tall. */
#include "convert/budget/choices.h"

#include "convert/stages.h"
#include "convert/work.h"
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

bool choices_begin(Job *job, const Asset *asset, const Settings *given, TextureMemo *memo,
                   ChoiceSpace *space) {
    *space = (ChoiceSpace){.job = job,
                           .asset = asset,
                           .given = given,
                           .limit = (size_t)given->of[OPTION_BUDGET].number,
                           .memo = memo,
                           .progress = ARENA_NEW(job->arena, Progress, 1),
                           .cuts = {asset->models}};
    *space->progress = progress_begin(job, work_of_stages(given, asset).budget);
    return texture_choices_begin(space);
}

static uint32_t triangles_left(const Model *model, int dropped) {
    LodTarget share = {LOD_SHARE, (double)(ALL_TRIANGLES - dropped) / ALL_TRIANGLES};
    return lod_triangle_goal(share, model->lods[0].triangle_count);
}

/* Models count by their triangles, and all against the largest one's size. */
static void open_triangles(ChoiceSpace *space) {
    Job *job = space->job;
    const Asset *asset = space->asset;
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
    space->most_dropped = MOST_DROPPED;
    space->sequences = ARENA_NEW(job->arena, LodSequence *, asset->model_count);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const Model *model = &asset->models[m];
        LodSequence *sequence =
            lod_sequence_create(job, model, is_given(space->given, OPTION_FAST));
        space->sequences[m] = sequence;
        for (int dropped = 1; dropped <= MOST_DROPPED; dropped++) {
            double units = lod_sequence_rms(job, sequence, triangles_left(model, dropped)) / size /
                           UNIT_SURFACE_RMS;
            space->cut_harms[dropped] +=
                units * units * model->lods[0].triangle_count / triangle_count;
        }
    }
}

bool choices_open(ChoiceSpace *space) {
    const Settings *given = space->given;
    if (!is_given(given, OPTION_TOLERANCE) && space->default_tolerance > 0) {
        double doublings = log2(LOOSEST_TOLERANCE / space->default_tolerance);
        space->loosest_step = (int)fmax(0, STEPS_PER_DOUBLING * doublings);
    }
    if (!is_given(given, OPTION_SIMPLIFY) && !is_given(given, OPTION_LODS) &&
        !space->asset->level) {
        open_triangles(space);
    }
    return texture_choices_open(space);
}

/* A share of the size. */
static double tolerance_at(const ChoiceSpace *space, int step) {
    return space->default_tolerance * exp2((double)step / STEPS_PER_DOUBLING);
}

double choice_harm(const ChoiceSpace *space, Choice choice) {
    const TextureChoice *textures = &space->textures[choice.textures];
    if (textures->adds_mipmaps && (choice.dropped > 0 || choice.step > 0)) {
        return INFINITY;
    }
    double units = tolerance_at(space, choice.step) / UNIT_TOLERANCE;
    return units * units + space->cut_harms[choice.dropped] + textures->harm -
           (textures->adds_mipmaps ? MIPMAPS_HARM_SAVED : 0);
}

Settings choice_settings(const ChoiceSpace *space, Choice choice) {
    Arena *arena = space->job->arena;
    Settings settings = *space->given;
    texture_choice_apply(space, &space->textures[choice.textures], &settings);
    if (choice.dropped > 0) {
        settings_set(arena, &settings, OPTION_SIMPLIFY,
                     arena_printf(arena, "%d%%", ALL_TRIANGLES - choice.dropped));
    }
    if (choice.step != 0) {
        double share = tolerance_at(space, choice.step);
        settings_set(arena, &settings, OPTION_TOLERANCE,
                     space->asset->level ? arena_printf(arena, "%.3g", share * LEVEL_SIZE)
                                         : arena_printf(arena, "%.3g%%", share * 100));
    }
    return settings;
}

static Model *cut_models(ChoiceSpace *space, int dropped) {
    const Asset *asset = space->asset;
    if (!space->cuts[dropped]) {
        Model *models = ARENA_COPY(space->job->arena, Model, asset->models, asset->model_count);
        for (uint32_t m = 0; m < asset->model_count; m++) {
            lod_sequence_cut(space->job, asset->source, space->sequences[m],
                             triangles_left(&models[m], dropped), &models[m]);
        }
        space->cuts[dropped] = models;
    }
    return space->cuts[dropped];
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

bool choice_encode(ChoiceSpace *space, Choice choice) {
    Asset trial = *space->asset;
    trial.models = cut_models(space, choice.dropped);
    return texture_choice_encode(space, choice, trial);
}

bool choice_measure(ChoiceSpace *space, Choice choice, size_t *bytes) {
    Job *job = space->job;
    Asset trial = *space->asset;
    trial.models = cut_models(space, choice.dropped);
    trial.textures = space->textures[choice.textures].textures;
    Settings settings = choice_settings(space, choice);
    PackOptions options = stage_pack_options(&settings);
    options.is_trial = true;
    ArenaMark mark = arena_mark(job->arena);
    Packed packed;
    progress_attempt(space->progress, "packing", pack_work(&trial));
    bool is_packed = pack_asset(job, &trial, &options, &packed);
    if (is_packed) {
        *bytes = packed.file.size;
        if (choice.step == 0 && choice.dropped == 0) {
            space->default_tolerance = tolerance_used(&trial, &packed);
        }
    }
    arena_rewind(job->arena, mark);
    return is_packed;
}
