/* Translates settings into the terms of lib/lod, lib/texture, lib/sound and lib/pack. */
#include "convert/stages.h"

#include "base/progress.h"
#include "convert/work.h"
#include "lod/lod.h"
#include "model/pose.h"

#include <string.h>

/* Makes all the LODs from the full mesh and then drops it, so each is measured against it. */
static bool simplify_with_lods(Job *job, const char *path, const Settings *settings, Model *model) {
    const Value *lods = &settings->of[OPTION_LODS];
    const LodTarget *coarser = lods->items;
    LodTarget targets[LIMIT_LODS] = {*(const LodTarget *)settings->of[OPTION_SIMPLIFY].items};
    for (uint32_t i = 0; i < lods->item_count; i++) {
        if (lod_is_finer(coarser[i], targets[0], model->lods[0].triangle_count)) {
            return job_fail_usage(job,
                                  "%s: --lods %s has a level finer than --simplify %s; both count "
                                  "from the source's triangles",
                                  path, lods->text, settings->of[OPTION_SIMPLIFY].text);
        }
        targets[i + 1] = coarser[i];
    }
    model->source_size = model_size(job->scratch, model);
    if (!lod_generate(job, path, model, targets, lods->item_count + 1,
                      is_given(settings, OPTION_FAST))) {
        return false;
    }
    model->lod_count--;
    memmove(model->lods, model->lods + 1, model->lod_count * sizeof *model->lods);
    return true;
}

static bool reduce_model(Job *job, const char *path, const Settings *settings, Model *model) {
    if (is_given(settings, OPTION_SIMPLIFY)) {
        return simplify_with_lods(job, path, settings, model);
    }
    const Value *lods = &settings->of[OPTION_LODS];
    return !lods->text || lod_generate(job, path, model, lods->items, lods->item_count,
                                       is_given(settings, OPTION_FAST));
}

bool stage_reduce(Job *job, const Settings *settings, Asset *asset) {
    if (is_given(settings, OPTION_ANIMATIONS_ONLY)) {
        return true;
    }
    Progress progress = progress_begin(job, work_of_stages(settings, asset).reducing);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        progress_step(&progress, "reducing", work_of_reducing(settings, &asset->models[m]));
        if (!reduce_model(job, asset->source, settings, &asset->models[m])) {
            return false;
        }
    }
    return true;
}

SoundFormat stage_sound_format(const Settings *settings) {
    if (is_given(settings, OPTION_SOUND_FORMAT)) {
        return (SoundFormat)settings->of[OPTION_SOUND_FORMAT].number;
    }
    return is_given(settings, OPTION_COMPACT) ? SOUND_FORMAT_QOA : SOUND_FORMAT_WAV;
}

bool stage_encode_sounds(Job *job, const Settings *settings, Asset *asset,
                         SampleOutcome **outcomes) {
    return !asset->level ||
           sounds_encode(job, asset->source, asset->level, stage_sound_format(settings), outcomes);
}

/* For an enum that starts with a default, which has no word. */
static unsigned choice_or_default(const Value *value) {
    return value->text ? (unsigned)value->number + 1 : 0;
}

TextureOptions stage_texture_options(const Settings *settings) {
    return (TextureOptions){
        .target = (TextureTarget)settings->of[OPTION_TARGET].number,
        .format = (TextureFormat)choice_or_default(&settings->of[OPTION_TEXTURE_FORMAT]),
        .max_side = (uint32_t)settings->of[OPTION_MAX_TEXTURE].number,
        .each_max_texels = settings->of[OPTION_MAX_TEXELS].items,
        .each_count = settings->of[OPTION_MAX_TEXELS].item_count,
        .mipmaps = is_given(settings, OPTION_MIPMAPS),
        .is_compact = is_given(settings, OPTION_COMPACT),
        .each_psnr = settings->of[OPTION_TEXTURE_PSNR].items,
        .psnr_count = settings->of[OPTION_TEXTURE_PSNR].item_count,
    };
}

PackOptions stage_pack_options(const Settings *settings) {
    return (PackOptions){
        .tolerance = (float)settings->of[OPTION_TOLERANCE].number,
        .is_tolerance_share = settings->of[OPTION_TOLERANCE].is_share,
        .normals = (NormalMode)choice_or_default(&settings->of[OPTION_NORMALS]),
        .max_joints = (uint32_t)settings->of[OPTION_MAX_JOINTS].number,
        .is_compact = is_given(settings, OPTION_COMPACT),
    };
}
