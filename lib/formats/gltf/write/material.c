/* Fixed-function materials as dielectrics, or as unlit. */
#include "formats/gltf/write/gltf.h"
#include "image/file.h"

#include <string.h>

enum { WRAP_CLAMP = 33071, WRAP_REPEAT = 10497, FILTER_LINEAR = 9729, FILTER_TRILINEAR = 9987 };

static const char UNLIT[] = "KHR_materials_unlit";
static const char VARIANTS[] = "KHR_materials_variants";

float srgb_to_linear(float value) {
    double x = clamp_unit(value);
    return clamp_unit((float)(x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4)));
}

/* Mip levels would mix a sheet's tiles. */
static uint32_t add_sampler(Gltf *gltf, const Texture *texture) {
    const uint32_t filter = texture->is_sheet ? FILTER_LINEAR : FILTER_TRILINEAR;
    const uint32_t wrap = texture_repeats(texture) ? WRAP_REPEAT : WRAP_CLAMP;
    const uint32_t key[] = {filter, wrap};
    bool is_new;
    uint32_t number = intern(&gltf->samplers, key, sizeof key, &is_new);
    if (is_new) {
        Document *document = gltf->document;
        Json sampler = document_add(document, LIST_SAMPLERS, NULL).json;
        json_add_number(sampler, "magFilter", FILTER_LINEAR);
        json_add_number(sampler, "minFilter", filter);
        json_add_number(sampler, "wrapS", wrap);
        json_add_number(sampler, "wrapT", wrap);
    }
    return number;
}

static void set_texture(Gltf *gltf, Json parent, const char *key, int32_t index) {
    if (index == NONE) {
        return;
    }
    Document *document = gltf->document;
    bool is_new;
    uint32_t number = intern(&gltf->textures, &index, sizeof index, &is_new);
    if (is_new) {
        const Texture *texture = &gltf->scene->asset->textures[index];
        Bytes png = image_to_png(gltf->arena, &texture->image);
        Item image = document_add(document, LIST_IMAGES, texture->name);
        json_add_text(image.json, "mimeType", "image/png");
        json_add_number(image.json, "bufferView", document_add_view(document, png, VIEW_OTHER));
        Json json = document_add(document, LIST_TEXTURES, NULL).json;
        json_add_number(json, "source", image.index);
        json_add_number(json, "sampler", add_sampler(gltf, texture));
    }
    json_add_number(json_ensure_object(parent, key), "index", number);
}

static void set_blending(Json json, const Material *material) {
    if (material->blend == BLEND_CUTOUT) {
        json_add_text(json, "alphaMode", "MASK");
        /* glTF keeps a texel that is at the cutoff, so go halfway to the next. */
        json_add_number(json, "alphaCutoff", (material_cutoff(material) + 0.5) / UINT8_MAX);
    } else if (material->blend != BLEND_OPAQUE) {
        json_add_text(json, "alphaMode", "BLEND");
    }
    if (material->blend == BLEND_ADDITIVE) {
        json_add_bool(json_ensure_object(json, "extras"), "additive", true);
    }
    if (material->is_sphere_map) {
        json_add_bool(json_ensure_object(json, "extras"), "sphere_map", true);
    }
}

static bool is_black(const float *color) {
    return color[0] <= 0 && color[1] <= 0 && color[2] <= 0;
}

/* The roughness whose highlight is as wide as that of the Blinn-Phong exponent. */
static double roughness(const Material *material) {
    return is_black(material->specular) ? 1
                                        : pow(2 / (max_float(material->shininess, 0) + 2.0), 0.25);
}

static uint32_t add_material(Gltf *gltf, const Model *model, const Part *part, uint32_t skin) {
    int32_t index = part_material(gltf->scene->asset, part, skin);
    int32_t texture = part_texture(gltf->scene->asset, model, part, skin);
    const int32_t key[] = {index, texture, part->is_unlit};
    bool is_new;
    uint32_t number = intern(&gltf->materials, key, sizeof key, &is_new);
    if (!is_new) {
        return number;
    }
    Document *document = gltf->document;
    const Material *material = &gltf->scene->asset->materials[index];
    float base[4] = {0, 0, 0, clamp_unit(material->opacity)};
    float emissive[3];
    for (int c = 0; c < 3; c++) {
        base[c] = srgb_to_linear(material->diffuse[c]);
        emissive[c] = srgb_to_linear(material->emissive[c]);
    }
    Json json = document_add(document, LIST_MATERIALS, material->name).json;
    Json pbr = json_add_object(json, "pbrMetallicRoughness");
    json_add_floats(pbr, "baseColorFactor", base, 4);
    set_texture(gltf, pbr, "baseColorTexture", texture);
    json_add_number(pbr, "metallicFactor", 0);
    json_add_number(pbr, "roughnessFactor", roughness(material));
    set_blending(json, material);
    if (material->is_double_sided) {
        json_add_bool(json, "doubleSided", true);
    }
    if (part->is_unlit) {
        document_use_extension(document, UNLIT);
        json_ensure_object(json_ensure_object(json, "extensions"), UNLIT);
    } else if (!is_black(emissive)) {
        json_add_floats(json, "emissiveFactor", emissive, 3);
        set_texture(gltf, json, "emissiveTexture", texture);
    }
    return number;
}

static Json variants_member(Json owner, const char *key) {
    Json extensions = json_ensure_object(owner, "extensions");
    return json_ensure_array(json_ensure_object(extensions, VARIANTS), key);
}

/* Skins of different models are one variant if they agree in number and name. */
static uint32_t add_variant(Gltf *gltf, const Model *model, uint32_t skin) {
    const char *key = arena_printf(gltf->arena, "%u %s", skin, model->skins[skin].name);
    bool is_new;
    uint32_t number = intern(&gltf->variants, key, strlen(key), &is_new);
    if (is_new) {
        Document *document = gltf->document;
        document_use_extension(document, VARIANTS);
        Json variants = variants_member(document->root, "variants");
        json_add_text(json_add_object(variants, NULL), "name", model->skins[skin].name);
    }
    return number;
}

void gltf_set_material(Gltf *gltf, Json primitive, const Model *model, const Part *part) {
    const Material *own = &gltf->scene->asset->materials[part->material];
    json_add_number(primitive, "material", add_material(gltf, model, part, 0));
    if (model->skin_count < 2 ||
        (model->skins[0].texture != own->texture && own->variant_count == 0)) {
        return;
    }
    for (uint32_t s = 0; s < model->skin_count; s++) {
        Json mapping = json_add_object(variants_member(primitive, "mappings"), NULL);
        json_add_number(mapping, "material", add_material(gltf, model, part, s));
        json_add_number(json_ensure_array(mapping, "variants"), NULL, add_variant(gltf, model, s));
    }
}
