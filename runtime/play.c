/* One call for every kind of model. It has a file to itself because it links all the others. */
#include "mbj_skeleton.h"

void mbj_play(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *pose) {
    const mbj_model *model = player->model;
    if (model->kind == MBJ_SKINNED && mbj_is_index(clip, model->clip_count)) {
        mbj_matrix *palette = player->palette;
        mbj_move_cursor(player, mbj_clip_record(model, clip), frame);
        mbj_matrices_for_role(model, player->joints, MBJ_MOVES_JOINTS, palette);
        mbj_palette_for_role(model, palette, MBJ_MOVES_VERTICES, palette);
        mbj_skin_vertices(model, palette, lod, pose);
    } else {
        mbj_play_keys(player, clip, frame, lod, pose);
    }
}
