/* Fixed-function materials as dielectrics, or as unlit where lighting is baked into the model. */
#include "formats/gltf/gltf.h"
#include "formats/image.h"

#include <string.h>

enum { WRAP_CLAMP = 33071, WRAP_REPEAT = 10497, FILTER_LINEAR = 9729, FILTER_TRILINEAR = 9987 };

static const char UNLIT[] = "KHR_materials_unlit";
static const char VARIANTS[] = "KHR_materials_variants";

float srgb_to_linear(float value) {
    double x = clamp_unit(value);
    return clamp_unit((float)(x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4)));
}

/* Mip levels would mix a sheet's tiles. */
static uint32_t add_sampler(Gltf *gltf, bool is_sheet) {
    bool is_new;
    uint32_t number = intern(&gltf->samplers, &is_sheet, sizeof is_sheet, &is_new);
    if (is_new) {
        Document *document = gltf->document;
        cJSON *sampler = document_add(document, LIST_SAMPLERS, NULL).json;
        json_number(document, sampler, "magFilter", FILTER_LINEAR);
        json_number(document, sampler, "minFilter", is_sheet ? FILTER_LINEAR : FILTER_TRILINEAR);
        json_number(document, sampler, "wrapS", is_sheet ? WRAP_CLAMP : WRAP_REPEAT);
        json_number(document, sampler, "wrapT", is_sheet ? WRAP_CLAMP : WRAP_REPEAT);
    }
    return number;
}

static void set_texture(Gltf *gltf, cJSON *parent, const char *key, int32_t index) {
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
        json_string(document, image.json, "mimeType", "image/png");
        json_number(document, image.json, "bufferView",
                    document_add_view(document, png, VIEW_OTHER));
        cJSON *json = document_add(document, LIST_TEXTURES, NULL).json;
        json_number(document, json, "source", image.index);
        json_number(document, json, "sampler", add_sampler(gltf, texture->is_sheet));
    }
    json_number(document, json_object(document, parent, key), "index", number);
}

static void set_blending(Document *document, cJSON *json, const Material *material) {
    if (material->blend == BLEND_CUTOUT) {
        json_string(document, json, "alphaMode", "MASK");
        /* glTF keeps a texel that is at the cutoff, so go halfway to the next. */
        double step = floor((double)clamp_unit(material->alpha_cutoff) * UINT8_MAX);
        json_number(document, json, "alphaCutoff", (step + 0.5) / UINT8_MAX);
    } else if (material->blend != BLEND_OPAQUE) {
        json_string(document, json, "alphaMode", "BLEND");
    }
    if (material->blend == BLEND_ADDITIVE) {
        json_bool(document, json_object(document, json, "extras"), "additive", true);
    }
    if (material->is_sphere_map) {
        json_bool(document, json_object(document, json, "extras"), "sphere_map", true);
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

static uint32_t add_material(Gltf *gltf, int32_t index, int32_t texture, bool is_lit) {
    const int32_t key[] = {index, texture, is_lit};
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
    cJSON *json = document_add(document, LIST_MATERIALS, material->name).json;
    cJSON *pbr = json_object(document, json, "pbrMetallicRoughness");
    json_floats(document, pbr, "baseColorFactor", base, 4);
    set_texture(gltf, pbr, "baseColorTexture", texture);
    json_number(document, pbr, "metallicFactor", 0);
    json_number(document, pbr, "roughnessFactor", roughness(material));
    set_blending(document, json, material);
    if (!is_lit) {
        document_use_extension(document, UNLIT);
        json_object(document, json_object(document, json, "extensions"), UNLIT);
    } else if (!is_black(emissive)) {
        json_floats(document, json, "emissiveFactor", emissive, 3);
        set_texture(gltf, json, "emissiveTexture", texture);
    }
    return number;
}

static cJSON *variants_member(Document *document, cJSON *owner, const char *key) {
    cJSON *extensions = json_object(document, owner, "extensions");
    return json_array(document, json_object(document, extensions, VARIANTS), key);
}

/* Skins of different models are one variant if they agree in number and name. */
static uint32_t add_variant(Gltf *gltf, const Model *model, uint32_t skin) {
    const char *key = arena_printf(gltf->arena, "%u %s", skin, model->skins[skin].name);
    bool is_new;
    uint32_t number = intern(&gltf->variants, key, strlen(key), &is_new);
    if (is_new) {
        Document *document = gltf->document;
        document_use_extension(document, VARIANTS);
        cJSON *variants = variants_member(document, document->root, "variants");
        json_string(document, json_object(document, variants, NULL), "name",
                    model->skins[skin].name);
    }
    return number;
}

void gltf_set_material(Gltf *gltf, cJSON *primitive, const Model *model, const Part *part) {
    Document *document = gltf->document;
    int32_t texture = gltf->scene->asset->materials[part->material].texture;
    json_number(document, primitive, "material",
                add_material(gltf, part->material, texture, model->has_normals));
    if (model->skin_count < 2 || model->skins[0].texture != texture) {
        return;
    }
    for (uint32_t s = 0; s < model->skin_count; s++) {
        cJSON *mapping =
            json_object(document, variants_member(document, primitive, "mappings"), NULL);
        json_number(
            document, mapping, "material",
            add_material(gltf, part->material, model->skins[s].texture, model->has_normals));
        json_number(document, json_array(document, mapping, "variants"), NULL,
                    add_variant(gltf, model, s));
    }
}
