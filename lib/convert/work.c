#include "convert/work.h"

#include "convert/stages.h"
#include "texture/target.h"

#define PER_REDUCED_TRIANGLE 1500.0
#define PER_REDUCED_LEVEL_TRIANGLE 100.0
#define PER_QUICKLY_REDUCED_TRIANGLE 20.0
#define PER_SAMPLE_VALUE 0.45
#define PER_PLAIN_TEXEL 0.3
#define PER_COMPACT_TEXEL 3.0

/* How often a budget's search encodes and packs everything, usually. */
#define BUDGET_ENCODINGS 3.0
#define BUDGET_PACKINGS 4.0

double work_of_reducing(const Settings *settings, const Asset *asset, const Model *model) {
    uint32_t count = settings->of[OPTION_LODS].item_count + is_given(settings, OPTION_SIMPLIFY);
    double each = asset->level ? PER_REDUCED_LEVEL_TRIANGLE : PER_REDUCED_TRIANGLE;
    return (is_given(settings, OPTION_FAST) ? PER_QUICKLY_REDUCED_TRIANGLE : each) * count *
           model->lods[0].triangle_count;
}

double work_of_textures(const Asset *asset, const TextureOptions *options) {
    return (target_is_compact(options) ? PER_COMPACT_TEXEL : PER_PLAIN_TEXEL) *
           textures_count_texels(asset, options);
}

StageWork work_of_stages(const Settings *settings, const Asset *asset) {
    StageWork work = {.packing = pack_work(asset)};
    for (uint32_t m = 0; m < asset->model_count; m++) {
        work.reducing += work_of_reducing(settings, asset, &asset->models[m]);
    }
    if (asset->level) {
        work.sounds =
            PER_SAMPLE_VALUE * sounds_count_values(asset->level, stage_sound_format(settings));
    }
    TextureOptions options = stage_texture_options(settings);
    work.textures = work_of_textures(asset, &options);
    if (is_given(settings, OPTION_BUDGET)) {
        work.budget = BUDGET_ENCODINGS * work.textures + BUDGET_PACKINGS * work.packing;
        work.textures = target_is_compact(&options) ? 0 : work.textures;
    }
    return work;
}

double work_after_reducing(StageWork work) {
    return work.sounds + work.budget + work.textures + work.packing;
}
