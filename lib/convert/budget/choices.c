/* Harm is a mean squared colour error, in pictures of the model from all round: the sum of what the
 * triangles, the tolerance and the textures each add. */
#include "convert/budget/choices.h"

#include "convert/stages.h"
#include "convert/work.h"
#include "model/pose.h"

/* Pictures have a grey backdrop. Any other adds this much to the squared error of an outline. */
#define BACKDROP_VARIANCE (1.0 / 12)
/* A skeleton comes near its tolerance at the ends of its limbs, and vertex animation everywhere. */
#define SKELETON_JITTER 0.5
/* Mipmaps calm a distant model. That is worth bytes that nothing else can use, and no others. */
#define MIPMAPS_HARM_SAVED 2.5e-6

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

static double picture_harm(PictureError error) {
    return (double)error.color * error.color + BACKDROP_VARIANCE * error.outline;
}

/* Models count by their triangles. */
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
            lod_sequence_create(job, asset, model, is_given(space->given, OPTION_FAST));
        space->sequences[m] = sequence;
        for (int dropped = 1; dropped <= MOST_DROPPED; dropped++) {
            PictureError error = lod_sequence_picture(sequence, triangles_left(model, dropped));
            space->cut_harms[dropped] +=
                picture_harm(error) * model->lods[0].triangle_count / triangle_count;
        }
    }
}

/* A share of the size. */
static double tolerance_at(const ChoiceSpace *space, int step) {
    return space->default_tolerance * exp2((double)step / STEPS_PER_DOUBLING);
}

/* The one with the most triangles, among those that move if any does. */
static const Model *leading_model(const Asset *asset) {
    const Model *leader = NULL;
    uint32_t best = 0;
    for (const Model *model = asset->models; model < asset->models + asset->model_count; model++) {
        uint32_t score = model->lods[0].triangle_count;
        score += score > 0 && model->kind != MODEL_STATIC ? LIMIT_TRIANGLES : 0;
        leader = score > best ? model : leader;
        best = score > best ? score : best;
    }
    return leader;
}

static void open_tolerance(ChoiceSpace *space) {
    double doublings = log2(LOOSEST_TOLERANCE / space->default_tolerance);
    space->loosest_step = (int)fmax(0, STEPS_PER_DOUBLING * doublings);
    const Model *model = leading_model(space->asset);
    if (!model) {
        return;
    }
    double size = space->asset->level ? LEVEL_SIZE : model_size(space->job->scratch, model);
    size *= model->kind == MODEL_VERTEX ? 1 : SKELETON_JITTER;
    float lengths[PICTURED_TOLERANCES];
    PictureError errors[PICTURED_TOLERANCES];
    for (int i = 0; i < PICTURED_TOLERANCES; i++) {
        lengths[i] = (float)(size * tolerance_at(space, i * STEPS_PER_DOUBLING));
    }
    lod_picture_jitter(space->job, space->asset, model, lengths, PICTURED_TOLERANCES, errors);
    for (int i = 0; i < PICTURED_TOLERANCES; i++) {
        space->tolerance_harms[i] = picture_harm(errors[i]);
    }
}

/* Between the measured ones, and in proportion to the tolerance below them. */
static double tolerance_harm(const ChoiceSpace *space, int step) {
    int below = step < 0 ? 0 : step / STEPS_PER_DOUBLING;
    below = below < PICTURED_TOLERANCES - 1 ? below : PICTURED_TOLERANCES - 2;
    double ratio = exp2((double)step / STEPS_PER_DOUBLING - below);
    const double *harms = &space->tolerance_harms[below];
    return step < 0 ? harms[0] * ratio : harms[0] + (harms[1] - harms[0]) * (ratio - 1);
}

bool choices_open(ChoiceSpace *space) {
    const Settings *given = space->given;
    if (!is_given(given, OPTION_TOLERANCE) && space->default_tolerance > 0) {
        open_tolerance(space);
    }
    if (!is_given(given, OPTION_SIMPLIFY) && !is_given(given, OPTION_LODS) &&
        !space->asset->level) {
        open_triangles(space);
    }
    return texture_choices_open(space);
}

double choice_harm(const ChoiceSpace *space, Choice choice) {
    const TextureChoice *textures = &space->textures[choice.textures];
    if (textures->adds_mipmaps && (choice.dropped > 0 || choice.step > 0)) {
        return INFINITY;
    }
    return tolerance_harm(space, choice.step) + space->cut_harms[choice.dropped] + textures->harm -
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
        Model *models = ARENA_NEW(space->job->arena, Model, asset->model_count);
        for (uint32_t m = 0; m < asset->model_count; m++) {
            models[m] = lod_sequence_cut(space->job, space->sequences[m],
                                         triangles_left(&asset->models[m], dropped));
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
