/* Writes materials, textures, sprites and UV cycles. */
#include "pack/records.h"

#include "mbj.h"

enum { MOST_SHININESS = 128, PIXEL_ALIGNMENT = 4 };

static uint32_t to_byte(float share) {
    return (uint32_t)lroundf(clamp_unit(share) * UINT8_MAX);
}

static void put_fixed(Buffer *out, float value, int fraction_bits) {
    buffer_i32(out, (int32_t)fmin(fmax(round(ldexp(value, fraction_bits)), INT32_MIN), INT32_MAX));
}

static void put_color(Buffer *out, const float rgb[3], float alpha) {
    for (int channel = 0; channel < 3; channel++) {
        buffer_u8(out, to_byte(rgb[channel]));
    }
    buffer_u8(out, to_byte(alpha));
}

static void write_material(Writer *writer, const Material *material) {
    Buffer *record = writer_chunk(writer, MBJ_CHUNK_MATERIALS);
    buffer_u32(record, writer_string(writer, material->name));
    buffer_i32(record, material->texture);
    buffer_u8(record, material->blend);
    buffer_u8(record, material->is_sphere_map ? MBJ_MATERIAL_SPHERE_MAP : 0);
    buffer_u8(record,
              (uint32_t)lroundf(min_float(max_float(material->shininess, 0), MOST_SHININESS)));
    buffer_u8(record, material_cutoff(material));
    put_color(record, material->diffuse, material->opacity);
    put_color(record, material->ambient, 0);
    put_color(record, material->specular, 0);
    put_color(record, material->emissive, 0);
}

static void write_texture(Writer *writer, const Texture *texture) {
    const StoredImage *stored = &texture->stored;
    Buffer *record = writer_chunk(writer, MBJ_CHUNK_TEXTURES);
    buffer_align(writer_chunk(writer, MBJ_CHUNK_PIXELS), PIXEL_ALIGNMENT);
    buffer_u32(record, writer_string(writer, texture->name));
    buffer_u32(record, writer_share(writer, MBJ_CHUNK_PIXELS, stored->bytes));
    buffer_u32(record, (uint32_t)stored->bytes.size);
    buffer_u16(record, stored->width);
    buffer_u16(record, stored->height);
    buffer_u8(record, stored->format);
    buffer_u8(record, stored->mip_count);
    buffer_u16(record, texture->is_sheet ? 0 : MBJ_TEXTURE_REPEATS);
}

static void write_sprite(Writer *writer, const Sprite *sprite) {
    const float uvs[] = {sprite->top_left.u, sprite->top_left.v, sprite->bottom_right.u,
                         sprite->bottom_right.v};
    const float edges[] = {sprite->left, sprite->top, sprite->right, sprite->bottom};
    Buffer *record = writer_chunk(writer, MBJ_CHUNK_SPRITES);
    buffer_i32(record, sprite->texture);
    for (int side = 0; side < 4; side++) {
        put_fixed(record, uvs[side], 16);
    }
    for (int side = 0; side < 4; side++) {
        put_fixed(record, edges[side], 0);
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
            put_fixed(pairs, asset->uv_cycles[c].uvs[step].u, MBJ_CYCLE_UV_SHIFT);
            put_fixed(pairs, asset->uv_cycles[c].uvs[step].v, MBJ_CYCLE_UV_SHIFT);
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
}
