/* What the second release adds to a model, and its further ways of posing one. */
#include "game.h"

static void state_parts(const mbj_model *model) {
    for (int i = 0; i < model->part_count; i++) {
        fact(" part %d unlit %d", i, model->parts[i].is_unlit);
        for (int skin = 0; skin < model->skin_count; skin++) {
            fact("  skin %d material %d", skin, mbj_part_material(model, i, skin));
        }
    }
}

mbj_matrix *joint_matrices(const mbj_model *model, int clip) {
    mbj_transform *joints = allocate(model->joint_count * sizeof *joints);
    mbj_matrix *matrices = allocate(model->joint_count * sizeof *matrices);
    mbj_sample_joints(model, clip, 0, joints);
    mbj_joint_matrices(model, joints, matrices);
    return matrices;
}

void state_matrix(const mbj_model *model, const mbj_matrix *matrix) {
    double turn[9], place[3];
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            turn[3 * row + column] =
                (double)matrix->m[row][column] / (MBJ_ROTATION_ONE >> model->matrix_shift);
        }
        place[row] = matrix->m[row][3];
    }
    fact_near("  turned", turn, 9, 0.002);
    fact_near("  placed", place, 3, slack(model));
}

static void state_steps(mbj_player *player, int clip, uint32_t frame, const mbj_pose *played) {
    const mbj_model *model = played->model;
    int last = model->joint_count - 1;
    mbj_transform *joints = allocate(model->joint_count * sizeof *joints);
    mbj_matrix *palette = allocate(model->palette_count * sizeof *palette);
    mbj_pose *pose = new_pose(model);
    mbj_play_joints(player, clip, frame, joints);
    mbj_build_palette(model, joints, palette);
    mbj_skin_vertices(model, palette, 0, pose);
    require_same_pose(played, pose);

    if (model->has_scale) {
        fact_near("  stretch", (double[]){THREE(joints[last].stretch)}, 3, 16);
    }
    mbj_matrix matrix;
    mbj_joint_from_palette(model, palette, last, &matrix);
    state_matrix(model, &matrix);
}

static void state_clip(mbj_player *lean, mbj_player *player, int clip, mbj_pose *pose) {
    const uint32_t frame = 7 * MBJ_ONE / 4;
    const mbj_model *model = pose->model;
    fact(" clip %d at 1.75", clip);
    mbj_play(lean, clip, frame, 0, pose);
    if (pose->is_hidden) {
        return;
    }
    state_pose(pose);
    mbj_pose *other = new_pose(model);
    mbj_play(player, clip, frame, 0, other);
    require_same_pose(pose, other);

    mbj_box box;
    mbj_play_bounds(player, clip, frame, &box);
    require_within(pose, &box);
    if (model->kind == MBJ_SKINNED) {
        state_steps(player, clip, frame, pose);
    }
}

void state_additions(const mbj_model *model) {
    fact(" rest clip %d scale %d matrix shift %d", mbj_rest_clip(model), model->has_scale,
         model->matrix_shift);
    state_parts(model);

    size_t bytes = mbj_lean_player_bytes(model);
    mbj_player *lean = mbj_init_lean_player(model, allocate(bytes), bytes);
    REQUIRE(lean);
    mbj_player *player = new_player(model);
    mbj_pose *pose = new_pose(model);
    for (int clip = 0; clip < model->clip_count; clip++) {
        state_clip(lean, player, clip, pose);
    }
}
