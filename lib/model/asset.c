#include "model/asset.h"

Material material_default(const char *name) {
    return (Material){
        .name = name, .texture = NONE, .ambient = {1, 1, 1}, .diffuse = {1, 1, 1}, .opacity = 1};
}

uint8_t material_cutoff(const Material *material) {
    float level = clamp_unit(material->alpha_cutoff) * UINT8_MAX;
    return (uint8_t)lroundf(min_float(level, UINT8_MAX - 1));
}

int32_t part_material(const Asset *asset, const Part *part, uint32_t skin) {
    const Material *own = &asset->materials[part->material];
    return skin < own->variant_count ? own->variants[skin] : part->material;
}

int32_t part_texture(const Asset *asset, const Model *model, const Part *part, uint32_t skin) {
    int32_t texture = asset->materials[part_material(asset, part, skin)].texture;
    bool is_replaced = skin < model->skin_count && texture == model->skins[0].texture;
    return is_replaced ? model->skins[skin].texture : texture;
}
