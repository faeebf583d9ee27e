/* Materials, skins and sprites. */
#include "mbj_inspect.h"
#include "mbj_private.h"

static int texture_or_none(const mbj_file *file, const uint8_t *field) {
    return mbj_u32(field) < (uint32_t)file->texture_count ? mbj_i32(field) : MBJ_NONE;
}

mbj_result mbj_get_material(const mbj_file *file, int index, mbj_material *material) {
    const uint8_t *record = mbj_record(file, MBJ_CHUNK_MATERIALS, MBJ_MATERIAL_BYTES, index);
    if (!record) {
        return MBJ_ERROR_NOT_FOUND;
    }
    uint8_t blend = record[MBJ_MATERIAL_BLEND_AT];
    material->name = mbj_string(file, mbj_u32(record + MBJ_MATERIAL_NAME_AT));
    material->texture = texture_or_none(file, record + MBJ_MATERIAL_TEXTURE_AT);
    material->blend = blend <= MBJ_BLEND_ADDITIVE ? (mbj_blend_mode)blend : MBJ_BLEND_ALPHA;
    material->is_sphere_map = record[MBJ_MATERIAL_FLAGS_AT] & MBJ_MATERIAL_SPHERE_MAP;
    material->is_double_sided = (record[MBJ_MATERIAL_FLAGS_AT] & MBJ_MATERIAL_DOUBLE_SIDED) != 0;
    material->shininess = record[MBJ_MATERIAL_SHININESS_AT];
    material->alpha_cutoff = record[MBJ_MATERIAL_CUTOFF_AT];
    mbj_copy(material->diffuse, record + MBJ_MATERIAL_DIFFUSE_AT, sizeof material->diffuse);
    mbj_copy(material->ambient, record + MBJ_MATERIAL_AMBIENT_AT, sizeof material->ambient);
    mbj_copy(material->specular, record + MBJ_MATERIAL_SPECULAR_AT, sizeof material->specular);
    mbj_copy(material->emissive, record + MBJ_MATERIAL_EMISSIVE_AT, sizeof material->emissive);
    return MBJ_OK;
}

const char *mbj_skin_name(const mbj_model *model, int skin) {
    return mbj_is_index(skin, model->skin_count) ? mbj_inside(model)->skins[skin].name : "";
}

int mbj_find_skin(const mbj_model *model, const char *name) {
    for (int skin = 0; skin < model->skin_count; skin++) {
        if (mbj_same_text(mbj_inside(model)->skins[skin].name, name)) {
            return skin;
        }
    }
    return MBJ_NONE;
}

static const uint8_t *variant_entry(const mbj_file *file, uint32_t at) {
    return mbj_record(file, MBJ_CHUNK_VARIANTS, MBJ_VARIANT_BYTES, (int)at);
}

/* The first entry is the number of columns, and the rows follow it. */
int mbj_inspect_variant(const mbj_file *file, int material, int skin) {
    const uint8_t *columns = variant_entry(file, 0);
    if (!columns || !mbj_is_index(material, mbj_i32(columns))) {
        return MBJ_NONE;
    }
    const uint8_t *entry =
        variant_entry(file, 1 + (uint32_t)skin * mbj_u32(columns) + (uint32_t)material);
    return entry && mbj_is_index(mbj_i32(entry), file->material_count) ? mbj_i32(entry) : MBJ_NONE;
}

int mbj_part_material(const mbj_model *model, int part, int skin) {
    if (!mbj_is_index(part, model->part_count)) {
        return MBJ_NONE;
    }
    int own = model->parts[part].material;
    int variant = mbj_inspect_variant(&mbj_inside(model)->file, own, skin);
    return variant != MBJ_NONE && mbj_is_index(skin, model->skin_count) ? variant : own;
}

int mbj_part_texture(const mbj_model *model, int part, int skin) {
    const mbj_loaded *loaded = mbj_inside(model);
    mbj_material material;
    if (mbj_get_material(&loaded->file, mbj_part_material(model, part, skin), &material) !=
        MBJ_OK) {
        return MBJ_NONE;
    }
    if (mbj_is_index(skin, model->skin_count) && material.texture == loaded->skins[0].texture) {
        return loaded->skins[skin].texture;
    }
    return material.texture;
}

mbj_result mbj_get_sprite(const mbj_file *file, int index, mbj_sprite *sprite) {
    const uint8_t *record = mbj_record(file, MBJ_CHUNK_SPRITES, MBJ_SPRITE_BYTES, index);
    if (!record) {
        return MBJ_ERROR_NOT_FOUND;
    }
    sprite->texture = texture_or_none(file, record + MBJ_SPRITE_TEXTURE_AT);
    for (int side = 0; side < 4; side++) {
        sprite->uv[side] = mbj_i32(record + MBJ_SPRITE_UV_AT + 4 * side);
        sprite->edges[side] = mbj_i32(record + MBJ_SPRITE_EDGES_AT + 4 * side);
    }
    return MBJ_OK;
}
