#include "rival.h"

bool rival_create(Job *job, const Subject *subject, Rival *rival) {
    const Model *model = subject_model(subject);
    *rival = (Rival){0};
    if (model->kind == MODEL_SKINNED) {
        rival->animator = animator_create(job->scratch, model);
        rival->skinner = skinner_create(job->scratch, model);
        rival->drawn = &rival->skinner->drawn;
        rival->model_bytes = rival->animator->model_bytes + rival->skinner->model_bytes;
        return true;
    }
    Md2File file;
    if (!md2_open(job, subject->source.path, subject->source.bytes, &file)) {
        return false;
    }
    rival->md2 = md2_player_create(job->scratch, &file, model);
    rival->drawn = &rival->md2->drawn;
    rival->model_bytes = rival->md2->model_bytes;
    return true;
}

float rival_clip_frame(const Rival *rival, const Clip *clip, uint32_t milliseconds) {
    uint32_t period = rival->md2 ? clip->frame_count : clip->frame_count - 1;
    if (period == 0) {
        return 0;
    }
    double frame = milliseconds * 0.001 * clip->fps;
    uint64_t whole = (uint64_t)frame;
    /* Rounding to a float must not reach the next frame, which may be beyond the clip. */
    return (float)(whole % period) + min_float((float)(frame - (double)whole), 0.99F);
}

void rival_play(const Rival *rival, const Clip *clip, float frame) {
    if (rival->md2) {
        md2_player_play(rival->md2, clip, frame);
    } else {
        animator_play(rival->animator, clip, frame);
        skinner_skin(rival->skinner, rival->animator->palette);
    }
}

Vec3 rival_vector(const Rival *rival, const float *vector) {
    return rival->md2 ? (Vec3){vector[1], vector[2], vector[0]}
                      : (Vec3){vector[0], vector[1], vector[2]};
}
