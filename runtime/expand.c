/* Clips with every key decoded, for games that have memory to spare. */
#include "mbj_private.h"

struct mbj_expanded_clip {
    const mbj_model *model;
    int clip;
    int first_key;
    mbj_pose *keys; /* one per frame */
};

static uint32_t frame_count(const mbj_model *model, int clip) {
    const uint8_t *record = mbj_clip_record(model, clip);
    return record && model->kind == MBJ_VERTEX_ANIMATED ? mbj_clip_last_frame(record) + 1 : 0;
}

size_t mbj_expanded_clip_bytes(const mbj_model *model, int clip) {
    size_t count = frame_count(model, clip);
    size_t pose_bytes = mbj_pose_bytes(model);
    if (count == 0 || count > INT32_MAX / pose_bytes) {
        return 0;
    }
    mbj_layout header = {NULL, 0};
    mbj_take(&header, sizeof(mbj_expanded_clip));
    return header.used + count * pose_bytes;
}

const mbj_expanded_clip *mbj_expand_clip(mbj_player *player, int clip, int lod, void *memory,
                                         size_t bytes) {
    const mbj_model *model = player->model;
    size_t needed = mbj_expanded_clip_bytes(model, clip);
    mbj_layout layout;
    if (needed == 0 || !mbj_claim(&layout, memory, bytes, needed)) {
        return NULL;
    }
    const uint8_t *record = mbj_clip_record(model, clip);
    uint32_t count = mbj_clip_last_frame(record) + 1;
    mbj_expanded_clip *expanded = (mbj_expanded_clip *)memory;
    mbj_take(&layout, sizeof *expanded);
    expanded->model = model;
    expanded->clip = clip;
    expanded->first_key = (int)mbj_u16(record + MBJ_CLIP_START_AT);
    expanded->keys = (mbj_pose *)mbj_take(&layout, count * sizeof(mbj_pose));
    for (uint32_t frame = 0; frame < count; frame++) {
        mbj_pose *key = &expanded->keys[frame];
        mbj_lay_out_pose(&layout, model, key);
        mbj_play_keys(player, clip, frame * MBJ_ONE, lod, key);
    }
    return expanded;
}

void mbj_play_expanded(const mbj_expanded_clip *clip, uint32_t frame, mbj_pose *pose) {
    mbj_keys keys;
    mbj_find_keys(clip->model, clip->clip, frame, &keys);
    if (keys.from_key == MBJ_NONE) {
        pose->is_hidden = 1;
        return;
    }
    mbj_mix_poses(&clip->keys[keys.from_key - clip->first_key],
                  &clip->keys[keys.to_key - clip->first_key], keys.weight, pose);
}
