/* A whole file back to an asset, for the exporters. */
#include "mbj_inspect.h"
#include "pack/level.h"
#include "pack/model_unpack.h"

static void unpack_color(const uint8_t *bytes, float color[3]) {
    for (int channel = 0; channel < 3; channel++) {
        color[channel] = (float)bytes[channel] / UINT8_MAX;
    }
}

static void unpack_materials(Arena *arena, const mbj_file *file, Asset *asset) {
    asset->materials = ARENA_NEW(arena, Material, (size_t)file->material_count);
    mbj_material packed;
    while (mbj_get_material(file, (int)asset->material_count, &packed) == MBJ_OK) {
        Material *material = &asset->materials[asset->material_count++];
        *material = (Material){.name = unpack_name(arena, packed.name),
                               .texture = packed.texture,
                               .blend = (BlendMode)packed.blend,
                               .is_sphere_map = packed.is_sphere_map,
                               .is_double_sided = packed.is_double_sided,
                               .opacity = (float)packed.diffuse[3] / UINT8_MAX,
                               .shininess = packed.shininess,
                               .alpha_cutoff = (float)packed.alpha_cutoff / UINT8_MAX};
        unpack_color(packed.ambient, material->ambient);
        unpack_color(packed.diffuse, material->diffuse);
        unpack_color(packed.specular, material->specular);
        unpack_color(packed.emissive, material->emissive);
    }
}

static void unpack_variants(Arena *arena, const mbj_file *file, Asset *asset) {
    for (uint32_t m = 0; m < asset->material_count; m++) {
        Material *material = &asset->materials[m];
        for (int variant; (variant = mbj_inspect_variant(
                               file, (int)m, (int)material->variant_count)) != MBJ_NONE;) {
            *ARENA_PUSH(arena, material->variants, material->variant_count) = variant;
        }
    }
}

static bool unpack_textures(Job *job, const mbj_file *file, Asset *asset) {
    asset->texture_count = (uint32_t)file->texture_count;
    asset->textures = ARENA_NEW(job->arena, Texture, asset->texture_count);
    for (int t = 0; t < file->texture_count; t++) {
        mbj_texture first;
        mbj_result result = mbj_get_texture(file, t, 0, &first);
        if (result != MBJ_OK) {
            return job_fail(job, asset->source, "texture %d: %s", t, mbj_result_text(result));
        }
        const uint8_t *start = first.palette ? first.palette : first.data;
        Bytes bytes = {start, (size_t)(first.data + first.chain_size - start)};
        asset->textures[t] =
            (Texture){.name = unpack_name(job->arena, first.name),
                      .is_sheet = !first.repeats,
                      .stored = {(PixelFormat)first.format, (uint32_t)first.width,
                                 (uint32_t)first.height, (uint32_t)first.level_count, bytes, 0}};
    }
    return true;
}

static void unpack_sprites(Arena *arena, const mbj_file *file, Asset *asset) {
    asset->sprites = ARENA_NEW(arena, Sprite, (size_t)file->sprite_count);
    mbj_sprite packed;
    while (mbj_get_sprite(file, (int)asset->sprite_count, &packed) == MBJ_OK) {
        asset->sprites[asset->sprite_count++] =
            (Sprite){packed.texture,
                     {(float)packed.uv[0] / MBJ_ONE, (float)packed.uv[1] / MBJ_ONE},
                     {(float)packed.uv[2] / MBJ_ONE, (float)packed.uv[3] / MBJ_ONE},
                     (float)packed.edges[0],
                     (float)packed.edges[1],
                     (float)packed.edges[2],
                     (float)packed.edges[3]};
    }
}

bool unpack_asset(Job *job, const char *path, const mbj_file *file, Asset *asset) {
    *asset = (Asset){.source = path, .model_count = (uint32_t)file->model_count};
    asset->models = ARENA_NEW(job->arena, Model, asset->model_count);
    unpack_materials(job->arena, file, asset);
    unpack_variants(job->arena, file, asset);
    unpack_sprites(job->arena, file, asset);
    bool succeeded = unpack_textures(job, file, asset);
    UnpackTotals totals = {0};
    for (int m = 0; m < file->model_count && succeeded; m++) {
        ArenaMark mark = arena_mark(job->scratch);
        LoadedModel loaded;
        succeeded = unpack_load_model(job, job->scratch, path, file, m, &loaded) &&
                    unpack_model(job, asset, &loaded, &totals, &asset->models[m]);
        arena_rewind(job->scratch, mark);
    }
    return succeeded && unpack_level(job, path, file, asset) && asset_check(job, asset);
}
