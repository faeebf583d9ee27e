/* One call for every kind of model. It has a file to itself because it links all the others. */
#include "mbj_private.h"

void mbj_play(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *pose) {
    const mbj_model *model = player->model;
    if (model->kind != MBJ_SKINNED || !mbj_clip_record(model, clip)) {
        mbj_play_keys(player, clip, frame, lod, pose);
        return;
    }
    mbj_sample_joints(model, clip, frame, player->joints);
    mbj_joint_matrices(model, player->joints, player->palette);
    mbj_palette(model, player->palette, player->palette);
    mbj_skin(model, player->palette, lod, pose);
}
