/* Lays out a level's rooms, statics and entities, or lists an asset's models. */
#include "formats/export/scene.h"

#include "model/level.h"

#include <string.h>

enum { LARGEST_EXPORT_BYTES = 1 << 30 };

static Instance *add_instance(Arena *arena, Scene *scene, int32_t model) {
    Instance *instance = ARENA_PUSH(arena, scene->instances, scene->instance_count);
    const Model *shown = &scene->asset->models[model];
    *instance = (Instance){shown->name, (uint32_t)model, RIGID_IDENTITY, model_idle_moment(shown)};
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

static bool add_named_model(Job *job, Scene *scene) {
    const Asset *asset = scene->asset;
    const char **names = ARENA_NEW(job->scratch, const char *, asset->model_count);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        names[m] = asset->models[m].name;
    }
    uint32_t model;
    if (!select_name(job, asset->source, "model", scene->selection.model, names, asset->model_count,
                     &model)) {
        return false;
    }
    add_instance(job->scratch, scene, (int32_t)model);
    return true;
}

static bool choose_pose(Job *job, Scene *scene) {
    ModelOutline *outlines = ARENA_NEW(job->scratch, ModelOutline, scene->instance_count);
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        outlines[i] = model_outline(&scene->asset->models[scene->instances[i].model]);
    }
    SelectedPose pose;
    if (!select_pose(job, scene->asset->source, outlines, scene->instance_count, &scene->selection,
                     &pose)) {
        return false;
    }
    scene->selection.frame = pose.frame;
    return true;
}

bool scene_select(Job *job, const Asset *asset, const Selection *selection, Scene *scene) {
    *scene = (Scene){.asset = asset, .selection = *selection};
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        if (!asset->textures[t].image.rgba) {
            return job_fail(job, asset->source, "texture \"%s\" has no image",
                            asset->textures[t].name);
        }
    }
    if (selection->model) {
        return add_named_model(job, scene) && choose_pose(job, scene);
    }
    if (asset->level) {
        add_level(job->scratch, scene);
    }
    for (uint32_t m = 0; m < asset->model_count && !scene->is_level; m++) {
        add_instance(job->scratch, scene, (int32_t)m);
    }
    return choose_pose(job, scene);
}

const Lod *scene_lod(const Scene *scene, const Model *model) {
    uint32_t lod = scene->selection.lod;
    return &model->lods[lod < model->lod_count ? lod : model->lod_count - 1];
}

bool scene_keeps_clip(const Scene *scene, const Clip *clip) {
    return !scene->selection.clip || strcmp(scene->selection.clip, clip->name) == 0;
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
