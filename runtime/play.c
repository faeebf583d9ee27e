/* One call for every kind of model. It has a file to itself because it links all the others. */
#include "mbj_skeleton.h"

void mbj_play(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *pose) {
    const mbj_model *model = player->model;
    if (model->kind == MBJ_SKINNED && mbj_is_index(clip, model->clip_count)) {
        mbj_skin_vertices(model, mbj_play_palette(player, clip, frame), lod, pose);
    } else {
        mbj_play_keys(player, clip, frame, lod, pose);
    }
}
