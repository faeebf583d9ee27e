/* Chooses models by the options, plays them in step, and draws them over a soft shadow. */
#include "preview/cast.h"

#include "base/name_list.h"
#include "preview/skeleton.h"

enum { DEFAULT_YAW = 25, DEFAULT_PITCH = 12, SHADOW_SIDES = 24 };

static const float SHADOW_OPACITY = 0.45F;

static bool fail_to_find(const Stage *stage, const char *kind, const char *name, Buffer *names) {
    return job_fail(stage->job, stage->path, "there is no %s named \"%s\"; it has %s", kind, name,
                    name_list_text(names));
}

static bool load_models(Stage *stage, Cast *cast) {
    const char *name = stage->options->model;
    int first = name ? mbj_find_model(stage->file, name) : 0;
    if (first == MBJ_NONE) {
        Buffer names = {.arena = stage->job->scratch};
        for (int m = 0; m < stage->file->model_count; m++) {
            name_list_add(&names, mbj_model_name(stage->file, m));
        }
        return fail_to_find(stage, "model", name, &names);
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

static bool fail_to_find_clip(const Cast *cast, const char *name) {
    Buffer names = {.arena = cast->stage->job->scratch};
    if (cast->actor_count > 0) {
        mbj_clip clip;
        for (int c = 0; mbj_get_clip(cast->actors[0].model, c, &clip) == MBJ_OK; c++) {
            name_list_add(&names, clip.name);
        }
    }
    return fail_to_find(cast->stage, "clip", name, &names);
}

static bool choose_clip(Cast *cast, Shot *shot) {
    Stage *stage = cast->stage;
    const char *name = stage->options->clip;
    float frame = stage->options->frame;
    for (int a = 0; a < cast->actor_count && !cast->lead; a++) {
        const mbj_model *model = cast->actors[a].model;
        if (name ? mbj_find_clip(model, name) != MBJ_NONE : model->clip_count > 0) {
            cast->lead = model;
        }
    }
    if (!name) {
        return frame == 0 || job_fail_usage(stage->job, "a frame needs a clip to count from");
    }
    mbj_clip clip;
    shot->clip = cast->lead ? mbj_find_clip(cast->lead, name) : MBJ_NONE;
    if (!cast->lead || mbj_get_clip(cast->lead, shot->clip, &clip) != MBJ_OK) {
        return fail_to_find_clip(cast, name);
    }
    if (!(frame >= 0 && frame <= (float)clip.frame_count && frame <= UINT16_MAX)) {
        return job_fail(stage->job, stage->path, "clip \"%s\" has %u frames, and no frame %g", name,
                        clip.frame_count, frame);
    }
    shot->frame = (uint32_t)llround((double)frame * MBJ_ONE);
    return true;
}

static bool check_skin(const Cast *cast, const char *name) {
    Buffer names = {.arena = cast->stage->job->scratch};
    for (int a = 0; a < cast->actor_count; a++) {
        const mbj_model *model = cast->actors[a].model;
        if (mbj_find_skin(model, name) != MBJ_NONE) {
            return true;
        }
        for (int s = 0; s < model->skin_count; s++) {
            name_list_add(&names, mbj_skin_name(model, s));
        }
    }
    return fail_to_find(cast->stage, "skin", name, &names);
}

bool cast_gather(Stage *stage, Cast *cast, Shot *shot) {
    const PreviewOptions *options = stage->options;
    *shot = (Shot){MBJ_NONE, 0, options->lod};
    if (!load_models(stage, cast) || !choose_clip(cast, shot) ||
        (options->skin && !check_skin(cast, options->skin))) {
        return false;
    }
    if (options->lod >= cast->lod_count) {
        return job_fail(stage->job, stage->path, "there is no level of detail %u; the last is %u",
                        options->lod, cast->lod_count - 1);
    }
    return true;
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
