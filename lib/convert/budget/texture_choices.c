/* Encodes the textures at a ladder of sizes, and measures each. Choices are then made by stepping
 * one texture down at a time: always the one that frees the most bytes for its harm. */
#include "convert/budget/choices.h"

#include "convert/stages.h"

/* An RMS colour error of this share of full scale, which is 26 dB, is one unit of harm. */
#define UNIT_COLOR_ERROR 0.05
/* What every texture counts for beyond its area, as a share of all the area: sprites have none. */
#define LEAST_WEIGHT 0.01

enum {
    KIBI = 1024,
    FEWEST_TEXELS = 16 * 16,
    NEGLIGIBLE_PARTS = 64, /* less than this part of the budget is not worth a rung or a choice */
};

typedef struct {
    uint32_t max_texels;
    const Texture *textures;
} Rung;

typedef struct {
    TextureChoice variant; /* its format and mipmaps */
    Rung *rungs;
    uint32_t rung_count;
} Ladder;

void texture_choice_apply(Arena *arena, const TextureChoice *choice, Settings *settings) {
    if (choice->max_texels) {
        settings_set(arena, settings, OPTION_MAX_TEXELS, choice->max_texels);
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
        Vec3 a = model->points[t->corners[0].point];
        double area = vec3_length(vec3_cross(vec3_sub(model->points[t->corners[1].point], a),
                                             vec3_sub(model->points[t->corners[2].point], a)));
        uint32_t skin_count = model->skin_count > 0 ? model->skin_count : 1;
        for (uint32_t s = 0; s < skin_count; s++) {
            int32_t texture = part_texture(asset, model, part, s);
            if (texture != NONE) {
                areas[texture] += area / skin_count;
            }
        }
    }
}

/* Each texture's share of the textured surface. */
static double *texture_weights(Arena *arena, const Asset *asset) {
    double *weights = ARENA_NEW(arena, double, asset->texture_count);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        add_areas(asset, &asset->models[m], weights);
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

static double color_harm(const ChoiceSpace *space, const Texture *textures, uint32_t t) {
    return space->texture_weights[t] * pow(10, -textures[t].stored.psnr / 10.0) /
           (UNIT_COLOR_ERROR * UNIT_COLOR_ERROR);
}

static void add_choice(ChoiceSpace *space, TextureChoice choice) {
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        choice.bytes += choice.textures[t].stored.bytes.size;
        choice.harm += color_harm(space, choice.textures, t);
    }
    *ARENA_PUSH(space->job->arena, space->textures, space->texture_choice_count) = choice;
    if (choice.bytes < space->textures[space->smallest_textures].bytes) {
        space->smallest_textures = space->texture_choice_count - 1;
    }
}

static bool encode(const ChoiceSpace *space, TextureChoice *choice) {
    Settings settings = *space->given;
    texture_choice_apply(space->job->arena, choice, &settings);
    TextureOptions options = stage_texture_options(&settings);
    Asset trial = *space->asset;
    bool is_encoded = textures_encode(space->job, &trial, &options);
    choice->textures = trial.textures;
    return is_encoded;
}

bool texture_choices_begin(ChoiceSpace *space) {
    TextureChoice untouched = {0};
    space->texture_weights = texture_weights(space->job->arena, space->asset);
    if (!encode(space, &untouched)) {
        return false;
    }
    add_choice(space, untouched);
    return true;
}

static bool add_rung(const ChoiceSpace *space, Ladder *ladder, uint32_t max_texels, bool is_top) {
    TextureChoice choice = ladder->variant;
    choice.max_texels = is_top ? NULL : arena_printf(space->job->arena, "%u", max_texels);
    choice.textures = space->textures[0].textures;
    if ((choice.max_texels || choice.format || choice.adds_mipmaps) && !encode(space, &choice)) {
        return false;
    }
    *ARENA_PUSH(space->job->arena, ladder->rungs, ladder->rung_count) =
        (Rung){max_texels, choice.textures};
    return true;
}

/* Leaves out the sizes that are far too large for the budget, or too small to matter. */
static bool build_ladder(const ChoiceSpace *space, Ladder *ladder) {
    uint32_t largest = 0;
    double texel_bytes = 0;
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        const StoredImage *stored = &space->textures[0].textures[t].stored;
        if (stored->width * stored->height > largest) {
            largest = stored->width * stored->height;
            texel_bytes = (double)stored->bytes.size / largest;
        }
    }
    if (is_given(space->given, OPTION_MAX_TEXELS) || largest <= FEWEST_TEXELS) {
        return add_rung(space, ladder, largest, true);
    }
    bool halves = stage_texture_options(space->given).target == TARGET_GLES2;
    double limit = (double)space->limit;
    for (uint32_t texels = largest; texels > FEWEST_TEXELS;
         texels = halves ? texels / 2 : texels / 4 * 3) {
        double bytes = texels * texel_bytes;
        bool matters = bytes * space->asset->texture_count * NEGLIGIBLE_PARTS >= limit;
        if (bytes <= 2 * limit && (matters || texels == largest) &&
            !add_rung(space, ladder, texels, texels == largest)) {
            return false;
        }
    }
    return add_rung(space, ladder, FEWEST_TEXELS, false);
}

/* The list for --max-texels, without the repeats at its end; NULL if nothing is shrunk. */
static const char *texels_text(const ChoiceSpace *space, const Ladder *ladder,
                               const uint32_t *places) {
    uint32_t count = space->asset->texture_count;
    bool is_shrunk = false;
    for (uint32_t t = 0; t < count; t++) {
        const StoredImage *full = &space->textures[0].textures[t].stored;
        is_shrunk |= ladder->rungs[places[t]].max_texels < full->width * full->height;
    }
    while (count > 1 && places[count - 1] == places[count - 2]) {
        count--;
    }
    Buffer text = {.arena = space->job->arena};
    for (uint32_t t = 0; t < count; t++) {
        uint32_t texels = ladder->rungs[places[t]].max_texels;
        buffer_printf(&text, "%s%u%s", t ? "," : "", texels % KIBI ? texels : texels / KIBI,
                      texels % KIBI ? "" : "K");
    }
    return is_shrunk ? buffer_text(&text) : NULL;
}

static void add_mixture(ChoiceSpace *space, const Ladder *ladder, const uint32_t *places) {
    TextureChoice choice = ladder->variant;
    choice.max_texels = texels_text(space, ladder, places);
    choice.textures = ARENA_NEW(space->job->arena, Texture, space->asset->texture_count);
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        choice.textures[t] = ladder->rungs[places[t]].textures[t];
    }
    add_choice(space, choice);
}

static size_t bytes_at(const Ladder *ladder, uint32_t rung, uint32_t t) {
    return ladder->rungs[rung].textures[t].stored.bytes.size;
}

typedef struct {
    uint32_t texture, from, to; /* rungs */
} Step;

/* Finds the texture to move to its next smaller rung, if any has one. */
static bool find_step(const ChoiceSpace *space, const Ladder *ladder, const uint32_t *places,
                      Step *step) {
    double best_rate = INFINITY;
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        size_t bytes = bytes_at(ladder, places[t], t);
        uint32_t rung = places[t] + 1;
        while (rung < ladder->rung_count && bytes_at(ladder, rung, t) >= bytes) {
            rung++;
        }
        if (rung >= ladder->rung_count) {
            continue;
        }
        double harm = color_harm(space, ladder->rungs[rung].textures, t) -
                      color_harm(space, ladder->rungs[places[t]].textures, t);
        double rate = harm / (double)(bytes - bytes_at(ladder, rung, t));
        if (rate < best_rate) {
            best_rate = rate;
            *step = (Step){t, places[t], rung};
        }
    }
    return best_rate < INFINITY;
}

static size_t total_bytes(const ChoiceSpace *space, const Ladder *ladder, const uint32_t *places) {
    size_t bytes = 0;
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        bytes += bytes_at(ladder, places[t], t);
    }
    return bytes;
}

/* A large texture's step may free far more than is needed. These choices give the rest back, by
 * undoing the other textures' steps, the latest first, for as long as they stay under `ceiling`. */
static void add_partial_undos(ChoiceSpace *space, const Ladder *ladder, const uint32_t *places,
                              const Step *steps, size_t step_count, size_t ceiling) {
    uint32_t *undone = ARENA_COPY(space->job->arena, uint32_t, places, space->asset->texture_count);
    size_t last_bytes = total_bytes(space, ladder, undone);
    for (size_t s = step_count; s-- > 0;) {
        if (steps[s].texture == steps[step_count - 1].texture) {
            continue;
        }
        undone[steps[s].texture] = steps[s].from;
        size_t bytes = total_bytes(space, ladder, undone);
        if (bytes >= ceiling) {
            return;
        }
        if (bytes > last_bytes + space->limit / NEGLIGIBLE_PARTS) {
            add_mixture(space, ladder, undone);
            last_bytes = bytes;
        }
    }
}

static bool add_variant(ChoiceSpace *space, TextureChoice variant) {
    Ladder ladder = {.variant = variant};
    if (!build_ladder(space, &ladder)) {
        return false;
    }
    uint32_t *places = ARENA_NEW(space->job->arena, uint32_t, space->asset->texture_count);
    size_t gap = space->limit / NEGLIGIBLE_PARTS;
    size_t last_bytes = space->limit + gap;
    Step *steps = NULL;
    size_t step_count = 0;
    for (;;) {
        size_t bytes = total_bytes(space, &ladder, places);
        if (bytes + gap < last_bytes) {
            add_mixture(space, &ladder, places);
            add_partial_undos(space, &ladder, places, steps, step_count, last_bytes - gap);
            last_bytes = bytes;
        }
        Step step = {0};
        if (!find_step(space, &ladder, places, &step)) {
            break;
        }
        *ARENA_PUSH(space->job->arena, steps, step_count) = step;
        places[step.texture] = step.to;
    }
    add_mixture(space, &ladder, places);
    return true;
}

/* Only ASTC has a choice of rates: the other targets already take their smallest format. Mipmaps
 * fill the gap between one power of two and the next. Neither is open to a level, whose atlases
 * are already laid out for the given block size and borders. */
bool texture_choices_open(ChoiceSpace *space) {
    TextureOptions given = stage_texture_options(space->given);
    if (space->asset->texture_count == 0) {
        return true;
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
