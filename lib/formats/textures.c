#include "formats/textures.h"

#include "base/names.h"
#include "formats/surface.h"
#include "formats/table.h"
#include "image/file.h"

static int32_t add_texture(Job *job, Asset *asset, const char *path, Image image) {
    Texture texture = {.name = name_from_path(job->arena, path), .image = image};
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) = texture;
    return (int32_t)asset->texture_count - 1;
}

/* `names` are those of the model's skins so far. */
static void add_skin(Job *job, const Asset *asset, int32_t texture, Interner *names, Model *model,
                     Material *material) {
    const char *name = name_make_unique(job->arena, names, asset->textures[texture].name);
    *ARENA_PUSH(job->arena, model->skins, model->skin_count) = (Skin){name, texture};
    material->texture = model->skins[0].texture;
}

TextureFinder textures_begin(Job *job, Asset *asset, const char *model_path,
                             const SearchOptions *options) {
    SearchOptions among_models = *options;
    among_models.models = &model_files;
    return (TextureFinder){job, asset, search_begin(job, model_path, &among_models),
                           .textures.arena = job->scratch};
}

static int32_t texture_of(TextureFinder *finder, const FoundImage *found) {
    bool is_new;
    uint32_t entry = intern(&finder->textures, &found->number, sizeof found->number, &is_new);
    if (is_new) {
        int32_t texture = add_texture(finder->job, finder->asset, found->path, found->image);
        finder->textures.entries[entry].value = (uint32_t)texture;
    }
    return (int32_t)finder->textures.entries[entry].value;
}

int32_t textures_find(TextureFinder *finder, const char *written, Guessing guessing) {
    ImageQuery query = {.names = {&written, 1}, .guessing = guessing};
    FoundImages found = search_images(finder->search, &query);
    return found.count > 0 ? texture_of(finder, &found.items[0]) : NONE;
}

void textures_find_skins(TextureFinder *finder, const ImageQuery *query, Model *model,
                         Material *material) {
    FoundImages found = search_images(finder->search, query);
    Interner names = {.arena = finder->job->scratch};
    for (size_t i = 0; i < found.count; i++) {
        int32_t texture = texture_of(finder, &found.items[i]);
        add_skin(finder->job, finder->asset, texture, &names, model, material);
    }
}

bool textures_add_skins(Job *job, Asset *asset, const ReadOptions *options, Model *model,
                        Material *material) {
    ArenaMark mark = arena_mark(job->scratch);
    Interner names = {.arena = job->scratch};
    bool are_read = true;
    for (size_t i = 0; i < options->skin_count && are_read; i++) {
        Image image;
        are_read = image_read_file(job, options->skins[i], &image);
        if (are_read) {
            int32_t texture = add_texture(job, asset, options->skins[i], image);
            add_skin(job, asset, texture, &names, model, material);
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

bool textures_add_main_skins(Job *job, Asset *asset, const ReadOptions *options) {
    return textures_add_skins(job, asset, options, &asset->models[0],
                              main_material(job->scratch, asset));
}

static bool has_uvs(const Model *model) {
    const Lod *lod = &model->lods[0];
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        const Corner *corners = lod->triangles[t].corners;
        if (corners[0].uv.u != corners[1].uv.u || corners[0].uv.v != corners[1].uv.v) {
            return true;
        }
    }
    return false;
}

/* Only a model's one material can be known to go with an image that is named after the model. If it
 * has a colour of its own instead, such an image is more likely to be a picture of the model. */
static Guessing guessing_for(const Asset *asset, const char *stored) {
    if (asset->material_count > 1 || !has_uvs(&asset->models[0])) {
        return GUESS_NAMESAKE;
    }
    const float *diffuse = asset->materials[0].diffuse;
    float grey = material_plain_grey("").diffuse[0];
    bool is_plain = diffuse[0] == grey && diffuse[1] == grey && diffuse[2] == grey;
    return stored[0] || is_plain ? GUESS_OWN_NAME : GUESS_SKIN;
}

bool textures_attach(Job *job, Asset *asset, const ReadOptions *options,
                     const char *const *stored_paths) {
    if (options->no_textures || asset->material_count == 0) {
        return true;
    }
    ArenaMark mark = arena_mark(job->scratch);
    bool has_skins = textures_add_main_skins(job, asset, options);
    if (has_skins) {
        TextureFinder finder = textures_begin(job, asset, asset->source, &options->search);
        for (uint32_t m = 0; m < asset->material_count; m++) {
            Material *material = &asset->materials[m];
            if (material->texture == NONE) {
                const char *stored = stored_paths[m];
                material->texture = textures_find(&finder, stored, guessing_for(asset, stored));
            }
        }
    }
    arena_rewind(job->scratch, mark);
    return has_skins;
}
