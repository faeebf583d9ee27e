#include "float_player.h"

/* The model with one timeline and its clips, as an animator takes it. */
static const Model *one_timeline(Arena *arena, const Model *model, uint32_t timeline) {
    Model *part = ARENA_COPY(arena, Model, model, 1);
    part->timelines += timeline;
    part->timeline_count = 1;
    part->clips = NULL;
    part->clip_count = 0;
    for (const Clip *clip = model->clips; clip < model->clips + model->clip_count; clip++) {
        if (clip->timeline == timeline) {
            *ARENA_PUSH(arena, part->clips, part->clip_count) = *clip;
            part->clips[part->clip_count - 1].timeline = 0;
        }
    }
    return part;
}

static void create_animators(Arena *arena, const Model *model, FloatPlayer *player) {
    const Animator *first = NULL;
    player->animators = ARENA_NEW(arena, Animator *, model->timeline_count);
    for (const Clip *clip = model->clips; clip < model->clips + model->clip_count; clip++) {
        if (player->animators[clip->timeline]) {
            continue;
        }
        Animator *animator = animator_create(arena, one_timeline(arena, model, clip->timeline));
        player->animators[clip->timeline] = animator;
        player->model_bytes +=
            animator->model_bytes - (first ? model->joint_count * sizeof(Matrix) : 0);
        first = first ? first : animator;
        animator->inverse_binds = first->inverse_binds;
        animator->globals = first->globals;
        player->palette = animator->palette = first->palette;
    }
}

bool float_player_create(Job *job, const Subject *subject, FloatPlayer *player) {
    const Model *model = subject_model(subject);
    *player = (FloatPlayer){0};
    if (model->kind == MODEL_SKINNED) {
        create_animators(job->scratch, model, player);
        player->skinner = skinner_create(job->scratch, model);
        player->drawn = &player->skinner->drawn;
        player->model_bytes += player->skinner->model_bytes;
        return true;
    }
    Md2File file;
    if (!md2_open(job, subject->source.path, subject->source.bytes, &file)) {
        return false;
    }
    player->md2 = md2_player_create(job->scratch, &file, model);
    player->drawn = &player->md2->drawn;
    player->model_bytes = player->md2->model_bytes;
    return true;
}

float float_player_clip_frame(const FloatPlayer *player, const Clip *clip, uint32_t milliseconds) {
    uint32_t period = player->md2 ? clip->frame_count : clip->frame_count - 1;
    if (period == 0) {
        return 0;
    }
    double frame = milliseconds * 0.001 * clip->fps;
    uint64_t whole = (uint64_t)frame;
    /* Rounding to a float must not reach the next frame, which may be beyond the clip. */
    return (float)(whole % period) + min_float((float)(frame - (double)whole), 0.99F);
}

void float_player_play(const FloatPlayer *player, const Clip *clip, float frame) {
    if (player->md2) {
        md2_player_play(player->md2, clip, frame);
    } else {
        animator_play(player->animators[clip->timeline], clip, frame);
        skinner_run(player->skinner, player->palette);
    }
}

Vec3 float_player_vector(const FloatPlayer *player, const float *vector) {
    return player->md2 ? (Vec3){vector[1], vector[2], vector[0]}
                       : (Vec3){vector[0], vector[1], vector[2]};
}
