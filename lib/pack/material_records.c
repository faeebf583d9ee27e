/* Writes materials, textures, sprites and UV cycles. */
#include "pack/records.h"

#include "base/integer.h"
#include "mbj.h"

enum { MOST_SHININESS = 128, PIXEL_ALIGNMENT = 4 };

static uint8_t to_byte(float share) {
    return (uint8_t)lroundf(clamp_unit(share) * UINT8_MAX);
}

static uint32_t to_fixed(float value, int fraction_bits) {
    return (uint32_t)(int32_t)fmin(fmax(round(ldexp(value, fraction_bits)), INT32_MIN), INT32_MAX);
}

static void field_color(uint8_t *field, const float rgb[3], float alpha) {
    for (int channel = 0; channel < 3; channel++) {
        field[channel] = to_byte(rgb[channel]);
    }
    field[3] = to_byte(alpha);
}

static void write_material(Writer *writer, const Material *material) {
    uint8_t *record = writer_record(writer, MBJ_CHUNK_MATERIALS, MBJ_MATERIAL_BYTES);
    field_u32(record + MBJ_MATERIAL_NAME_AT, writer_string(writer, material->name));
    field_u32(record + MBJ_MATERIAL_TEXTURE_AT, (uint32_t)material->texture);
    record[MBJ_MATERIAL_BLEND_AT] = (uint8_t)material->blend;
    record[MBJ_MATERIAL_FLAGS_AT] =
        (uint8_t)((material->is_sphere_map ? MBJ_MATERIAL_SPHERE_MAP : 0) |
                  (material->is_double_sided ? MBJ_MATERIAL_DOUBLE_SIDED : 0));
    record[MBJ_MATERIAL_SHININESS_AT] =
        (uint8_t)lroundf(clamp_float(material->shininess, 0, MOST_SHININESS));
    record[MBJ_MATERIAL_CUTOFF_AT] = material_cutoff(material);
    field_color(record + MBJ_MATERIAL_DIFFUSE_AT, material->diffuse, material->opacity);
    field_color(record + MBJ_MATERIAL_AMBIENT_AT, material->ambient, 0);
    field_color(record + MBJ_MATERIAL_SPECULAR_AT, material->specular, 0);
    field_color(record + MBJ_MATERIAL_EMISSIVE_AT, material->emissive, 0);
}

static void write_texture(Writer *writer, const Texture *texture) {
    const StoredImage *stored = &texture->stored;
    uint8_t *record = writer_record(writer, MBJ_CHUNK_TEXTURES, MBJ_TEXTURE_BYTES);
    buffer_align(writer_chunk(writer, MBJ_CHUNK_PIXELS), PIXEL_ALIGNMENT);
    field_u32(record + MBJ_TEXTURE_NAME_AT, writer_string(writer, texture->name));
    field_u32(record + MBJ_TEXTURE_OFFSET_AT,
              writer_share(writer, MBJ_CHUNK_PIXELS, stored->bytes));
    field_u32(record + MBJ_TEXTURE_SIZE_AT, (uint32_t)stored->bytes.size);
    field_u16(record + MBJ_TEXTURE_WIDTH_AT, stored->width);
    field_u16(record + MBJ_TEXTURE_HEIGHT_AT, stored->height);
    writer_require(writer, stored->format == PIXELS_COMPACT ? MBJ_FORMAT_SECOND : MBJ_FORMAT_FIRST);
    record[MBJ_TEXTURE_FORMAT_AT] = (uint8_t)stored->format;
    record[MBJ_TEXTURE_MIP_COUNT_AT] = (uint8_t)stored->mip_count;
    field_u16(record + MBJ_TEXTURE_FLAGS_AT, texture_repeats(texture) ? MBJ_TEXTURE_REPEATS : 0);
}

static void write_sprite(Writer *writer, const Sprite *sprite) {
    const float uvs[] = {sprite->top_left.u, sprite->top_left.v, sprite->bottom_right.u,
                         sprite->bottom_right.v};
    const float edges[] = {sprite->left, sprite->top, sprite->right, sprite->bottom};
    uint8_t *record = writer_record(writer, MBJ_CHUNK_SPRITES, MBJ_SPRITE_BYTES);
    field_u32(record + MBJ_SPRITE_TEXTURE_AT, (uint32_t)sprite->texture);
    for (size_t side = 0; side < 4; side++) {
        field_u32(record + MBJ_SPRITE_UV_AT + 4 * side, to_fixed(uvs[side], 16));
        field_u32(record + MBJ_SPRITE_EDGES_AT + 4 * side, to_fixed(edges[side], 0));
    }
}

static void write_uv_cycles(Writer *writer, const Asset *asset) {
    Buffer *pairs = writer_chunk(writer, MBJ_CHUNK_UV_CYCLES);
    uint32_t first = asset->uv_cycle_count;
    for (uint32_t c = 0; c < asset->uv_cycle_count; c++) {
        buffer_u32(pairs, first);
        buffer_u32(pairs, asset->uv_cycles[c].step_count);
        first += asset->uv_cycles[c].step_count;
    }
    for (uint32_t c = 0; c < asset->uv_cycle_count; c++) {
        for (uint32_t step = 0; step < asset->uv_cycles[c].step_count; step++) {
            buffer_u32(pairs, to_fixed(asset->uv_cycles[c].uvs[step].u, MBJ_CYCLE_UV_SHIFT));
            buffer_u32(pairs, to_fixed(asset->uv_cycles[c].uvs[step].v, MBJ_CYCLE_UV_SHIFT));
        }
    }
}

/* A row for each skin, with a column for each material up to the last that varies. */
static void write_variants(Writer *writer, const Asset *asset) {
    uint32_t skin_count = 0;
    uint32_t columns = 0;
    for (uint32_t m = 0; m < asset->material_count; m++) {
        skin_count = max_u32(skin_count, asset->materials[m].variant_count);
        columns = asset->materials[m].variant_count > 0 ? m + 1 : columns;
    }
    if (columns > 0) {
        field_u32(writer_record(writer, MBJ_CHUNK_VARIANTS, MBJ_VARIANT_BYTES), columns);
    }
    for (uint32_t s = 0; s < skin_count; s++) {
        for (uint32_t m = 0; m < columns; m++) {
            uint32_t worn = (uint32_t)part_material(asset, &(Part){.material = (int32_t)m}, s);
            field_u32(writer_record(writer, MBJ_CHUNK_VARIANTS, MBJ_VARIANT_BYTES), worn);
        }
    }
}

void write_materials(Writer *writer, const Asset *asset) {
    for (uint32_t m = 0; m < asset->material_count; m++) {
        write_material(writer, &asset->materials[m]);
    }
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        write_texture(writer, &asset->textures[t]);
    }
    for (uint32_t s = 0; s < asset->sprite_count; s++) {
        write_sprite(writer, &asset->sprites[s]);
    }
    write_uv_cycles(writer, asset);
    write_variants(writer, asset);
}
