#include "pack/clip_cover.h"

#include <stdlib.h>

static int compare_clips(const void *left, const void *right) {
    const Clip *a = ((const ClipCover *)left)->clip;
    const Clip *b = ((const ClipCover *)right)->clip;
    if (a->timeline != b->timeline) {
        return a->timeline < b->timeline ? -1 : 1;
    }
    if (a->first_frame != b->first_frame) {
        return a->first_frame < b->first_frame ? -1 : 1;
    }
    return (a > b) - (a < b);
}

ClipCover *cover_clips(Arena *arena, const Model *model, uint32_t steps_per_frame) {
    ClipCover *covers = ARENA_NEW(arena, ClipCover, model->clip_count);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        covers[c].clip = &model->clips[c];
    }
    qsort(covers, model->clip_count, sizeof *covers, compare_clips);

    int32_t steps = (int32_t)steps_per_frame;
    int32_t shown = model->kind == MODEL_VERTEX ? (int32_t)model->frame_count : INT32_MAX;
    int32_t next = 0; /* the timeline's first step that is not covered yet */
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = covers[c].clip;
        int32_t start = clip->first_frame * steps;
        int32_t end_frame = clip->first_frame + (int32_t)clip->frame_count;
        int32_t last = ((end_frame < shown ? end_frame : shown) - 1) * steps;
        if (c == 0 || clip->timeline != covers[c - 1].clip->timeline || next < start) {
            next = start;
        }
        covers[c].first = (uint32_t)(next - start);
        next = next > last ? next : last + 1;
        covers[c].end = (uint32_t)(next - start);
    }
    return covers;
}
