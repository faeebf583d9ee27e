/* Chooses models by the options, plays them in step, and draws them over a soft shadow. */
#include "preview/group.h"

#include "preview/outline.h"
#include "preview/skeleton.h"

enum { DEFAULT_YAW = 25, DEFAULT_PITCH = 12, SHADOW_SIDES = 24 };

static const float SHADOW_OPACITY = 0.45F;

static bool load_models(Renderer *renderer, ModelGroup *group) {
    const char *name = renderer->options->model;
    int first = 0;
    if (name && !outline_find_model(renderer->job, renderer->path, renderer->file, name, &first)) {
        return false;
    }
    *group = (ModelGroup){.renderer = renderer,
                          .instances = &renderer->instances[first],
                          .instance_count = name ? 1 : renderer->file->model_count,
                          .lod_count = 1};
    for (int a = 0; a < group->instance_count; a++) {
        const ModelInstance *instance = renderer_instance(renderer, first + a);
        if (!instance) {
            return false;
        }
        if (a == 0 || instance->model->exponent > renderer->exponent) {
            renderer->exponent = instance->model->exponent;
        }
        if ((uint32_t)instance->model->lod_count > group->lod_count) {
            group->lod_count = (uint32_t)instance->model->lod_count;
        }
    }
    return true;
}

static bool choose_pose(ModelGroup *group, GroupPose *pose) {
    Renderer *renderer = group->renderer;
    const PreviewOptions *options = renderer->options;
    ModelOutline *outlines =
        ARENA_NEW(renderer->job->scratch, ModelOutline, (size_t)group->instance_count);
    for (int a = 0; a < group->instance_count; a++) {
        const mbj_model *model = group->instances[a].model;
        if (!renderer_spend(renderer, (uint64_t)model->clip_count * sizeof(Clip))) {
            return false;
        }
        outlines[a] = outline_of(renderer->job->scratch, model);
        if (!group->clip_owner && model->clip_count > 0) {
            group->clip_owner = model;
        }
    }
    Selection selection = {.lod = options->lod, .clip = options->clip, .frame = options->frame};
    SelectedPose selected;
    if (!select_pose(renderer->job, renderer->path, outlines, (uint32_t)group->instance_count,
                     &selection, &selected)) {
        return false;
    }
    if (selected.clip != NONE) {
        group->clip_owner = group->instances[selected.model].model;
    }
    *pose = (GroupPose){selected.clip, selected_frame(&selected), options->lod};
    return true;
}

static bool check_skin(const ModelGroup *group, const char *name) {
    Job *job = group->renderer->job;
    const char **names = NULL;
    uint32_t count = 0;
    for (int a = 0; a < group->instance_count; a++) {
        const mbj_model *model = group->instances[a].model;
        for (int s = 0; s < model->skin_count; s++) {
            *ARENA_PUSH(job->scratch, names, count) = mbj_skin_name(model, s);
        }
    }
    uint32_t index;
    return select_name(job, group->renderer->path, "skin", name, names, count, &index);
}

bool group_gather(Renderer *renderer, ModelGroup *group, GroupPose *pose) {
    const char *skin = renderer->options->skin;
    return load_models(renderer, group) && choose_pose(group, pose) &&
           (!skin || check_skin(group, skin));
}

static void pose_group(const ModelGroup *group, GroupPose pose) {
    mbj_clip played;
    bool is_playing =
        group->clip_owner && mbj_get_clip(group->clip_owner, pose.clip, &played) == MBJ_OK;
    for (int a = 0; a < group->instance_count; a++) {
        ModelInstance *instance = &group->instances[a];
        if (!renderer_spend(group->renderer, 1 + (uint64_t)instance->model->clip_count)) {
            return;
        }
        int clip = is_playing ? mbj_find_clip(instance->model, played.name) : MBJ_NONE;
        instance_pose(group->renderer, instance, clip, pose.frame, pose.lod);
    }
}

/* A model that is only a skeleton would otherwise leave the picture empty. */
static bool shows_skeleton(const Renderer *renderer, const ModelInstance *instance) {
    return renderer->options->shows_skeleton || instance->model->index_count == 0;
}

Box group_aim(const ModelGroup *group, const GroupPose *poses, size_t count) {
    Renderer *renderer = group->renderer;
    Framing framing = renderer_framing(renderer, DEFAULT_YAW, DEFAULT_PITCH);
    for (size_t s = 0; s < count; s++) {
        pose_group(group, poses[s]);
        for (int a = 0; a < group->instance_count && !renderer->has_failed; a++) {
            const ModelInstance *instance = &group->instances[a];
            instance_frame(renderer, instance, &framing);
            for (int j = 0; j < instance->model->joint_count && shows_skeleton(renderer, instance);
                 j++) {
                framing_add(&framing, instance_joint(renderer, instance, j));
            }
        }
    }
    renderer_aim(renderer, &framing);
    return framing.box;
}

/* An ellipse under `body` that fades toward its edge. */
static void draw_shadow(Renderer *renderer, Box body, float floor) {
    Vec3 middle = vec3_lerp(body.min, body.max, 0.5F);
    Vec3 reach = vec3_sub(body.max, middle);
    Affine view = camera_view(&renderer->canvas.camera, (Vec3){middle.x, floor, middle.z}, 0);
    DrawState state = renderer_draw_state(renderer, MBJ_NONE, MBJ_BLEND_ALPHA, 0);
    Vertex corners[3] = {{view.translation, {[VARY_ALPHA] = SHADOW_OPACITY}}};
    for (int side = 0; side < SHADOW_SIDES; side++) {
        for (int end = 0; end < 2; end++) {
            float angle = 2 * (float)PI * (float)((side + end) % SHADOW_SIDES) / SHADOW_SIDES;
            Vec3 spoke = {reach.x * sinf(angle), 0, reach.z * cosf(angle)};
            corners[1 + end].place = affine_apply(&view, spoke);
        }
        renderer_triangle(renderer, &state, corners);
    }
    renderer_flush(renderer);
}

void group_draw(const ModelGroup *group, GroupPose pose, Box box) {
    Renderer *renderer = group->renderer;
    const char *skin = renderer->options->skin;
    canvas_clear(&renderer->canvas);
    pose_group(group, pose);
    if (group->instance_count > 0 && !renderer->has_failed) {
        Framing body = renderer_framing(renderer, 0, 0);
        instance_frame(renderer, &group->instances[0], &body);
        draw_shadow(renderer, body.box, box.min.y);
    }
    for (int a = 0; a < group->instance_count && !renderer->has_failed; a++) {
        int worn = skin ? mbj_find_skin(group->instances[a].model, skin) : MBJ_NONE;
        Placement placement = {.skin = worn == MBJ_NONE ? 0 : worn};
        instance_draw(renderer, &group->instances[a], &placement);
    }
    renderer_flush(renderer);
    canvas_clear_depths(&renderer->canvas);
    for (int a = 0; a < group->instance_count && !renderer->has_failed; a++) {
        if (shows_skeleton(renderer, &group->instances[a])) {
            skeleton_draw(renderer, &group->instances[a]);
        }
    }
}
