/* What a model's parts look like from a distance: unlit, with each texture as the source has it. */
#ifndef LOD_UNLIT_H
#define LOD_UNLIT_H

#include "lod/source.h"
#include "model/asset.h"

enum { MOST_MIP_BITS = 9, MOST_DRAWN_SKINS = 4 };

typedef struct {
    uint8_t rgba[4];
} Color;

static inline Color color_tinted(Color color, Vec3 tint) {
    bool is_white = tint.x == 1 && tint.y == 1 && tint.z == 1;
    for (int channel = 0; channel < 3 && !is_white; channel++) {
        float value = (float)color.rgba[channel] * vec3_axis(tint, channel);
        color.rgba[channel] = (uint8_t)clamp_float(value, 0, UINT8_MAX);
    }
    return color;
}

static inline float triangle_uv_area(const Triangle *triangle) {
    Uv a = triangle->corners[0].uv;
    Uv b = triangle->corners[1].uv;
    Uv c = triangle->corners[2].uv;
    return fabsf((b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u)) / 2;
}

/* Square copies of an image. Number i has 2^i texels a side. */
typedef struct {
    Color *mips[MOST_MIP_BITS + 1];
    uint32_t most_bits;
} MipChain;

typedef struct {
    const MipChain *chain;
    float uv_density; /* area in UV per area on the surface */
    Vec3 tint;
    int cutoff; /* texels with no more alpha are not drawn; -1 for an opaque material */
    bool repeats;
    bool is_double_sided;
    bool may_fit_uvs; /* it has an image, and that is no sheet of tiles */
} UnlitMaterial;

typedef struct {
    UnlitMaterial *skins[MOST_DRAWN_SKINS]; /* for each part */
    uint32_t skin_count;
} UnlitSkins;

/* `areas` has each triangle's. A part with no image gets a faint pattern, as a game
 * may yet give it one. */
UnlitSkins unlit_skins_create(Arena *arena, const Asset *asset, const Model *model,
                              const float *areas);

/* Which copy has texels nearest to this size on the surface. */
uint32_t unlit_mip_bits(const UnlitMaterial *unlit, float texel_size);

#endif
