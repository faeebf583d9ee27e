#include "model/edit.h"

#include "base/buffer.h"
#include "base/intern.h"
#include "model/pose.h"

#include <string.h>

static void scale_track(Track *track, float factor) {
    for (uint32_t k = 0; k < track->translation_count; k++) {
        TranslationKey *key = &track->translations[k];
        key->value = vec3_scale(key->value, factor);
        key->slope = vec3_scale(key->slope, factor);
    }
}

static void scale_model(Model *model, float factor) {
    for (size_t i = 0; i < (size_t)model->point_count * model->frame_count; i++) {
        model->points[i] = vec3_scale(model->points[i], factor);
    }
    for (uint32_t j = 0; j < model->joint_count; j++) {
        Rigid *bind = &model->joints[j].bind;
        bind->translation = vec3_scale(bind->translation, factor);
        for (uint32_t t = 0; t < model->timeline_count; t++) {
            scale_track(&model->timelines[t].tracks[j], factor);
        }
    }
    for (uint32_t l = 0; l < model->lod_count; l++) {
        model->lods[l].error *= factor;
    }
    model->precision.least_tolerance *= factor;
    model->precision.fixed_tolerance *= factor;
    model->precision.reading_error *= factor;
    model->precision.grid *= factor;
    model->source_size *= factor;
}

void asset_scale(Asset *asset, float factor) {
    for (uint32_t m = 0; m < asset->model_count; m++) {
        scale_model(&asset->models[m], factor);
    }
    for (uint32_t s = 0; s < asset->sprite_count; s++) {
        Sprite *sprite = &asset->sprites[s];
        sprite->left *= factor;
        sprite->top *= factor;
        sprite->right *= factor;
        sprite->bottom *= factor;
    }
}

void asset_set_fps(Asset *asset, float fps) {
    for (uint32_t m = 0; m < asset->model_count; m++) {
        for (uint32_t c = 0; c < asset->models[m].clip_count; c++) {
            asset->models[m].clips[c].fps = fps;
        }
    }
}

/* Returns the distinct names as a list for a message. */
static const char *collect_clip_names(const Asset *asset, Interner *names) {
    Buffer list = {.arena = names->arena};
    for (uint32_t m = 0; m < asset->model_count; m++) {
        for (uint32_t c = 0; c < asset->models[m].clip_count; c++) {
            const char *name = asset->models[m].clips[c].name;
            bool is_new;
            intern(names, name, strlen(name), &is_new);
            if (is_new) {
                buffer_printf(&list, "%s%s", names->count > 1 ? ", " : "the clips are ", name);
            }
        }
    }
    return names->count ? buffer_text(&list) : "it has no clips";
}

static void keep_marked_clips(Model *model, const Interner *names) {
    uint32_t kept = 0;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const char *name = model->clips[c].name;
        bool is_rest = model->rest_clip && strcmp(name, model->rest_clip) == 0;
        if (is_rest || intern_find(names, name, strlen(name))->value) {
            model->clips[kept++] = model->clips[c];
        }
    }
    model->clip_count = kept;
}

bool asset_keep_clips(Job *job, Asset *asset, const char *const *names, size_t name_count) {
    ArenaMark mark = arena_mark(job->scratch);
    Interner known = {.arena = job->scratch};
    const char *list = collect_clip_names(asset, &known);
    bool all_exist = true;
    for (size_t n = 0; n < name_count && all_exist; n++) {
        Interned *entry = intern_find(&known, names[n], strlen(names[n]));
        if (entry) {
            entry->value = true;
        } else {
            all_exist = job_fail(job, asset->source, "no clip is named \"%s\"; %s", names[n], list);
        }
    }
    for (uint32_t m = 0; m < asset->model_count && all_exist; m++) {
        keep_marked_clips(&asset->models[m], &known);
    }
    arena_rewind(job->scratch, mark);
    return all_exist;
}

bool asset_drop_meshes(Job *job, Asset *asset) {
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const Model *model = &asset->models[m];
        if (model->kind != MODEL_SKINNED || model->clip_count == 0) {
            return job_fail(job, asset->source,
                            "model \"%s\" has no skeletal animation to keep without its mesh",
                            model->name);
        }
    }
    for (uint32_t m = 0; m < asset->model_count; m++) {
        Model *model = &asset->models[m];
        model->source_size = model_size(job->scratch, model);
        memset(model->lods, 0, sizeof model->lods);
        model->lod_count = 1;
        model->point_count = 0;
        model->part_count = 0;
        model->skin_count = 0;
    }
    asset_drop_unused(job, asset);
    return true;
}

static Influence heaviest(const Influence *influence, uint32_t most) {
    float sum = 0;
    for (uint32_t i = 0; i < most; i++) {
        sum += influence->weights[i];
    }
    Influence kept = {.count = most};
    for (uint32_t i = 0; i < most; i++) {
        kept.joints[i] = influence->joints[i];
        kept.weights[i] = influence->weights[i] / sum;
    }
    return kept;
}

static float largest_displacement(Arena *scratch, const Model *before, const Model *after) {
    bool *is_drawn = ARENA_NEW(scratch, bool, before->point_count);
    for (uint32_t t = 0; t < before->lods[0].triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            is_drawn[before->lods[0].triangles[t].corners[c].point] = true;
        }
    }
    Poser posers[2] = {poser_create(scratch, before), poser_create(scratch, after)};
    uint32_t moment_count;
    const Moment *moments = model_moments(scratch, before, &moment_count);
    float largest = 0;
    for (uint32_t i = 0; i < moment_count; i++) {
        const Vec3 *from = poser_pose(&posers[0], moments[i]);
        const Vec3 *to = poser_pose(&posers[1], moments[i]);
        for (uint32_t p = 0; p < before->point_count; p++) {
            largest = max_float(largest, is_drawn[p] ? vec3_distance(from[p], to[p]) : 0);
        }
    }
    return largest;
}

float model_limit_influences(Job *job, Model *model, uint32_t most) {
    if (model->kind != MODEL_SKINNED) {
        return 0;
    }
    ArenaMark mark = arena_mark(job->scratch);
    Model before = *model;
    before.influences = ARENA_COPY(job->scratch, Influence, model->influences, model->point_count);
    bool has_changed = false;
    for (uint32_t p = 0; p < model->point_count; p++) {
        if (model->influences[p].count > most) {
            model->influences[p] = heaviest(&model->influences[p], most);
            has_changed = true;
        }
    }
    float displacement = has_changed ? largest_displacement(job->scratch, &before, model) : 0;
    arena_rewind(job->scratch, mark);
    return displacement;
}

/* The places that hold an index into one of the asset's arrays. */
typedef struct {
    Arena *arena;
    int32_t **places;
    size_t count;
} References;

static void refer(References *references, int32_t *place) {
    if (*place != NONE) {
        *ARENA_PUSH(references->arena, references->places, references->count) = place;
    }
}

static References material_references(Arena *arena, Asset *asset) {
    References references = {.arena = arena};
    bool *is_worn = ARENA_NEW(arena, bool, asset->material_count);
    for (uint32_t m = 0; m < asset->model_count; m++) {
        for (uint32_t p = 0; p < asset->models[m].part_count; p++) {
            refer(&references, &asset->models[m].parts[p].material);
            is_worn[asset->models[m].parts[p].material] = true;
        }
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        Material *material = &asset->materials[m];
        material->variant_count = is_worn[m] ? material->variant_count : 0;
        for (uint32_t v = 0; v < material->variant_count; v++) {
            refer(&references, &material->variants[v]);
        }
    }
    return references;
}

static References texture_references(Arena *arena, Asset *asset) {
    References references = {.arena = arena};
    for (uint32_t m = 0; m < asset->material_count; m++) {
        refer(&references, &asset->materials[m].texture);
    }
    for (uint32_t m = 0; m < asset->model_count; m++) {
        for (uint32_t s = 0; s < asset->models[m].skin_count; s++) {
            refer(&references, &asset->models[m].skins[s].texture);
        }
    }
    for (uint32_t c = 0; c < asset->uv_cycle_count; c++) {
        for (uint32_t s = 0; s < asset->uv_cycles[c].step_count; s++) {
            refer(&references, &asset->uv_cycles[c].textures[s]);
        }
    }
    for (uint32_t s = 0; s < asset->sprite_count; s++) {
        refer(&references, &asset->sprites[s].texture);
    }
    return references;
}

void asset_drop_textures(Job *job, Asset *asset) {
    ArenaMark mark = arena_mark(job->scratch);
    References references = texture_references(job->scratch, asset);
    for (size_t i = 0; i < references.count; i++) {
        *references.places[i] = NONE;
    }
    for (uint32_t m = 0; m < asset->model_count; m++) {
        asset->models[m].skin_count = 0;
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        asset->materials[m].variant_count = 0;
    }
    asset->texture_count = 0;
    arena_rewind(job->scratch, mark);
}

/* Closes up the items that something refers to, and returns how many they are. */
static uint32_t keep_referred(References references, void *items, uint32_t count, size_t size) {
    bool *is_used = ARENA_NEW(references.arena, bool, count);
    int32_t *moved_to = ARENA_NEW(references.arena, int32_t, count);
    /* Read before any is written, since models may share an array of parts. */
    int32_t *indices = ARENA_NEW(references.arena, int32_t, references.count);
    for (size_t i = 0; i < references.count; i++) {
        indices[i] = *references.places[i];
        is_used[indices[i]] = true;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (is_used[i]) {
            memmove((char *)items + kept * size, (char *)items + i * size, size);
            moved_to[i] = (int32_t)kept++;
        }
    }
    for (size_t i = 0; i < references.count; i++) {
        *references.places[i] = moved_to[indices[i]];
    }
    return kept;
}

void asset_drop_unused(Job *job, Asset *asset) {
    ArenaMark mark = arena_mark(job->scratch);
    asset->material_count =
        keep_referred(material_references(job->scratch, asset), asset->materials,
                      asset->material_count, sizeof(Material));
    asset->texture_count = keep_referred(texture_references(job->scratch, asset), asset->textures,
                                         asset->texture_count, sizeof(Texture));
    arena_rewind(job->scratch, mark);
}
