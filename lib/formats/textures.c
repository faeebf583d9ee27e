#include "formats/textures.h"

#include "base/names.h"
#include "image/file.h"
#include "locate/search.h"

#include <string.h>

/* NONE after an error. */
static int32_t add_texture(Job *job, Asset *asset, const char *path) {
    ArenaMark mark = arena_mark(job->scratch);
    Bytes bytes;
    Texture texture = {.name = name_from_path(job->arena, path)};
    bool is_read = file_read(job, job->scratch, path, LIMIT_FILE_BYTES, &bytes) &&
                   image_decode(job, path, bytes, &texture.image);
    arena_rewind(job->scratch, mark);
    if (!is_read) {
        return NONE;
    }
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) = texture;
    return (int32_t)asset->texture_count - 1;
}

int32_t textures_add_found(Job *job, Asset *asset, const char *model_path, const char *image_path) {
    int32_t texture = add_texture(job, asset, image_path);
    if (texture == NONE) {
        job_warn(job, model_path, "a texture is left out: %s", job->error.text);
        job_clear_error(job);
    }
    return texture;
}

bool textures_add_skins(Job *job, Asset *asset, const ReadOptions *options, Model *model,
                        Material *material) {
    ArenaMark mark = arena_mark(job->scratch);
    Interner names = {.arena = job->scratch};
    bool are_read = true;
    for (size_t i = 0; i < options->skin_count && are_read; i++) {
        int32_t texture = add_texture(job, asset, options->skins[i]);
        are_read = texture != NONE;
        if (are_read) {
            const char *name = name_make_unique(job->arena, &names, asset->textures[texture].name);
            *ARENA_PUSH(job->arena, model->skins, model->skin_count) = (Skin){name, texture};
            material->texture = model->skins[0].texture;
        }
    }
    arena_rewind(job->scratch, mark);
    return are_read;
}

static Material *main_material(Arena *scratch, const Asset *asset) {
    const Model *model = &asset->models[0];
    uint32_t *counts = ARENA_NEW(scratch, uint32_t, asset->material_count);
    for (uint32_t t = 0; t < model->lods[0].triangle_count; t++) {
        counts[model->parts[model->lods[0].triangles[t].part].material]++;
    }
    uint32_t most = 0;
    for (uint32_t m = 1; m < asset->material_count; m++) {
        most = counts[m] > counts[most] ? m : most;
    }
    return &asset->materials[most];
}

/* `loaded` maps the files tried so far to their textures, since materials often share one. */
static int32_t find_texture(FileSearch *search, Interner *loaded, Asset *asset,
                            const char *stored) {
    Job *job = search->job;
    const char *path = search_image(search, stored);
    if (!path) {
        job_warn(job, asset->source, "the texture \"%s\" was not found",
                 name_from_text(job->scratch, stored));
        return NONE;
    }
    bool is_new;
    uint32_t entry = intern(loaded, path, strlen(path), &is_new);
    if (is_new) {
        int32_t texture = textures_add_found(job, asset, asset->source, path);
        loaded->entries[entry].value = (uint32_t)texture;
    }
    return (int32_t)loaded->entries[entry].value;
}

bool textures_attach(Job *job, Asset *asset, const ReadOptions *options,
                     const char *const *stored_paths) {
    if (options->no_textures || asset->material_count == 0) {
        return true;
    }
    ArenaMark mark = arena_mark(job->scratch);
    Material *skinned = main_material(job->scratch, asset);
    bool has_skins = textures_add_skins(job, asset, options, &asset->models[0], skinned);
    if (has_skins) {
        FileSearch search = search_begin(job, asset->source, &options->search);
        Interner loaded = {.arena = job->scratch};
        for (uint32_t m = 0; m < asset->material_count; m++) {
            Material *material = &asset->materials[m];
            if (material->texture == NONE && stored_paths[m][0]) {
                material->texture = find_texture(&search, &loaded, asset, stored_paths[m]);
            }
        }
    }
    arena_rewind(job->scratch, mark);
    return has_skins;
}
