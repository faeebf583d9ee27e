/* Images are squared off and halved by a box filter, so that a texel is found by shifts alone. */
#include "lod/unlit.h"

#include <float.h>

enum { PATTERN_BITS = 6, PATTERN_PERIOD = 8, PATTERN_STEP = 12, PATTERN_BASE = 207 };

/* The mean of the texels that fall in one cell of a square grid. */
static Color average_cell(const Image *image, uint32_t bits, uint32_t column, uint32_t row) {
    uint32_t left = column * image->width >> bits;
    uint32_t top = row * image->height >> bits;
    uint32_t width = ((column + 1) * image->width >> bits) - left;
    uint32_t height = ((row + 1) * image->height >> bits) - top;
    width += width == 0;
    height += height == 0;
    uint32_t sums[4] = {0};
    for (size_t y = top; y < top + height; y++) {
        const uint8_t *texels = image->rgba + 4 * (y * image->width + left);
        for (uint32_t i = 0; i < 4 * width; i++) {
            sums[i % 4] += texels[i];
        }
    }
    Color color;
    for (int channel = 0; channel < 4; channel++) {
        color.rgba[channel] = (uint8_t)((sums[channel] + width * height / 2) / (width * height));
    }
    return color;
}

static const MipChain *mip_chain_create(Arena *arena, Image image) {
    MipChain *chain = ARENA_NEW(arena, MipChain, 1);
    while (chain->most_bits < MOST_MIP_BITS &&
           (image.width >> chain->most_bits > 1 || image.height >> chain->most_bits > 1)) {
        chain->most_bits++;
    }
    for (uint32_t bits = chain->most_bits + 1; bits-- > 0;) {
        uint32_t side = 1U << bits;
        Color *mip = chain->mips[bits] = ARENA_NEW(arena, Color, side * side);
        for (uint32_t i = 0; i < side * side; i++) {
            mip[i] = average_cell(&image, bits, i % side, i / side);
        }
        image = (Image){side, side, (uint8_t *)mip};
    }
    return chain;
}

static uint8_t pattern_wave(uint32_t place) {
    uint32_t phase = place % PATTERN_PERIOD;
    uint32_t height = phase < PATTERN_PERIOD / 2 ? phase : PATTERN_PERIOD - phase;
    return (uint8_t)(PATTERN_BASE + PATTERN_STEP * height);
}

/* Nearly white, with waves of red along U and of green along V. */
static Image pattern_image(Arena *arena) {
    uint32_t side = 1U << PATTERN_BITS;
    Color *texels = ARENA_NEW(arena, Color, side * side);
    for (uint32_t i = 0; i < side * side; i++) {
        texels[i] = (Color){{pattern_wave(i % side), pattern_wave(i / side), UINT8_MAX, UINT8_MAX}};
    }
    return (Image){side, side, (uint8_t *)texels};
}

static float *find_uv_densities(Arena *arena, const Model *model, const float *areas) {
    float *in_uv = ARENA_NEW(arena, float, model->part_count);
    float *on_surface = ARENA_NEW(arena, float, model->part_count);
    for (uint32_t t = 0; t < model->lods[0].triangle_count; t++) {
        const Triangle *triangle = &model->lods[0].triangles[t];
        in_uv[triangle->part] += triangle_uv_area(triangle);
        on_surface[triangle->part] += areas[t];
    }
    for (uint32_t p = 0; p < model->part_count; p++) {
        in_uv[p] /= on_surface[p] + FLT_MIN;
    }
    return in_uv;
}

typedef struct {
    Arena *arena;
    const Asset *asset;
    const MipChain *pattern;
    const MipChain **chains; /* of each texture, once a part has needed it */
} MipCache;

static UnlitMaterial unlit_material_create(MipCache *cache, const Model *model, const Part *part,
                                           uint32_t skin) {
    const Asset *asset = cache->asset;
    const Material *material = &asset->materials[part_material(asset, part, skin)];
    int32_t index = part_texture(asset, model, part, skin);
    UnlitMaterial unlit = {
        .chain = cache->pattern,
        .tint = {material->diffuse[0], material->diffuse[1], material->diffuse[2]},
        .cutoff = material->blend == BLEND_OPAQUE ? -1 : material_cutoff(material),
        .repeats = true,
        .is_double_sided = material->is_double_sided};
    if (index != NONE && !material->is_sphere_map) {
        const Texture *texture = &asset->textures[index];
        if (!cache->chains[index]) {
            cache->chains[index] = mip_chain_create(cache->arena, texture->image);
        }
        unlit.chain = cache->chains[index];
        unlit.repeats = texture_repeats(texture);
        unlit.may_fit_uvs = !texture->is_sheet;
    }
    return unlit;
}

UnlitSkins unlit_skins_create(Arena *arena, const Asset *asset, const Model *model,
                              const float *areas) {
    MipCache cache = {arena, asset, mip_chain_create(arena, pattern_image(arena)),
                      ARENA_NEW(arena, const MipChain *, asset->texture_count)};
    const float *densities = find_uv_densities(arena, model, areas);
    UnlitSkins skins = {0};
    do {
        UnlitMaterial *parts = skins.skins[skins.skin_count] =
            ARENA_NEW(arena, UnlitMaterial, model->part_count);
        for (uint32_t p = 0; p < model->part_count; p++) {
            parts[p] = unlit_material_create(&cache, model, &model->parts[p], skins.skin_count);
            parts[p].uv_density = densities[p];
        }
    } while (++skins.skin_count < model->skin_count && skins.skin_count < MOST_DRAWN_SKINS);
    return skins;
}

uint32_t unlit_mip_bits(const UnlitMaterial *unlit, float texel_size) {
    float uv_area = unlit->uv_density * texel_size * texel_size;
    uint32_t bits = 0;
    while (bits < unlit->chain->most_bits && (float)(2U << 2 * bits) * uv_area < 1) {
        bits++;
    }
    return bits;
}
