/* Chooses models by the options, plays them in step, and draws them over a soft shadow. */
#include "preview/cast.h"

#include "preview/outline.h"
#include "preview/skeleton.h"

enum { DEFAULT_YAW = 25, DEFAULT_PITCH = 12, SHADOW_SIDES = 24 };

static const float SHADOW_OPACITY = 0.45F;

static bool load_models(Stage *stage, Cast *cast) {
    const char *name = stage->options->model;
    int first = 0;
    if (name && !outline_find_model(stage->job, stage->path, stage->file, name, &first)) {
        return false;
    }
    *cast = (Cast){.stage = stage,
                   .actors = &stage->actors[first],
                   .actor_count = name ? 1 : stage->file->model_count,
                   .lod_count = 1};
    for (int a = 0; a < cast->actor_count; a++) {
        const Actor *actor = stage_actor(stage, first + a);
        if (!actor) {
            return false;
        }
        if (a == 0 || actor->model->exponent > stage->exponent) {
            stage->exponent = actor->model->exponent;
        }
        if ((uint32_t)actor->model->lod_count > cast->lod_count) {
            cast->lod_count = (uint32_t)actor->model->lod_count;
        }
    }
    return true;
}

static bool choose_shot(Cast *cast, Shot *shot) {
    Stage *stage = cast->stage;
    const PreviewOptions *options = stage->options;
    ModelOutline *outlines =
        ARENA_NEW(stage->job->scratch, ModelOutline, (size_t)cast->actor_count);
    for (int a = 0; a < cast->actor_count; a++) {
        const mbj_model *model = cast->actors[a].model;
        if (!stage_spend(stage, (uint64_t)model->clip_count * sizeof(Clip))) {
            return false;
        }
        outlines[a] = outline_of(stage->job->scratch, model);
        if (!cast->lead && model->clip_count > 0) {
            cast->lead = model;
        }
    }
    Selection selection = {.lod = options->lod, .clip = options->clip, .frame = options->frame};
    SelectedPose pose;
    if (!select_pose(stage->job, stage->path, outlines, (uint32_t)cast->actor_count, &selection,
                     &pose)) {
        return false;
    }
    if (pose.clip != NONE) {
        cast->lead = cast->actors[pose.model].model;
    }
    *shot = (Shot){pose.clip, selected_frame(&pose), options->lod};
    return true;
}

static bool check_skin(const Cast *cast, const char *name) {
    Job *job = cast->stage->job;
    const char **names = NULL;
    uint32_t count = 0;
    for (int a = 0; a < cast->actor_count; a++) {
        const mbj_model *model = cast->actors[a].model;
        for (int s = 0; s < model->skin_count; s++) {
            *ARENA_PUSH(job->scratch, names, count) = mbj_skin_name(model, s);
        }
    }
    uint32_t index;
    return select_name(job, cast->stage->path, "skin", name, names, count, &index);
}

bool cast_gather(Stage *stage, Cast *cast, Shot *shot) {
    const char *skin = stage->options->skin;
    return load_models(stage, cast) && choose_shot(cast, shot) && (!skin || check_skin(cast, skin));
}

static void pose_cast(const Cast *cast, Shot shot) {
    mbj_clip played;
    bool is_playing = cast->lead && mbj_get_clip(cast->lead, shot.clip, &played) == MBJ_OK;
    for (int a = 0; a < cast->actor_count; a++) {
        Actor *actor = &cast->actors[a];
        if (!stage_spend(cast->stage, 1 + (uint64_t)actor->model->clip_count)) {
            return;
        }
        int clip = is_playing ? mbj_find_clip(actor->model, played.name) : MBJ_NONE;
        actor_pose(cast->stage, actor, clip, shot.frame, shot.lod);
    }
}

/* A model that is only a skeleton would otherwise leave the picture empty. */
static bool shows_skeleton(const Stage *stage, const Actor *actor) {
    return stage->options->shows_skeleton || actor->model->index_count == 0;
}

Box cast_aim(const Cast *cast, const Shot *shots, size_t count) {
    Stage *stage = cast->stage;
    Framing framing = stage_framing(stage, DEFAULT_YAW, DEFAULT_PITCH);
    for (size_t s = 0; s < count; s++) {
        pose_cast(cast, shots[s]);
        for (int a = 0; a < cast->actor_count && !stage->has_failed; a++) {
            const Actor *actor = &cast->actors[a];
            actor_frame(stage, actor, &framing);
            for (int j = 0; j < actor->model->joint_count && shows_skeleton(stage, actor); j++) {
                framing_add(&framing, actor_joint(stage, actor, j));
            }
        }
    }
    stage_aim(stage, &framing);
    return framing.box;
}

/* An ellipse under `body` that fades toward its edge. */
static void draw_shadow(Stage *stage, Box body, float floor) {
    Vec3 middle = vec3_lerp(body.min, body.max, 0.5F);
    Vec3 reach = vec3_sub(body.max, middle);
    Affine view = camera_view(&stage->canvas.camera, (Vec3){middle.x, floor, middle.z}, 0);
    Surface surface = stage_surface(stage, MBJ_NONE, MBJ_BLEND_ALPHA, 0);
    Vertex corners[3] = {{view.translation, {[VARY_ALPHA] = SHADOW_OPACITY}}};
    for (int side = 0; side < SHADOW_SIDES; side++) {
        for (int end = 0; end < 2; end++) {
            float angle = 2 * (float)PI * (float)((side + end) % SHADOW_SIDES) / SHADOW_SIDES;
            Vec3 spoke = {reach.x * sinf(angle), 0, reach.z * cosf(angle)};
            corners[1 + end].place = affine_apply(&view, spoke);
        }
        stage_triangle(stage, &surface, corners);
    }
    stage_flush(stage);
}

void cast_draw(const Cast *cast, Shot shot, Box box) {
    Stage *stage = cast->stage;
    const char *skin = stage->options->skin;
    canvas_clear(&stage->canvas);
    pose_cast(cast, shot);
    if (cast->actor_count > 0 && !stage->has_failed) {
        Framing body = stage_framing(stage, 0, 0);
        actor_frame(stage, &cast->actors[0], &body);
        draw_shadow(stage, body.box, box.min.y);
    }
    for (int a = 0; a < cast->actor_count && !stage->has_failed; a++) {
        int worn = skin ? mbj_find_skin(cast->actors[a].model, skin) : MBJ_NONE;
        Placement placement = {.tint = {1, 1, 1}, .skin = worn == MBJ_NONE ? 0 : worn};
        actor_draw(stage, &cast->actors[a], &placement);
    }
    stage_flush(stage);
    canvas_clear_depths(&stage->canvas);
    for (int a = 0; a < cast->actor_count && !stage->has_failed; a++) {
        if (shows_skeleton(stage, &cast->actors[a])) {
            skeleton_draw(stage, &cast->actors[a]);
        }
    }
}
