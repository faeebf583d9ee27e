#include "model/select.h"

#include "base/name_list.h"

ModelOutline model_outline(const Model *model) {
    return (ModelOutline){
        .lod_count = model->lod_count, .clips = model->clips, .clip_count = model->clip_count};
}

static bool fail_to_find(Job *job, const char *path, const char *kind, const char *name,
                         Buffer *names) {
    return job_fail(job, path, "there is no %s \"%s\"; it has %s", kind, name,
                    name_list_text(names));
}

bool select_name(Job *job, const char *path, const char *kind, const char *name,
                 const char *const *names, uint32_t count, uint32_t *index) {
    Buffer offered = {.arena = job->arena};
    for (*index = 0; *index < count; ++*index) {
        if (strcmp(names[*index], name) == 0) {
            return true;
        }
        name_list_add(&offered, names[*index]);
    }
    return fail_to_find(job, path, kind, name, &offered);
}

static bool check_lod(Job *job, const char *path, const ModelOutline *models, uint32_t count,
                      uint32_t lod) {
    uint32_t most = 1;
    for (uint32_t m = 0; m < count; m++) {
        most = models[m].lod_count > most ? models[m].lod_count : most;
    }
    return lod < most ||
           job_fail(job, path, "there is no level of detail %u; it has 0 to %u", lod, most - 1);
}

static bool find_clip(Job *job, const char *path, const ModelOutline *models, uint32_t count,
                      const char *name, SelectedPose *pose) {
    for (uint32_t m = 0; m < count; m++) {
        for (uint32_t c = 0; c < models[m].clip_count; c++) {
            if (strcmp(models[m].clips[c].name, name) == 0) {
                *pose = (SelectedPose){.model = m, .clip = (int32_t)c};
                return true;
            }
        }
    }
    /* A weapon repeats its owner's clips, so one model's will do. */
    Buffer offered = {.arena = job->arena};
    for (uint32_t m = 0; m < count && offered.size == 0; m++) {
        for (uint32_t c = 0; c < models[m].clip_count; c++) {
            name_list_add(&offered, models[m].clips[c].name);
        }
    }
    return fail_to_find(job, path, "clip", name, &offered);
}

bool select_pose(Job *job, const char *path, const ModelOutline *models, uint32_t count,
                 const Selection *selection, SelectedPose *pose) {
    double frame = selection->frame;
    *pose = (SelectedPose){.clip = NONE};
    if (!(frame >= 0)) {
        return job_fail_usage(job, "there is no frame %g", frame);
    }
    if (!check_lod(job, path, models, count, selection->lod)) {
        return false;
    }
    if (!selection->clip) {
        if (frame > 0) {
            job_warn(job, path, "without --clip, --frame does nothing: this is the rest pose");
        }
        return true;
    }
    if (!find_clip(job, path, models, count, selection->clip, pose)) {
        return false;
    }
    const ModelOutline *model = &models[pose->model];
    uint32_t last = model->clips[pose->clip].frame_count - 1;
    bool is_past_end = model->blends_to_first ? frame >= last + 1 : frame > last;
    if (is_past_end) {
        job_warn(job, path, "frame %g is past the end of \"%s\": this is its last, frame %u", frame,
                 selection->clip, last);
    }
    pose->frame = is_past_end ? last : frame;
    return true;
}
