/* The one gate between the readers and the later stages, which trust what has passed it. */
#include "model/asset.h"

#include "base/intern.h"
#include "model/pose.h"
#include "model/uv_repair.h"

#include <string.h>

/* Squares of lengths must stay finite in single precision. */
#define LARGEST_COORDINATE 1e15F
enum { LARGEST_FPS = 30000 };

typedef struct {
    Job *job;
    const Asset *asset;
    const Model *model;
} Checker;

static bool refuse(const Checker *checker, const char *item, size_t index, const char *cause) {
    return job_fail(checker->job, checker->asset->source, "model \"%s\", %s %zu: %s",
                    checker->model->name, item, index, cause);
}

static bool check_limit(const Checker *checker, uint64_t count, uint64_t limit, const char *what) {
    return count <= limit ||
           job_fail(checker->job, checker->asset->source,
                    "model \"%s\": %llu %s; the limit is %llu", checker->model->name,
                    (unsigned long long)count, what, (unsigned long long)limit);
}

static bool is_usable(Vec3 v) {
    return fabsf(v.x) <= LARGEST_COORDINATE && fabsf(v.y) <= LARGEST_COORDINATE &&
           fabsf(v.z) <= LARGEST_COORDINATE;
}

static bool is_rotation(Quat q) {
    return fabsf(quat_dot(q, q) - 1) < 0.01F;
}

static bool is_index_or_none(int32_t index, uint32_t count) {
    return index == NONE || (uint32_t)index < count;
}

static bool check_counts(const Checker *checker) {
    const Model *model = checker->model;
    uint64_t point_frames = (uint64_t)model->point_count * model->frame_count;
    uint64_t most_points = model->kind == MODEL_VERTEX ? LIMIT_ANIMATED_POINTS : LIMIT_POINTS;
    if (model->frame_count == 0 || model->lod_count == 0) {
        return refuse(checker, "frame", 0, "there is no rest pose");
    }
    return check_limit(checker, model->point_count, most_points, "vertices") &&
           check_limit(checker, model->frame_count, LIMIT_FRAMES, "frames") &&
           check_limit(checker, point_frames, LIMIT_POINT_FRAMES, "vertices times frames") &&
           check_limit(checker, model->lod_count, LIMIT_LODS, "levels of detail") &&
           check_limit(checker, model->lods[0].triangle_count, LIMIT_TRIANGLES, "triangles") &&
           check_limit(checker, model->joint_count, LIMIT_JOINTS, "joints");
}

static bool is_influence(const Influence *influence, uint32_t joint_count) {
    if (influence->count > MAX_INFLUENCES) {
        return false;
    }
    float sum = 0;
    for (uint32_t i = 0; i < influence->count; i++) {
        if (influence->joints[i] >= joint_count || !(influence->weights[i] >= 0)) {
            return false;
        }
        sum += influence->weights[i];
    }
    return influence->count == 0 || fabsf(sum - 1) < 1e-3F;
}

static bool check_points(const Checker *checker) {
    const Model *model = checker->model;
    for (size_t i = 0; i < (size_t)model->point_count * model->frame_count; i++) {
        if (!is_usable(model->points[i])) {
            return refuse(checker, "vertex", i % model->point_count,
                          "a coordinate is NaN, infinite or beyond 1e15");
        }
    }
    for (uint32_t p = 0; p < model->point_count && model->kind == MODEL_SKINNED; p++) {
        if (!is_influence(&model->influences[p], model->joint_count)) {
            return refuse(checker, "vertex", p, "its joints or weights are wrong");
        }
    }
    return true;
}

static const char *triangle_fault(const Checker *checker, const Triangle *triangle) {
    for (int c = 0; c < 3; c++) {
        const Corner *corner = &triangle->corners[c];
        if (corner->point >= checker->model->point_count ||
            corner->uv_cycle > checker->asset->uv_cycle_count) {
            return "an index is out of range";
        }
        if (!uv_is_usable(corner->uv)) {
            return "a UV is NaN, infinite or beyond 1e6";
        }
        if (!vec3_is_finite(corner->normal)) {
            return "a normal is NaN or infinite";
        }
    }
    return triangle->part < checker->model->part_count ? NULL : "its part is out of range";
}

static bool check_surface(const Checker *checker) {
    const Model *model = checker->model;
    for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        for (uint32_t t = 0; t < lod->triangle_count; t++) {
            const char *fault = triangle_fault(checker, &lod->triangles[t]);
            if (fault) {
                return refuse(checker, "triangle", t, fault);
            }
        }
    }
    for (uint32_t p = 0; p < model->part_count; p++) {
        if ((uint32_t)model->parts[p].material >= checker->asset->material_count) {
            return refuse(checker, "part", p, "its material is out of range");
        }
    }
    for (uint32_t s = 0; s < model->skin_count; s++) {
        if ((uint32_t)model->skins[s].texture >= checker->asset->texture_count) {
            return refuse(checker, "skin", s, "its texture is out of range");
        }
    }
    return true;
}

static bool is_track(const Track *track) {
    float previous = -LARGEST_COORDINATE;
    for (uint32_t k = 0; k < track->rotation_count; k++) {
        const RotationKey *key = &track->rotations[k];
        if (!isfinite(key->frame) || key->frame < previous || !is_rotation(key->value)) {
            return false;
        }
        previous = key->frame;
    }
    previous = -LARGEST_COORDINATE;
    for (uint32_t k = 0; k < track->translation_count; k++) {
        const TranslationKey *key = &track->translations[k];
        if (!isfinite(key->frame) || key->frame < previous || !is_usable(key->value) ||
            !is_usable(key->slope)) {
            return false;
        }
        previous = key->frame;
    }
    previous = -LARGEST_COORDINATE;
    for (uint32_t k = 0; k < track->scale_count; k++) {
        const ScaleKey *key = &track->scales[k];
        if (!isfinite(key->frame) || key->frame < previous || !is_usable(key->value)) {
            return false;
        }
        previous = key->frame;
    }
    return true;
}

static bool check_joints(const Checker *checker) {
    const Model *model = checker->model;
    for (uint32_t j = 0; j < model->joint_count; j++) {
        const Joint *joint = &model->joints[j];
        if (!is_index_or_none(joint->parent, j)) {
            return refuse(checker, "joint", j, "its parent does not come before it");
        }
        if (!is_rotation(joint->bind.rotation) || !is_usable(joint->bind.translation)) {
            return refuse(checker, "joint", j, "its bind pose is NaN, infinite or beyond 1e15");
        }
        for (uint32_t t = 0; t < model->timeline_count; t++) {
            if (!is_track(&model->timelines[t].tracks[j])) {
                return refuse(checker, "joint", j, "a key is NaN, infinite or out of order");
            }
        }
    }
    return true;
}

static const char *clip_fault(const Model *model, const Clip *clip) {
    if (clip->frame_count == 0 || clip->frame_count > LIMIT_FRAMES) {
        return "it must have from 1 to 32767 frames";
    }
    if (!(clip->fps >= 0.001F && clip->fps <= LARGEST_FPS)) {
        return "its rate must be from 0.001 to 30000 frames a second";
    }
    bool is_skinned = model->kind == MODEL_SKINNED;
    int32_t earliest = is_skinned ? -LIMIT_FRAME_NUMBER : 0;
    if (clip->first_frame < earliest || clip->first_frame > LIMIT_FRAME_NUMBER ||
        clip->timeline >= (is_skinned ? model->timeline_count : 1)) {
        return "it lies outside the timeline";
    }
    return NULL;
}

static bool check_clips(const Checker *checker, uint64_t *joint_frames) {
    const Model *model = checker->model;
    if (!check_limit(checker, model->clip_count, LIMIT_CLIPS, "clips")) {
        return false;
    }
    Interner names = {.arena = checker->job->scratch};
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        const char *fault = clip_fault(model, clip);
        if (!fault && intern(&names, clip->name, strlen(clip->name), NULL) != c) {
            fault = "an earlier clip has the same name";
        }
        if (fault) {
            return refuse(checker, "clip", c, fault);
        }
    }
    uint32_t span_count;
    const FrameSpan *spans = model_spans(checker->job->scratch, model, &span_count);
    for (uint32_t s = 0; s < span_count; s++) {
        uint32_t frames = (uint32_t)(spans[s].last - spans[s].first) + 1;
        if (!check_limit(checker, frames, LIMIT_FRAMES, "frames")) {
            return false;
        }
        *joint_frames += (uint64_t)frames * model->joint_count;
    }
    return check_limit(checker, *joint_frames, LIMIT_JOINT_FRAMES, "joints times frames");
}

static bool is_material(const Material *material, const Asset *asset) {
    for (uint32_t v = 0; v < material->variant_count; v++) {
        if ((uint32_t)material->variants[v] >= asset->material_count) {
            return false;
        }
    }
    float sum = material->opacity + material->shininess + material->alpha_cutoff;
    for (int c = 0; c < 3; c++) {
        sum += material->ambient[c] + material->diffuse[c];
        sum += material->specular[c] + material->emissive[c];
    }
    return isfinite(sum) && is_index_or_none(material->texture, asset->texture_count);
}

bool model_check_clips(Job *job, const Asset *asset, const Model *model, uint64_t *joint_frames) {
    ArenaMark mark = arena_mark(job->scratch);
    bool is_sound = check_clips(&(Checker){job, asset, model}, joint_frames);
    arena_rewind(job->scratch, mark);
    return is_sound;
}

bool asset_check_clips(Job *job, const Asset *asset) {
    uint64_t joint_frames = 0;
    bool is_sound = true;
    for (uint32_t m = 0; m < asset->model_count && is_sound; m++) {
        is_sound = model_check_clips(job, asset, &asset->models[m], &joint_frames);
    }
    return is_sound;
}

bool asset_check(Job *job, const Asset *asset) {
    if (asset->uv_cycle_count > UINT16_MAX) {
        return job_fail(job, asset->source, "animated textures: %u corners move; the limit is %d",
                        asset->uv_cycle_count, UINT16_MAX);
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        if (!is_material(&asset->materials[m], asset)) {
            return job_fail(job, asset->source,
                            "material \"%s\": a value is NaN, infinite or out of range",
                            asset->materials[m].name);
        }
    }
    Checker checker = {.job = job, .asset = asset};
    bool is_sound = true;
    for (uint32_t m = 0; m < asset->model_count && is_sound; m++) {
        checker.model = &asset->models[m];
        is_sound = check_counts(&checker) && check_points(&checker) && check_surface(&checker) &&
                   check_joints(&checker);
    }
    return is_sound && asset_check_clips(job, asset);
}
