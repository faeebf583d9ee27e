/* A body, and perhaps a weapon, become one model each, with one part and one material. */
#include "formats/read.h"

#include "base/file.h"
#include "base/names.h"
#include "formats/clips/clips.h"
#include "formats/md2/file.h"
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

static bool add_body(Job *job, Bytes bytes, const ReadOptions *options, Md2File *file,
                     Asset *asset) {
    if (!md2_open(job, asset->source, bytes, file) ||
        !add_model(job, file, name_from_path(job->arena, asset->source), asset)) {
        return false;
    }
    md2_find_clips(job, file, &asset->models[0]);
    if (options->fps > 0) {
        asset_set_fps(asset, options->fps);
    }
    return !options->clips || clips_redefine(job, options->clips, &asset->models[0]);
}

static bool add_weapon(Job *job, const ReadOptions *options, Md2File *file, Asset *asset) {
    const Model *body = &asset->models[0];
    Bytes bytes;
    if (!file_read(job, job->scratch, options->weapon, LIMIT_FILE_BYTES, &bytes) ||
        !md2_open(job, options->weapon, bytes, file)) {
        return false;
    }
    if (file->frames.count > body->frame_count) {
        file->frames.count = body->frame_count;
    }
    if (!add_model(job, file, strcmp(body->name, "weapon") == 0 ? "weapon_2" : "weapon", asset)) {
        return false;
    }
    asset->models[1].clips = ARENA_COPY(job->arena, Clip, body->clips, body->clip_count);
    asset->models[1].clip_count = body->clip_count;
    return true;
}

static bool add_models(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset) {
    Md2File body;
    Md2File weapon;
    if (!add_body(job, bytes, options, &body, asset)) {
        return false;
    }
    if (!options->weapon) {
        return md2_add_skins(job, &body, NULL, options, asset, &asset->models[0]);
    }
    ReadOptions own_skin = *options;
    own_skin.skin_count = 0;
    return add_weapon(job, options, &weapon, asset) &&
           md2_add_skins(job, &body, &weapon, options, asset, &asset->models[0]) &&
           md2_add_skins(job, &weapon, &body, &own_skin, asset, &asset->models[1]);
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
    bool is_read = add_models(job, bytes, options, asset);
    arena_rewind(job->scratch, mark);
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        make_opaque(&asset->textures[t].image);
    }
    return is_read && asset_check(job, asset);
}
