/* A ladder of ever smaller textures, each encoded once and judged by its measured PSNR. */
#include "convert/budget/trades.h"

#include "convert/stages.h"

/* An RMS colour error of this share of full scale, which is 26 dB, is one unit of harm. */
#define UNIT_COLOR_ERROR 0.05
/* Mipmaps calm a distant model. That is worth bytes that nothing else can use, and little more. */
#define MIPMAPS_HARM_SAVED 0.01

enum {
    KIBI = 1024,
    FEWEST_TEXELS = 16 * 16,
    NEGLIGIBLE_PARTS = 32, /* smaller textures than this part of the budget would free nothing */
};

void texture_choice_apply(Arena *arena, const TextureChoice *choice, Settings *settings) {
    uint32_t texels = choice->max_texels;
    if (texels > 0) {
        settings_set(arena, settings, OPTION_MAX_TEXELS,
                     texels % KIBI ? arena_printf(arena, "%u", texels)
                                   : arena_printf(arena, "%uK", texels / KIBI));
    }
    if (choice->format) {
        settings_set(arena, settings, OPTION_TEXTURE_FORMAT, choice->format);
    }
    if (choice->adds_mipmaps) {
        settings_set(arena, settings, OPTION_MIPMAPS, "");
    }
}

/* A texture counts by its texels in the source, which stand for its share of the picture. */
static double color_harm(const Asset *asset) {
    double squared_error = 0;
    double texels = 0;
    for (const Texture *t = asset->textures; t < asset->textures + asset->texture_count; t++) {
        double weight = (double)t->image.width * t->image.height;
        squared_error += weight * pow(10, -t->stored.psnr / 10.0);
        texels += weight;
    }
    return texels > 0 ? squared_error / texels / (UNIT_COLOR_ERROR * UNIT_COLOR_ERROR) : 0;
}

static bool add_choice(Trades *trades, TextureChoice choice) {
    Job *job = trades->job;
    Settings settings = *trades->given;
    texture_choice_apply(job->arena, &choice, &settings);
    TextureOptions options = stage_texture_options(&settings);
    Asset trial = *trades->asset;
    if (!textures_encode(job, &trial, &options)) {
        return false;
    }
    choice.textures = trial.textures;
    choice.harm = color_harm(&trial) - (choice.adds_mipmaps ? MIPMAPS_HARM_SAVED : 0);
    for (uint32_t t = 0; t < trial.texture_count; t++) {
        choice.bytes += trial.textures[t].stored.bytes.size;
    }
    *ARENA_PUSH(job->arena, trades->textures, trades->texture_choice_count) = choice;
    if (choice.bytes < trades->textures[trades->smallest_textures].bytes) {
        trades->smallest_textures = trades->texture_choice_count - 1;
    }
    return true;
}

bool texture_choices_begin(Trades *trades) {
    return add_choice(trades, (TextureChoice){0});
}

static uint32_t stored_texels(const Texture *texture) {
    return texture->stored.width * texture->stored.height;
}

/* In the target's own format, going by the untouched textures. */
static double estimate_bytes(const Trades *trades, uint32_t max_texels) {
    double bytes = 0;
    for (uint32_t t = 0; t < trades->asset->texture_count; t++) {
        const Texture *texture = &trades->textures[0].textures[t];
        bytes += (double)texture->stored.bytes.size *
                 fmin(1, (double)max_texels / stored_texels(texture));
    }
    return bytes;
}

/* Only ASTC has a choice of rates. The other targets already take their smallest format. */
static bool add_rung(Trades *trades, uint32_t max_texels) {
    static const char *const formats[] = {NULL, "astc4x4", "astc8x8"};
    TextureOptions given = stage_texture_options(trades->given);
    bool varies_format = given.target == TARGET_ASTC && given.format == TEXTURE_FORMAT_AUTO;
    for (size_t i = 0; i < (varies_format ? COUNT_OF(formats) : 1); i++) {
        TextureChoice choice = {.max_texels = max_texels, .format = formats[i]};
        if ((choice.max_texels || choice.format) && !add_choice(trades, choice)) {
            return false;
        }
    }
    /* They fill the gap between one power of two and the next. */
    bool tries_mipmaps = given.target == TARGET_GLES2 && !given.mipmaps &&
                         trades->textures[trades->texture_choice_count - 1].bytes < trades->limit;
    return !tries_mipmaps ||
           add_choice(trades, (TextureChoice){.max_texels = max_texels, .adds_mipmaps = true});
}

bool texture_choices_open(Trades *trades) {
    uint32_t largest = 0;
    for (uint32_t t = 0; t < trades->asset->texture_count; t++) {
        uint32_t texels = stored_texels(&trades->textures[0].textures[t]);
        largest = texels > largest ? texels : largest;
    }
    if (largest == 0) {
        return true;
    }
    bool is_open = add_rung(trades, 0);
    if (is_given(trades->given, OPTION_MAX_TEXELS) || largest <= FEWEST_TEXELS) {
        return is_open;
    }
    bool halves = stage_texture_options(trades->given).target == TARGET_GLES2;
    double limit = (double)trades->limit;
    for (uint32_t texels = largest; is_open;) {
        texels = halves ? texels / 2 : texels / 4 * 3;
        double bytes = estimate_bytes(trades, texels);
        if (texels <= FEWEST_TEXELS || bytes < limit / NEGLIGIBLE_PARTS) {
            break;
        }
        is_open = bytes > 2 * limit || add_rung(trades, texels);
    }
    return is_open && add_rung(trades, FEWEST_TEXELS);
}
