#include "model/asset.h"

Material material_default(const char *name) {
    return (Material){
        .name = name, .texture = NONE, .ambient = {1, 1, 1}, .diffuse = {1, 1, 1}, .opacity = 1};
}

uint8_t material_cutoff(const Material *material) {
    float level = clamp_unit(material->alpha_cutoff) * UINT8_MAX;
    return (uint8_t)lroundf(min_float(level, UINT8_MAX - 1));
}
