/* Physically based materials as fixed-function ones: colour, emission, alpha and sidedness. */
#include "formats/gltf/read/materials.h"

/* UVs may stray this far past an image's edge before its wrapping shows. */
#define STRAY_UV (1.0F / 1024)

static const char VARIANTS[] = "KHR_materials_variants";

float linear_to_srgb(float value) {
    double x = clamp_unit(value);
    return clamp_unit((float)(x <= 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055));
}

static void read_uv_transform(Element reference, Texturing *texturing) {
    Element transform = element_extension(reference, "KHR_texture_transform");
    float offset[2] = {0, 0};
    float scale[2] = {1, 1};
    element_numbers(transform, "offset", offset, 2);
    element_numbers(transform, "scale", scale, 2);
    double angle = element_number(transform, "rotation", 0);
    float cosine = (float)cos(angle);
    float sine = (float)sin(angle);
    const float matrix[2][3] = {{cosine * scale[0], sine * scale[1], offset[0]},
                                {-sine * scale[0], cosine * scale[1], offset[1]}};
    memcpy(texturing->uv_matrix, matrix, sizeof matrix);
    texturing->uv_set =
        element_whole(transform, "texCoord", element_whole(reference, "texCoord", 0));
}

Uv texturing_place_uv(Texturing *texturing, Uv uv) {
    float placed[2];
    for (int axis = 0; axis < 2; axis++) {
        const float *row = texturing->uv_matrix[axis];
        placed[axis] = row[0] * uv.u + row[1] * uv.v + row[2];
        texturing->uvs_leave[axis] |= placed[axis] < -STRAY_UV || placed[axis] > 1 + STRAY_UV;
    }
    return (Uv){placed[0], placed[1]};
}

/* The extras are those of our own exports. Other tools may put any value there. */
static bool has_extra(Element record, const char *key) {
    return cJSON_IsTrue(json_member(json_member(record.json, "extras"), key));
}

/* glTF tests the texel's alpha times the material's, and keeps a texel that is at the cutoff. MBJ
 * tests the texel's alone, and discards that one. */
static void set_mask(float cutoff, float opacity, Material *material) {
    if (cutoff > opacity) { /* no texel reaches it, which a cut-out cannot say */
        material->blend = BLEND_ALPHA;
        material->opacity = 0;
    } else if (cutoff > 0) {
        material->blend = BLEND_CUTOUT;
        material->alpha_cutoff = (ceilf(cutoff / opacity * UINT8_MAX) - 1) / UINT8_MAX;
    }
}

static void read_blending(Element record, float alpha, Material *material) {
    const char *mode = element_text(record, "alphaMode", "OPAQUE");
    float cutoff = element_number(record, "alphaCutoff", 0.5F);
    if (strcmp(mode, "BLEND") == 0) {
        material->blend = has_extra(record, "additive") ? BLEND_ADDITIVE : BLEND_ALPHA;
        material->opacity = clamp_unit(alpha);
    } else if (strcmp(mode, "MASK") == 0) {
        set_mask(cutoff, clamp_unit(alpha), material);
    }
}

/* Emission that another image masks would, without that image, cover the whole surface. */
static void read_emission(Element record, const Texturing *texturing, Material *material) {
    Element texture =
        element_follow(element_member(record, "emissiveTexture"), "index", GLTF_TEXTURES);
    if (texture.json && (!texturing->texture.json ||
                         texture_image(texture).json != texture_image(texturing->texture).json)) {
        gltf_leave_out(record.file, "emissive maps");
        return;
    }
    element_numbers(record, "emissiveFactor", material->emissive, 3);
    for (int c = 0; c < 3; c++) {
        material->emissive[c] = linear_to_srgb(material->emissive[c]);
    }
}

static void note_maps(Element record, Element pbr) {
    if (element_member(record, "normalTexture").json) {
        gltf_leave_out(record.file, "normal maps");
    }
    if (element_member(record, "occlusionTexture").json) {
        gltf_leave_out(record.file, "occlusion maps");
    }
    if (element_member(pbr, "metallicRoughnessTexture").json) {
        gltf_leave_out(record.file, "metallic-roughness maps");
    }
}

/* An absent record gives glTF's default, which is white. */
static Material read_material(Element record, Texturing *texturing) {
    Element pbr = element_member(record, "pbrMetallicRoughness");
    Element reference = element_member(pbr, "baseColorTexture");
    texturing->texture = element_follow(reference, "index", GLTF_TEXTURES);
    texturing->is_unlit = element_extension(record, "KHR_materials_unlit").json != NULL;
    read_uv_transform(reference, texturing);

    Material material =
        material_default(record.json ? element_name(record, "material") : "default");
    float base[4] = {1, 1, 1, 1};
    element_numbers(pbr, "baseColorFactor", base, 4);
    for (int c = 0; c < 3; c++) {
        material.ambient[c] = material.diffuse[c] = linear_to_srgb(base[c]);
    }
    material.is_double_sided = element_flag(record, "doubleSided");
    material.is_sphere_map = has_extra(record, "sphere_map");
    read_blending(record, base[3], &material);
    if (!texturing->is_unlit) {
        read_emission(record, texturing, &material);
        note_maps(record, pbr);
    }
    return material;
}

Materials materials_begin(GltfFile *file, const ReadOptions *options, Asset *asset) {
    Materials materials = {file, asset, .numbers.arena = file->job->scratch};
    Elements variants =
        element_items(element_member(element_extension(file->root, VARIANTS), "variants"));
    if (variants.count > 0 && options->skin_count > 0) {
        gltf_leave_out(file, "its own variants, as --skin is given");
    } else if (!options->no_textures &&
               element_check_limit(file->root, variants.count, LIMIT_GLTF_VARIANTS, "variants")) {
        materials.variants = variants;
        for (uint32_t v = 0; v < variants.count; v++) {
            variants.items[v] = (Element){file, variants.items[v].json, "variants", v};
        }
    }
    return materials;
}

/* `records` start with the material's own, or NONE. The rest only tell it from others. */
static uint32_t add_material(Materials *materials, const int32_t *records, uint32_t count) {
    GltfFile *file = materials->file;
    Asset *asset = materials->asset;
    bool is_new;
    uint32_t number = intern(&materials->numbers, records, count * sizeof *records, &is_new);
    if (is_new) {
        Element record = records[0] == NONE ? (Element){.file = file}
                                            : file->lists[GLTF_MATERIALS].items[records[0]];
        uint32_t texturing_count = number;
        Material material = read_material(
            record, ARENA_PUSH(file->job->scratch, materials->texturings, texturing_count));
        *ARENA_PUSH(file->job->arena, asset->materials, asset->material_count) = material;
        element_check_limit(file->root, asset->material_count, LIMIT_GLTF_NODES, "materials");
    }
    return number;
}

static int32_t material_record(Element holder) {
    return element_as_index(element_member(holder, "material"),
                            holder.file->lists[GLTF_MATERIALS].count);
}

/* Sets the record that each variant gives the primitive. Returns whether any is not its own. */
static bool map_variants(Element primitive, int32_t own, int32_t *records, uint32_t count) {
    for (uint32_t v = 0; v < count; v++) {
        records[v] = own;
    }
    bool varies = false;
    Elements mappings =
        element_items(element_member(element_extension(primitive, VARIANTS), "mappings"));
    for (uint32_t m = 0; m < mappings.count && count > 0; m++) {
        Elements variants = element_items(element_member(mappings.items[m], "variants"));
        for (uint32_t i = 0; i < variants.count; i++) {
            int32_t variant = element_as_index(variants.items[i], count);
            if (variant != NONE) {
                records[variant] = material_record(mappings.items[m]);
                varies |= records[variant] != own;
            }
        }
    }
    return varies;
}

static bool have_same_uvs(const Texturing *a, const Texturing *b) {
    bool are_same = a->uv_set == b->uv_set;
    for (int i = 0; i < 6; i++) {
        are_same &= a->uv_matrix[i / 3][i % 3] == b->uv_matrix[i / 3][i % 3];
    }
    return are_same;
}

uint32_t materials_add(Materials *materials, Element primitive) {
    int32_t records[1 + LIMIT_GLTF_VARIANTS] = {material_record(primitive)};
    uint32_t count = 1 + materials->variants.count;
    count = map_variants(primitive, records[0], records + 1, count - 1) ? count : 1;
    return add_material(materials, records, count);
}

static void note_lost_differences(GltfFile *file, const Texturing *own, const Texturing *variant) {
    if (variant->texture.json && !have_same_uvs(own, variant)) {
        gltf_leave_out(file, "the UVs of variants that have their own");
    }
    if (variant->is_unlit != own->is_unlit) {
        gltf_leave_out(file, "changes of a variant between lit and unlit");
    }
}

static void add_variants_of(Materials *materials, uint32_t number) {
    Bytes key = materials->numbers.entries[number].key;
    const int32_t *records = (const void *)key.data;
    uint32_t count = (uint32_t)(key.size / sizeof *records);
    if (count == 1) {
        return;
    }
    int32_t *variants = ARENA_NEW(materials->file->job->arena, int32_t, count);
    for (uint32_t v = 0; v < count; v++) {
        uint32_t worn = records[v] == records[0] ? number : add_material(materials, records + v, 1);
        note_lost_differences(materials->file, &materials->texturings[number],
                              &materials->texturings[worn]);
        variants[v] = (int32_t)worn;
    }
    materials->asset->materials[number].variants = variants;
    materials->asset->materials[number].variant_count = count;
}

bool materials_add_variants(Materials *materials) {
    for (uint32_t m = 0; m < materials->asset->material_count && !materials->file->has_failed;
         m++) {
        add_variants_of(materials, m);
    }
    return !materials->file->has_failed;
}
