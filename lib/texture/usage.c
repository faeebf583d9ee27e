/* Gathers blend modes from the materials and sprites, and wrapping from the UVs. */
#include "texture/usage.h"

enum { MIDDLE_CUTOFF = 127 };

/* A skin's UVs may stray this far past its edge without meaning it to repeat. */
static const float STRAY_UV = 1.0F / 64;

static void note_material(TextureUsage *usage, const Material *material) {
    if (material->blend == BLEND_OPAQUE) {
        usage->is_drawn_opaque = true;
    } else if (material->blend == BLEND_CUTOUT) {
        uint8_t cutoff = material_cutoff(material);
        usage->is_blended |= usage->is_cut_out && usage->cutoff != cutoff;
        usage->is_cut_out = true;
        usage->cutoff = cutoff;
    } else {
        usage->is_blended = true;
    }
}

static bool is_outside(float coordinate) {
    return coordinate < -STRAY_UV || coordinate > 1 + STRAY_UV;
}

static void note_wrapping(TextureUsage *usages, const Asset *asset, const Model *model) {
    const Lod *lod = &model->lods[0];
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        const Triangle *triangle = &lod->triangles[t];
        int32_t texture = asset->materials[model->parts[triangle->part].material].texture;
        for (int c = 0; c < 3 && texture != NONE && texture_repeats(&asset->textures[texture]);
             c++) {
            usages[texture].wraps_u |= is_outside(triangle->corners[c].uv.u);
            usages[texture].wraps_v |= is_outside(triangle->corners[c].uv.v);
        }
    }
}

/* A skin is drawn in every way that the model's first skin is. */
static void note_skin(TextureUsage *usage, TextureUsage first) {
    bool cutoffs_differ = usage->is_cut_out && first.is_cut_out && usage->cutoff != first.cutoff;
    usage->is_drawn_opaque |= first.is_drawn_opaque;
    usage->is_blended |= first.is_blended || cutoffs_differ;
    usage->is_cut_out |= first.is_cut_out;
    usage->cutoff = first.is_cut_out ? first.cutoff : usage->cutoff;
    usage->wraps_u |= first.wraps_u;
    usage->wraps_v |= first.wraps_v;
}

/* A variant has the UVs of the material that it replaces. */
static void note_variants(TextureUsage *usages, const Asset *asset, const Material *material) {
    for (uint32_t v = 0; v < material->variant_count && material->texture != NONE; v++) {
        int32_t texture = asset->materials[material->variants[v]].texture;
        if (texture != NONE && texture_repeats(&asset->textures[texture])) {
            usages[texture].wraps_u |= usages[material->texture].wraps_u;
            usages[texture].wraps_v |= usages[material->texture].wraps_v;
        }
    }
}

TextureUsage *textures_usage(Arena *arena, const Asset *asset) {
    TextureUsage *usages = ARENA_NEW(arena, TextureUsage, asset->texture_count);
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        usages[t].cutoff = MIDDLE_CUTOFF;
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        if (asset->materials[m].texture != NONE) {
            note_material(&usages[asset->materials[m].texture], &asset->materials[m]);
        }
    }
    for (uint32_t s = 0; s < asset->sprite_count; s++) {
        if ((uint32_t)asset->sprites[s].texture < asset->texture_count) {
            usages[asset->sprites[s].texture].is_blended = true;
        }
    }
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const Model *model = &asset->models[m];
        note_wrapping(usages, asset, model);
        for (uint32_t s = 1; s < model->skin_count; s++) {
            note_skin(&usages[model->skins[s].texture], usages[model->skins[0].texture]);
        }
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        note_variants(usages, asset, &asset->materials[m]);
    }
    return usages;
}
