/* KHR_materials_variants as skins. Where the variants only exchange one texture, they become skins
 * of the plain sort, which every runtime and export can show. */
#include "base/names.h"
#include "formats/gltf/read/materials.h"
#include "model/edit.h"

static bool have_same_colors(const Material *a, const Material *b) {
    bool are_same = a->opacity == b->opacity && a->alpha_cutoff == b->alpha_cutoff &&
                    a->blend == b->blend && a->is_double_sided == b->is_double_sided;
    for (int c = 0; c < 3; c++) {
        are_same &= a->diffuse[c] == b->diffuse[c] && a->emissive[c] == b->emissive[c];
    }
    return are_same;
}

/* A file's first variant is often the same as its default. Otherwise that is a skin of its own. */
static bool drop_repeated_default(Asset *asset) {
    for (uint32_t m = 0; m < asset->material_count; m++) {
        if (asset->materials[m].variant_count > 0 &&
            asset->materials[m].variants[1] != (int32_t)m) {
            return false;
        }
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        if (asset->materials[m].variant_count > 0) {
            asset->materials[m].variants++;
            asset->materials[m].variant_count--;
        }
    }
    return true;
}

/* Gives the skins the textures of one part. Returns whether those alone dress every part. */
static bool try_textures_of(const Asset *asset, Model *model, const Part *varied) {
    for (uint32_t s = 0; s < model->skin_count; s++) {
        model->skins[s].texture = asset->materials[part_material(asset, varied, s)].texture;
        for (const Part *part = model->parts; part < model->parts + model->part_count; part++) {
            const Material *own = &asset->materials[part->material];
            const Material *worn = &asset->materials[part_material(asset, part, s)];
            int32_t texture =
                own->texture == model->skins[0].texture ? model->skins[s].texture : own->texture;
            if (model->skins[s].texture == NONE || worn->texture != texture ||
                !have_same_colors(own, worn)) {
                return false;
            }
        }
    }
    return true;
}

/* Every skin must name a texture. If all name the same one, they exchange none. */
static void give_idle_textures(Arena *arena, Asset *asset, Model *model) {
    static const uint8_t white[] = {UINT8_MAX, UINT8_MAX, UINT8_MAX, UINT8_MAX};
    if (asset->texture_count == 0) {
        *ARENA_PUSH(arena, asset->textures, asset->texture_count) = (Texture){
            .name = "white", .image = {1, 1, ARENA_COPY(arena, uint8_t, white, sizeof white)}};
    }
    for (uint32_t s = 0; s < model->skin_count; s++) {
        model->skins[s].texture = 0;
    }
}

static const Part *first_varied_part(const Asset *asset, const Model *model) {
    for (uint32_t p = 0; p < model->part_count; p++) {
        if (asset->materials[model->parts[p].material].variant_count > 0) {
            return &model->parts[p];
        }
    }
    return NULL;
}

void materials_make_skins(Materials *materials) {
    Job *job = materials->file->job;
    Asset *asset = materials->asset;
    Model *model = &asset->models[0];
    const Part *varied = first_varied_part(asset, model);
    if (!varied) {
        return;
    }
    Interner names = {.arena = job->scratch};
    for (int64_t v = drop_repeated_default(asset) ? 0 : NONE; v < materials->variants.count; v++) {
        const char *name =
            v == NONE ? "default" : element_name(materials->variants.items[v], "variant");
        ARENA_PUSH(job->arena, model->skins, model->skin_count)->name =
            name_make_unique(job->arena, &names, name);
    }
    if (!try_textures_of(asset, model, varied)) {
        give_idle_textures(job->arena, asset, model);
        return;
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        asset->materials[m].variant_count = 0;
    }
    asset_drop_unused(job, asset);
}
