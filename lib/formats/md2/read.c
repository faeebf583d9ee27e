/* A body, and perhaps a weapon, become one model each, with one part and one material. */
#include "formats/read.h"

#include "base/file.h"
#include "base/names.h"
#include "formats/clips/clips.h"
#include "formats/md2/file.h"
#include "formats/textures.h"
#include "model/edit.h"

#include <string.h>

enum { MOST_MODELS = 2 };

static bool add_model(Job *job, const Md2File *file, const char *name, Asset *asset) {
    int32_t material = (int32_t)asset->material_count++;
    asset->materials[material] = material_default(name);
    uint32_t skin_side =
        file->skin_width > file->skin_height ? file->skin_width : file->skin_height;
    Model *model = &asset->models[asset->model_count++];
    *model = (Model){
        .name = name,
        .kind = MODEL_VERTEX,
        .precision.uv_tolerance = 0.5F / (float)skin_side,
        .has_normals = true,
        .lod_count = 1,
        .parts = ARENA_COPY(job->arena, Part, (&(Part){.name = name, .material = material}), 1),
        .part_count = 1};
    return md2_build_mesh(job, file, model);
}

/* Gives the newest model the options' skins, or else the one that a search finds. */
static bool add_skins(Job *job, const Md2File *file, const ReadOptions *options, Asset *asset) {
    Model *model = &asset->models[asset->model_count - 1];
    Material *material = &asset->materials[model->parts[0].material];
    if (options->no_textures || model->lods[0].triangle_count == 0) {
        return true;
    }
    if (options->skin_count > 0) {
        return textures_add_skins(job, asset, options, model, material);
    }
    const char *path = md2_find_skin(job, file, options);
    material->texture = path ? textures_add_found(job, asset, file->path, path) : NONE;
    if (material->texture != NONE) {
        Skin skin = {asset->textures[material->texture].name, material->texture};
        *ARENA_PUSH(job->arena, model->skins, model->skin_count) = skin;
    }
    return true;
}

static bool add_body(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset) {
    Md2File file;
    if (!md2_open(job, asset->source, bytes, &file) ||
        !add_model(job, &file, name_from_path(job->arena, asset->source), asset)) {
        return false;
    }
    md2_find_clips(job, &file, &asset->models[0]);
    if (options->fps > 0) {
        asset_set_fps(asset, options->fps);
    }
    return (!options->clips || clips_redefine(job, options->clips, &asset->models[0])) &&
           add_skins(job, &file, options, asset);
}

static bool add_weapon(Job *job, const ReadOptions *options, Asset *asset) {
    const Model *body = &asset->models[0];
    Bytes bytes;
    Md2File file;
    if (!file_read(job, job->scratch, options->weapon, LIMIT_FILE_BYTES, &bytes) ||
        !md2_open(job, options->weapon, bytes, &file)) {
        return false;
    }
    if (file.frames.count > body->frame_count) {
        file.frames.count = body->frame_count;
    }
    if (!add_model(job, &file, strcmp(body->name, "weapon") == 0 ? "weapon_2" : "weapon", asset)) {
        return false;
    }
    asset->models[1].clips = ARENA_COPY(job->arena, Clip, body->clips, body->clip_count);
    asset->models[1].clip_count = body->clip_count;
    ReadOptions own_skin = *options;
    own_skin.skin_count = 0;
    return add_skins(job, &file, &own_skin, asset);
}

/* The game draws models solid, whatever their images hold. */
static void make_opaque(const Image *image) {
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        image->rgba[4 * i + 3] = UINT8_MAX;
    }
}

bool md2_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset) {
    *asset = (Asset){.source = arena_strdup(job->arena, path),
                     .models = ARENA_NEW(job->arena, Model, MOST_MODELS),
                     .materials = ARENA_NEW(job->arena, Material, MOST_MODELS)};
    ArenaMark mark = arena_mark(job->scratch);
    bool is_read = add_body(job, bytes, options, asset) &&
                   (!options->weapon || add_weapon(job, options, asset));
    arena_rewind(job->scratch, mark);
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        make_opaque(&asset->textures[t].image);
    }
    return is_read && asset_check(job, asset);
}
