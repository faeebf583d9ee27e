/* A box for every kind of model. It has a file to itself because it links the code for all. */
#include "mbj_skeleton.h"

void mbj_play_bounds(mbj_player *player, int clip, uint32_t frame, mbj_box *box) {
    const mbj_model *model = player->model;
    if (model->kind == MBJ_SKINNED && mbj_is_index(clip, model->clip_count)) {
        mbj_skinned_bounds(model, mbj_play_palette(player, clip, frame), box);
    } else {
        mbj_key_bounds(model, clip, frame, box);
    }
}
