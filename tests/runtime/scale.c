/* Joints that scale. */
#include "packed/packed.h"

#include <string.h>

TestSuite(scale, .init = fixture_start, .fini = fixture_finish);

enum { JOINTS = 3, SIDE = 6, FRAMES = 9 };

/* Joints at heights 0, 2 and 4, all turning. Joint `joint` grows to `scale` by the last frame. */
static Model growing(uint32_t joint, Vec3 scale, uint32_t influences) {
    Model model = sheet_model(SIDE);
    add_chain(&model, JOINTS, influences, FRAMES);
    add_random_keys(&model, 0.4F);
    model.joints[1].bind.rotation = quat_about_axis(1, 0.7);
    model.influences[0].count = 0;
    add_scale_key(&model, joint, 2, UNIT_SCALE);
    add_scale_key(&model, joint, FRAMES - 1, scale);
    return model;
}

static void assert_holds(const mbj_box *box, const mbj_pose *pose) {
    for (uint32_t i = 0; i < 4 * pose->model->vertex_count; i++) {
        uint32_t axis = i % 4;
        if (axis < 3) {
            int32_t place = pose->origin[axis] + pose->positions[i] * (1 << pose->shift);
            cr_assert(box->min[axis] <= place && place <= box->max[axis]);
        }
    }
}

Test(scale, any_scale_plays_within_the_tolerance_and_its_box) {
    const struct {
        Vec3 scale;
        int matrix_shift;
    } cases[] = {{{1.5F, 1.5F, 1.5F}, 0}, {{1, 0.1F, 1.2F}, 0}, {{0, 0, 0}, 0},
                 {{-1, 1, 1}, 0},         {{1, 2.5F, -2}, 1},   {{9, 9, 9}, 3}};
    for (uint32_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        Model model = growing(1, cases[i / 2].scale, i % 2 ? 3 : 1);
        Played played = play_model(model);
        cr_assert(played.model->has_scale && played.file.version == 2);
        cr_assert_eq(played.model->matrix_shift, cases[i / 2].matrix_shift);
        for (uint32_t half = 0; half < 2 * FRAMES - 1; half += 2 - i % 2) {
            mbj_transform joints[JOINTS];
            mbj_matrix palette[JOINTS + 1];
            mbj_box box;
            mbj_play(played.player, 0, half * MBJ_ONE / 2, 0, played.pose);
            assert_same_triangles(played.pose, &model, (Moment){0, (float)half / 2}, 0.002F * SIDE);
            mbj_sample_joints(played.model, 0, half * MBJ_ONE / 2, joints);
            mbj_joint_matrices(played.model, joints, palette);
            mbj_joint_palette(played.model, palette, palette);
            mbj_skinned_bounds(played.model, palette, &box);
            assert_holds(&box, played.pose);
            mbj_play_bounds(played.player, 0, half * MBJ_ONE / 2, &box);
            assert_holds(&box, played.pose);
        }
    }
}

Test(scale, other_models_keep_format_1_and_ignore_it) {
    Model model = sheet_model(SIDE);
    add_chain(&model, 1, 1, FRAMES);
    Played played = play_model(model);
    cr_assert(!played.model->has_scale && played.file.version == 1);
    mbj_transform joint = {.rotation[3] = MBJ_ROTATION_ONE, .stretch = {MBJ_ONE, 5, -9}};
    mbj_matrix matrix;
    mbj_joint_matrices(played.model, &joint, &matrix);
    cr_assert_eq(matrix.m[0][0], MBJ_ROTATION_ONE);
}

static double entry(const mbj_model *model, const mbj_matrix *matrix, int row, int column) {
    return (double)matrix->m[row][column] / (MBJ_ROTATION_ONE >> model->matrix_shift);
}

Test(scale, blends_layers_and_retargets_and_clamps) {
    Model source = sheet_model(SIDE);
    add_chain(&source, JOINTS, 1, 2);
    add_scale_key(&source, 1, 0, UNIT_SCALE);
    add_scale_key(&source, 1, 1, (Vec3){1, 5, -1});
    const mbj_model *model = play_model(source).model;
    mbj_transform joints[JOINTS], grown[JOINTS], moved[JOINTS];
    mbj_matrix matrices[JOINTS];
    mbj_sample_joints(model, 0, 0, joints);
    mbj_sample_joints(model, 0, MBJ_ONE, grown);
    mbj_mix_joints(model, joints, grown, MBJ_ONE / 4, 1);
    mbj_retarget_joints(model, joints, (int16_t[]){0, 1, 2}, model, moved);
    mbj_joint_matrices(model, moved, matrices);
    cr_assert_float_eq(entry(model, &matrices[2], 1, 1), 2, 0.01);
    cr_assert_float_eq(entry(model, &matrices[2], 2, 2), 0.5, 0.05);
    cr_assert_float_eq(from_units(model, matrices[2].m[1][3]), 2 + 2 * 2, 0.01);

    moved[0].stretch[0] = 100 * MBJ_ONE;
    moved[0].stretch[2] = -100 * MBJ_ONE;
    mbj_joint_matrices(model, moved, matrices);
    cr_assert_float_eq(entry(model, &matrices[0], 0, 0), 8, 1e-6);
    cr_assert_float_eq(entry(model, &matrices[0], 2, 2), -8, 1e-6);
    mbj_joint_matrices(model, NULL, matrices);
    cr_assert_float_eq(entry(model, &matrices[2], 1, 1), 1, 1e-6);
}

/* The sheet is tilted by 45 degrees about X, so that its normal is (0, -1, 1), and then scaled. */
Test(scale, normals_stay_upright_on_the_surface) {
    const Vec3 cases[][2] = {{{1, 4, 1}, {0, -1, 4}},
                             {{1, 0.02F, 1}, {0, -50, 1}},
                             {{1, 0, 1}, {0, -1, 0}},
                             {{2, 1, -3}, {0, -3, -1}},
                             {{0.1F, 0.1F, 0.1F}, {0, -1, 1}}};
    for (uint32_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        Model model = sheet_model(SIDE);
        add_chain(&model, JOINTS, 1 + i % 2, 1);
        model.joints[1].bind.translation.y = 0;
        for (uint32_t p = 0; p < model.point_count; p++) {
            model.influences[p] =
                i % 2 ? (Influence){2, {1, 2}, {0.5F, 0.5F}} : (Influence){1, {1}, {1}};
        }
        add_scale_key(&model, 0, 0, cases[i / 2][0]);
        add_rotation_key(&model, 1, 0, quat_about_axis(0, PI / 4));
        Played played = play_model(model);
        mbj_play(played.player, 0, 0, 0, played.pose);
        for (uint32_t v = 0; v < played.model->vertex_count; v++) {
            const int8_t *normal = played.pose->normals + 4 * v;
            assert_near((Vec3){normal[0], normal[1], normal[2]},
                        vec3_scale(vec3_normalize(cases[i / 2][1]), 126), 7);
        }
    }
}
