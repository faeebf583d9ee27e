#include "preview/outline.h"

bool outline_find_model(Job *job, const char *path, const mbj_file *file, const char *name,
                        int *index) {
    const char **names = ARENA_NEW(job->arena, const char *, (size_t)file->model_count);
    for (int m = 0; m < file->model_count; m++) {
        names[m] = mbj_model_name(file, m);
    }
    uint32_t found;
    bool is_found =
        select_name(job, path, "model", name, names, (uint32_t)file->model_count, &found);
    *index = (int)found;
    return is_found;
}

ModelOutline outline_of(Arena *arena, const mbj_model *model) {
    Clip *clips = ARENA_NEW(arena, Clip, (size_t)model->clip_count);
    mbj_clip clip;
    for (int c = 0; mbj_get_clip(model, c, &clip) == MBJ_OK; c++) {
        clips[c] = (Clip){.name = clip.name, .frame_count = clip.frame_count};
    }
    return (ModelOutline){.lod_count = (uint32_t)model->lod_count,
                          .clips = clips,
                          .clip_count = (uint32_t)model->clip_count,
                          .blends_to_first = model->kind == MBJ_VERTEX_ANIMATED};
}
