/* Translates settings into the terms of lib/lod, lib/texture, lib/sound and lib/pack. */
#include "convert/stages.h"

#include "base/progress.h"
#include "convert/work.h"
#include "lod/lod.h"

static bool reduce_model(Job *job, const Settings *settings, const Asset *asset, Model *model) {
    const Value *lods = &settings->of[OPTION_LODS];
    const Value *simplify = &settings->of[OPTION_SIMPLIFY];
    LodTarget targets[LIMIT_LODS];
    LodRequest request = {targets, 0, simplify->text != NULL, is_given(settings, OPTION_FAST)};
    if (simplify->text) {
        targets[request.count++] = *(const LodTarget *)simplify->items;
    }
    for (uint32_t i = 0; i < lods->item_count; i++) {
        LodTarget target = ((const LodTarget *)lods->items)[i];
        if (simplify->text && lod_is_finer(target, targets[0], model->lods[0].triangle_count)) {
            return job_fail_usage(job,
                                  "%s: --lods %s has a level finer than --simplify %s; both count "
                                  "from the source's triangles",
                                  asset->source, lods->text, simplify->text);
        }
        targets[request.count++] = target;
    }
    return request.count == 0 || lod_generate(job, asset, model, request);
}

bool stage_reduce(Job *job, const Settings *settings, Asset *asset) {
    if (is_given(settings, OPTION_ANIMATIONS_ONLY)) {
        return true;
    }
    Progress progress = progress_begin(job, work_of_stages(settings, asset).reducing);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        progress_step(&progress, "reducing", work_of_reducing(settings, asset, &asset->models[m]));
        if (!reduce_model(job, settings, asset, &asset->models[m])) {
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
