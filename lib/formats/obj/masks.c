/* A texture's alpha counts only where "map_d" says so, as it often holds gloss or nothing at all.
 */
#include "formats/obj/file.h"

#include "base/names.h"
#include "formats/textures.h"
#include "image/pixels.h"
#include "image/resize.h"
#include "model/edit.h"

#include <string.h>

enum {
    NOISE = 32,      /* of 255: alpha this near to clear or solid counts as that, as in a JPEG */
    SOFT_EDGES = 25, /* the percentage of texels in between that a cut-out may have */
};

typedef struct {
    Job *job;
    Asset *asset;
    FileSearch *search;
    Interner masked; /* by texture and mask; each value is the texture made of the two */
} Masker;

/* An image that is clear all over has no alpha: its writer left the channel empty. */
static bool has_alpha(const Image *image) {
    bool has_clear = false, has_visible = false;
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint8_t alpha = image->rgba[i * TEXEL_BYTES + ALPHA];
        has_clear |= alpha < SOLID - NOISE;
        has_visible |= alpha > 0;
    }
    return has_clear && has_visible;
}

static bool is_cut_out(const Image *image) {
    size_t soft = 0;
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint8_t alpha = image->rgba[i * TEXEL_BYTES + ALPHA];
        soft += alpha > NOISE && alpha < SOLID - NOISE;
    }
    return 100 * soft <= SOFT_EDGES * image_texel_count(image);
}

static bool are_same(const Image *a, const Image *b) {
    return a->width == b->width && a->height == b->height &&
           memcmp(a->rgba, b->rgba, image_texel_count(a) * TEXEL_BYTES) == 0;
}

/* White, with the mask's own alpha if it has any, and else with its brightness as alpha. */
static Image as_alpha(Arena *arena, const Image *mask) {
    bool keeps_alpha = has_alpha(mask);
    Image image = image_copy(arena, mask);
    for (size_t i = 0; i < image_texel_count(mask); i++) {
        uint8_t *texel = image.rgba + i * TEXEL_BYTES;
        texel[ALPHA] = keeps_alpha ? texel[ALPHA] : (uint8_t)((texel[0] + texel[1] + texel[2]) / 3);
        memset(texel, SOLID, ALPHA);
    }
    return image;
}

/* At the size of the larger. */
static Image combine(Job *job, const Image *colors, const Image *mask) {
    const Image *larger = image_texel_count(mask) > image_texel_count(colors) ? mask : colors;
    Filter filter = {.wraps_u = true, .wraps_v = true, .kernel = KERNEL_SMOOTH};
    Image image = image_blank(job->arena, larger->width, larger->height);
    ArenaMark mark = arena_mark(job->scratch);
    Image alpha = as_alpha(job->scratch, mask);
    alpha = image_resize(job->scratch, &alpha, image.width, image.height, filter);
    Image sized = image_resize(job->scratch, colors, image.width, image.height, filter);
    for (size_t i = 0; i < image_texel_count(&image) * TEXEL_BYTES; i++) {
        image.rgba[i] = i % TEXEL_BYTES == ALPHA ? alpha.rgba[i] : sized.rgba[i];
    }
    arena_rewind(job->scratch, mark);
    return image;
}

static int32_t add_masked_texture(const Masker *masker, int32_t plain, const FoundImage *mask) {
    Job *job = masker->job;
    Asset *asset = masker->asset;
    Texture texture = {0};
    if (plain == NONE) {
        texture.name = name_from_path(job->arena, mask->path);
        texture.image = as_alpha(job->arena, &mask->image);
    } else {
        texture.name = asset->textures[plain].name;
        texture.image = combine(job, &asset->textures[plain].image, &mask->image);
    }
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) = texture;
    return (int32_t)asset->texture_count - 1;
}

static void apply_mask(Masker *masker, const char *written, Material *material) {
    const Asset *asset = masker->asset;
    FoundImages found = search_images(masker->search, &(ImageQuery){.names = {&written, 1}});
    if (found.count == 0 ||
        (material->texture != NONE &&
         are_same(&found.items->image, &asset->textures[material->texture].image))) {
        return;
    }
    const uint32_t key[2] = {(uint32_t)material->texture, found.items->number};
    bool is_new;
    uint32_t entry = intern(&masker->masked, key, sizeof key, &is_new);
    if (is_new) {
        int32_t texture = add_masked_texture(masker, material->texture, found.items);
        masker->masked.entries[entry].value = (uint32_t)texture;
    }
    material->texture = (int32_t)masker->masked.entries[entry].value;
    if (material->opacity == 1 && is_cut_out(&asset->textures[material->texture].image)) {
        material->blend = BLEND_CUTOUT;
        material->alpha_cutoff = 0.5F;
    }
}

static void warn_of_unused_alpha(Job *job, const ObjMaterial *materials, const Asset *asset) {
    bool *is_judged = ARENA_NEW(job->scratch, bool, asset->texture_count);
    for (uint32_t m = 0; m < asset->material_count; m++) {
        int32_t texture = asset->materials[m].texture;
        const char *path = materials[m].texture.path;
        if (texture == NONE || !path[0] || asset->materials[m].blend != BLEND_OPAQUE ||
            is_judged[texture]) {
            continue;
        }
        is_judged[texture] = true;
        if (has_alpha(&asset->textures[texture].image)) {
            obj_warn_of_material(job, &materials[m],
                                 arena_printf(job->scratch,
                                              "is drawn solid, though its texture has alpha; "
                                              "\"map_d %s\" would use that",
                                              path));
        }
    }
}

void obj_apply_masks(Job *job, const ObjMaterial *materials, const SearchOptions *search,
                     Asset *asset) {
    const Model *model = &asset->models[0];
    Masker masker = {.job = job, .asset = asset, .masked.arena = job->scratch};
    warn_of_unused_alpha(job, materials, asset);
    for (uint32_t m = 0; m < asset->material_count; m++) {
        const char *mask = materials[m].mask_path;
        Material *material = &asset->materials[m];
        bool wears_skin = model->skin_count > 0 && material->texture == model->skins[0].texture;
        if (mask[0] && strcmp(mask, materials[m].texture.path) != 0 && !wears_skin) {
            masker.search = masker.search
                                ? masker.search
                                : textures_begin(job, asset, asset->source, search).search;
            apply_mask(&masker, mask, material);
        }
    }
    if (masker.masked.count > 0) {
        asset_drop_unused(job, asset);
    }
}
