/* Lays out a level's rooms, statics and entities, or lists an asset's models. */
#include "formats/export/scene.h"

#include "base/name_list.h"
#include "model/level.h"

#include <string.h>

enum { LARGEST_EXPORT_BYTES = 1 << 30 };

static Instance *add_instance(Arena *arena, Scene *scene, int32_t model) {
    Instance *instance = ARENA_PUSH(arena, scene->instances, scene->instance_count);
    *instance =
        (Instance){scene->asset->models[model].name, (uint32_t)model, RIGID_IDENTITY, MOMENT_REST};
    return instance;
}

static Rigid level_place(LevelPoint position, uint16_t yaw) {
    return (Rigid){quat_about_axis(1, 2 * PI * yaw / LEVEL_TURN),
                   {(float)position.x, (float)position.y, (float)position.z}};
}

static void add_room(Arena *arena, Scene *scene, const LevelRoom *room) {
    const Level *level = scene->asset->level;
    add_instance(arena, scene, room->model);
    for (uint32_t i = 0; i < room->placed_statics.count; i++) {
        const LevelPlacedStatic *placed = &level->placed_statics[room->placed_statics.first + i];
        if (placed->static_index != NONE && level->statics[placed->static_index].model != NONE) {
            add_instance(arena, scene, level->statics[placed->static_index].model)->place =
                level_place(placed->position, placed->yaw);
        }
    }
}

static void add_entity(Arena *arena, Scene *scene, uint32_t index) {
    const Level *level = scene->asset->level;
    const LevelEntity *entity = &level->entities[index];
    const Model *model = &scene->asset->models[entity->model];
    Instance *instance = add_instance(arena, scene, entity->model);
    instance->name = arena_printf(arena, "entity_%u_%s", index, model->name);
    instance->place = level_place(entity->position, entity->yaw);
    if (entity->animation == NONE || model->kind != MODEL_SKINNED) {
        return;
    }
    const LevelAnimation *animation = &level->animations[entity->animation];
    if (animation->model == entity->model && animation->clip != NONE) {
        const Clip *clip = &model->clips[animation->clip];
        instance->start = (Moment){(int32_t)clip->timeline, (float)clip->first_frame};
    }
}

/* Adds nothing for a level with no room to show, such as one read for its objects alone. */
static void add_level(Arena *arena, Scene *scene) {
    const Level *level = scene->asset->level;
    for (uint32_t r = 0; r < level->room_count; r++) {
        if (level->rooms[r].model != NONE && !(level->rooms[r].flags & ROOM_ALTERNATE)) {
            add_room(arena, scene, &level->rooms[r]);
        }
    }
    scene->is_level = scene->instance_count > 0;
    for (uint32_t e = 0; e < level->entity_count && scene->is_level; e++) {
        if (level->entities[e].model != NONE) {
            add_entity(arena, scene, e);
        }
    }
}

static bool check_selection(Job *job, const Scene *scene) {
    const ExportOptions *options = &scene->options;
    const char *source = scene->asset->source;
    if (options->model && scene->instance_count == 0) {
        Buffer names = {.arena = job->arena};
        for (uint32_t m = 0; m < scene->asset->model_count; m++) {
            name_list_add(&names, scene->asset->models[m].name);
        }
        return job_fail(job, source, "there is no model \"%s\"; the file has %s", options->model,
                        name_list_text(&names));
    }
    bool has_lod = options->lod == 0;
    bool has_clip = !options->clip;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const Model *model = &scene->asset->models[scene->instances[i].model];
        has_lod |= options->lod < model->lod_count;
        for (uint32_t c = 0; c < model->clip_count && !has_clip; c++) {
            has_clip = scene_keeps_clip(scene, &model->clips[c]);
        }
    }
    if (!has_lod) {
        return job_fail(job, source, "there is no level of detail %u", options->lod);
    }
    return has_clip || job_fail(job, source, "there is no clip \"%s\"", options->clip);
}

bool scene_select(Job *job, const Asset *asset, const ExportOptions *options, Scene *scene) {
    *scene = (Scene){.asset = asset, .options = *options};
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        if (!asset->textures[t].image.rgba) {
            return job_fail(job, asset->source, "texture \"%s\" has no image",
                            asset->textures[t].name);
        }
    }
    if (asset->level && !options->model) {
        add_level(job->scratch, scene);
    }
    for (uint32_t m = 0; m < asset->model_count && !scene->is_level; m++) {
        if (!options->model || strcmp(options->model, asset->models[m].name) == 0) {
            add_instance(job->scratch, scene, (int32_t)m);
        }
    }
    return check_selection(job, scene);
}

const Lod *scene_lod(const Scene *scene, const Model *model) {
    uint32_t lod = scene->options.lod;
    return &model->lods[lod < model->lod_count ? lod : model->lod_count - 1];
}

bool scene_keeps_clip(const Scene *scene, const Clip *clip) {
    return !scene->options.clip || strcmp(scene->options.clip, clip->name) == 0;
}

const char *scene_clip_name(Arena *arena, const Scene *scene, const Model *model,
                            const Clip *clip) {
    bool is_one_of_many = scene->asset->level && scene->instance_count > 1;
    return is_one_of_many ? arena_printf(arena, "%s/%s", model->name, clip->name) : clip->name;
}

void export_check_size(const Buffer *file) {
    if (file->size > LARGEST_EXPORT_BYTES) {
        arena_exhausted(file->arena);
    }
}

void export_add_file(Job *job, Outputs *output, const char *path, Bytes bytes) {
    bytes.data = ARENA_COPY(job->arena, uint8_t, bytes.data, bytes.size);
    outputs_add(job, output, arena_strdup(job->arena, path), bytes);
}
