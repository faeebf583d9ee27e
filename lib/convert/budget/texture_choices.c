/* The choices of textures, and their flags. Plain textures are encoded at a ladder of sizes, and
 * measured; compact ones are estimated until a choice is tried. */
#include "convert/budget/choices.h"

#include "convert/budget/compact_curves.h"
#include "convert/budget/ladders.h"
#include "convert/stages.h"
#include "convert/work.h"

/* What every texture counts for beyond its area, as a share of all the area. */
#define LEAST_WEIGHT 0.01

enum { KIBI = 1024 };

/* Sets an option to a list, without the repeats at its end. */
static void set_list(Arena *arena, Settings *settings, OptionId id, const char **items,
                     uint32_t count) {
    while (count > 1 && strcmp(items[count - 1], items[count - 2]) == 0) {
        count--;
    }
    Buffer text = {.arena = arena};
    for (uint32_t i = 0; i < count; i++) {
        buffer_printf(&text, "%s%s", i ? "," : "", items[i]);
    }
    settings_set(arena, settings, id, buffer_text(&text));
}

void texture_choice_apply(const ChoiceSpace *space, const TextureChoice *choice,
                          Settings *settings) {
    Arena *arena = space->job->arena;
    uint32_t count = space->asset->texture_count;
    const char **texels = ARENA_NEW(arena, const char *, count);
    const char **psnrs = ARENA_NEW(arena, const char *, count);
    bool is_shrunk = false;
    bool has_psnr = false;
    for (uint32_t t = 0; t < count && choice->rungs; t++) {
        const Rung *rung = &choice->rungs[t];
        texels[t] = rung->max_texels % KIBI ? arena_printf(arena, "%u", rung->max_texels)
                                            : arena_printf(arena, "%uK", rung->max_texels / KIBI);
        psnrs[t] = rung->psnr > 0 ? arena_printf(arena, "%.4g", rung->psnr) : "auto";
        is_shrunk |= rung->max_texels < full_texels(space, t);
        has_psnr |= rung->psnr > 0;
    }
    if (is_shrunk) {
        set_list(arena, settings, OPTION_MAX_TEXELS, texels, count);
    }
    if (has_psnr) {
        set_list(arena, settings, OPTION_TEXTURE_PSNR, psnrs, count);
    }
    if (choice->format) {
        settings_set(arena, settings, OPTION_TEXTURE_FORMAT, choice->format);
    }
    if (choice->adds_mipmaps) {
        settings_set(arena, settings, OPTION_MIPMAPS, "");
    }
}

static void add_areas(const Asset *asset, const Model *model, double *areas) {
    const Lod *lod = &model->lods[0];
    for (uint32_t i = 0; i < lod->triangle_count; i++) {
        const Triangle *t = &lod->triangles[i];
        const Part *part = &model->parts[t->part];
        double area = triangle_area(model, t);
        uint32_t skin_count = model->skin_count > 0 ? model->skin_count : 1;
        for (uint32_t s = 0; s < skin_count; s++) {
            int32_t texture = part_texture(asset, model, part, s);
            if (texture != NONE) {
                areas[texture] += area / skin_count;
            }
        }
    }
}

/* Each texture's share of the textured surface. In a level that would leave nothing for the
 * objects, which are small but seen from near, so there every texel counts alike. */
static double *texture_weights(Arena *arena, const Asset *asset, const Texture *encoded) {
    double *weights = ARENA_NEW(arena, double, asset->texture_count);
    if (asset->level) {
        for (uint32_t t = 0; t < asset->texture_count; t++) {
            weights[t] = (double)encoded[t].stored.width * encoded[t].stored.height;
        }
    } else {
        for (uint32_t m = 0; m < asset->model_count; m++) {
            add_areas(asset, &asset->models[m], weights);
        }
    }
    double total = 0;
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        total += weights[t];
    }
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        weights[t] = LEAST_WEIGHT + (total > 0 && isfinite(total) ? weights[t] / total : 0);
    }
    return weights;
}

bool texture_trial_encode(const ChoiceSpace *space, Asset *trial, TextureOptions options) {
    options.memo = trial->models == space->asset->models ? space->memo : NULL;
    progress_attempt(space->progress, "encoding textures", work_of_textures(trial, &options));
    return textures_encode(space->job, trial, &options);
}

/* `max_texels` is for every texture, or 0 to leave that to the choice. */
static bool encode(const ChoiceSpace *space, Asset trial, uint32_t max_texels,
                   TextureChoice *choice) {
    Settings settings = *space->given;
    texture_choice_apply(space, choice, &settings);
    TextureOptions options = stage_texture_options(&settings);
    options.max_texels = max_texels;
    bool is_encoded = texture_trial_encode(space, &trial, options);
    choice->textures = trial.textures;
    return is_encoded;
}

bool texture_choice_encode(ChoiceSpace *space, Choice choice, Asset trial) {
    TextureChoice *textures = &space->textures[choice.textures];
    if (textures->textures && (!space->compact || textures->encoded_dropped == choice.dropped)) {
        return true;
    }
    if (!space->compact) {
        textures->textures = ARENA_NEW(space->job->arena, Texture, trial.texture_count);
        for (uint32_t t = 0; t < trial.texture_count; t++) {
            textures->textures[t] = *textures->rungs[t].encoded;
        }
        return true;
    }
    if (!encode(space, trial, 0, textures)) {
        return false;
    }
    textures->encoded_dropped = choice.dropped;
    textures->bytes = 0;
    for (uint32_t t = 0; t < trial.texture_count; t++) {
        textures->rungs[t].bytes = textures->textures[t].stored.bytes.size;
        textures->bytes += textures->rungs[t].bytes;
    }
    compact_curves_learn(space, textures);
    return true;
}

static Rung measured_rung(const ChoiceSpace *space, const Texture *textures, uint32_t t,
                          uint32_t max_texels) {
    return (Rung){.max_texels = max_texels,
                  .encoded = &textures[t],
                  .bytes = textures[t].stored.bytes.size,
                  .harm = color_harm(space, t, textures[t].stored.psnr)};
}

bool texture_choices_begin(ChoiceSpace *space) {
    const Asset *asset = space->asset;
    TextureChoice untouched = {0};
    if (!encode(space, *asset, 0, &untouched)) {
        return false;
    }
    space->texture_weights = texture_weights(space->job->arena, asset, untouched.textures);
    untouched.rungs = ARENA_NEW(space->job->arena, Rung, asset->texture_count);
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        const StoredImage *stored = &untouched.textures[t].stored;
        untouched.rungs[t] =
            measured_rung(space, untouched.textures, t, stored->width * stored->height);
    }
    ladders_add_choice(space, untouched);
    return true;
}

static bool add_rungs(const ChoiceSpace *space, Ladder *ladders, TextureChoice variant,
                      uint32_t max_texels, bool is_top) {
    variant.textures = space->textures[0].textures;
    if ((!is_top || variant.format || variant.adds_mipmaps) &&
        !encode(space, *space->asset, is_top ? 0 : max_texels, &variant)) {
        return false;
    }
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        *ARENA_PUSH(space->job->arena, ladders[t].rungs, ladders[t].count) =
            measured_rung(space, variant.textures, t, max_texels);
    }
    return true;
}

/* Leaves out the sizes that are far too large for the budget, or too small to matter. */
static bool build_ladders(const ChoiceSpace *space, Ladder *ladders, TextureChoice variant) {
    uint32_t largest = 0;
    double texel_bytes = 0;
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        if (full_texels(space, t) > largest) {
            largest = full_texels(space, t);
            texel_bytes = (double)space->textures[0].rungs[t].bytes / largest;
        }
    }
    if (is_given(space->given, OPTION_MAX_TEXELS) || largest <= FEWEST_TEXELS) {
        return add_rungs(space, ladders, variant, largest, true);
    }
    bool halves = stage_texture_options(space->given).target == TARGET_GLES2;
    double limit = (double)space->limit;
    for (uint32_t texels = largest; texels > FEWEST_TEXELS;
         texels = halves ? texels / 2 : texels / 4 * 3) {
        double bytes = texels * texel_bytes;
        bool matters = bytes * space->asset->texture_count * NEGLIGIBLE_PARTS >= limit;
        if (bytes <= 2 * limit && (matters || texels == largest) &&
            !add_rungs(space, ladders, variant, texels, texels == largest)) {
            return false;
        }
    }
    return add_rungs(space, ladders, variant, FEWEST_TEXELS, false);
}

static bool add_variant(ChoiceSpace *space, TextureChoice variant) {
    Ladder *ladders = ARENA_NEW(space->job->arena, Ladder, space->asset->texture_count);
    if (!build_ladders(space, ladders, variant)) {
        return false;
    }
    ladders_add_choices(space, ladders, variant, space->limit / NEGLIGIBLE_PARTS);
    return true;
}

/* Of the plain formats, only ASTC has a choice of rates: the others are their target's smallest.
 * Mipmaps fill the gap between one power of two and the next. Neither is open to a level, whose
 * atlases are already laid out for the given block size and borders. */
bool texture_choices_open(ChoiceSpace *space) {
    TextureOptions given = stage_texture_options(space->given);
    if (space->asset->texture_count == 0) {
        return true;
    }
    if (space->textures[0].textures[0].stored.format == PIXELS_COMPACT) {
        return compact_curves_open(space);
    }
    if (!add_variant(space, (TextureChoice){0})) {
        return false;
    }
    if (space->asset->level) {
        return true;
    }
    if (given.target == TARGET_ASTC && given.format == TEXTURE_FORMAT_AUTO) {
        return add_variant(space, (TextureChoice){.format = "astc4x4"}) &&
               add_variant(space, (TextureChoice){.format = "astc8x8"});
    }
    return given.target != TARGET_GLES2 || given.mipmaps ||
           add_variant(space, (TextureChoice){.adds_mipmaps = true});
}
