/* Clips, and the frame that a time stands for. */
#include "mbj_private.h"

enum { MILLISECONDS = 1000 };

const uint8_t *mbj_clip_record(const mbj_model *model, int clip) {
    if (!mbj_is_index(clip, model->clip_count)) {
        return NULL;
    }
    return mbj_inside(model)->clips + clip * MBJ_CLIP_BYTES;
}

mbj_result mbj_get_clip(const mbj_model *model, int index, mbj_clip *clip) {
    const uint8_t *record = mbj_clip_record(model, index);
    if (!record) {
        return MBJ_ERROR_NOT_FOUND;
    }
    clip->name = mbj_string(&mbj_inside(model)->file, mbj_u32(record + MBJ_CLIP_NAME_AT));
    clip->first_frame = mbj_i32(record + MBJ_CLIP_FIRST_FRAME_AT);
    clip->frame_count = mbj_clip_last_frame(record) + 1;
    clip->fps = mbj_u32(record + MBJ_CLIP_FPS_AT) & INT32_MAX;
    clip->loops = (mbj_u16(record + MBJ_CLIP_LENGTH_AT) & MBJ_CLIP_LOOPS) != 0;
    return MBJ_OK;
}

int mbj_find_clip(const mbj_model *model, const char *name) {
    mbj_clip clip;
    for (int index = 0; mbj_get_clip(model, index, &clip) == MBJ_OK; index++) {
        if (mbj_same_text(clip.name, name)) {
            return index;
        }
    }
    return MBJ_NONE;
}

int mbj_rest_clip(const mbj_model *model) {
    const mbj_file *file = &mbj_inside(model)->file;
    mbj_span records = mbj_chunk(file, MBJ_CHUNK_REST_CLIPS);
    for (uint32_t r = 0; r < records.size / MBJ_REST_BYTES; r++) {
        const uint8_t *record = records.data + r * MBJ_REST_BYTES;
        int clip = mbj_i32(record + MBJ_REST_CLIP_AT);
        if (mbj_string(file, mbj_u32(record + MBJ_REST_MODEL_NAME_AT)) == model->name &&
            mbj_is_index(clip, model->clip_count)) {
            return clip;
        }
    }
    return MBJ_NONE;
}

uint32_t mbj_clip_frame(const mbj_model *model, int clip, uint32_t milliseconds,
                        mbj_repeat repeat) {
    const uint8_t *record = mbj_clip_record(model, clip);
    if (!record) {
        return 0;
    }
    uint64_t fps = mbj_u32(record + MBJ_CLIP_FPS_AT) & INT32_MAX;
    uint64_t frame = mbj_divide(fps * milliseconds, MILLISECONDS);
    uint32_t last = mbj_clip_last_frame(record) * MBJ_ONE;
    int is_stored_looping = (mbj_u16(record + MBJ_CLIP_LENGTH_AT) & MBJ_CLIP_LOOPS) != 0;
    uint32_t period = mbj_has_keys(model) ? last + MBJ_ONE : last;
    if (period > 0 && (repeat == MBJ_AS_STORED ? is_stored_looping : repeat == MBJ_LOOP)) {
        return (uint32_t)(frame - mbj_divide(frame, period) * period);
    }
    return frame < last ? (uint32_t)frame : last;
}
