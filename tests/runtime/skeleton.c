/* Playing skeletons. */
#include "packed/packed.h"

#include <string.h>

TestSuite(skeleton, .init = fixture_start, .fini = fixture_finish);

enum { JOINTS = 3 };

/* Joints at heights 0, 2 and 4. Over 4 frames j0 moves 8 along X, and j1 turns 90 degrees about Z.
 */
static Model arm(void) {
    Model model = sheet_model(6);
    add_chain(&model, JOINTS, 1, 5);
    add_translation_key(&model, 0, 0, (Vec3){0, 0, 0});
    add_translation_key(&model, 0, 4, (Vec3){8, 0, 0});
    add_rotation_key(&model, 1, 0, QUAT_IDENTITY);
    add_rotation_key(&model, 1, 4, quat_about_axis(2, PI / 2));
    return model;
}

static Vec3 place_of(const mbj_model *model, const mbj_matrix *joint) {
    return (Vec3){(float)from_units(model, joint->m[0][3]),
                  (float)from_units(model, joint->m[1][3]),
                  (float)from_units(model, joint->m[2][3])};
}

static void assert_tip(const mbj_model *model, const mbj_transform *joints, Vec3 wanted) {
    mbj_matrix matrices[JOINTS];
    mbj_joint_matrices(model, joints, matrices);
    assert_near(place_of(model, &matrices[mbj_find_joint(model, "j2")]), wanted, 0.012F);
}

Test(skeleton, names_and_parents) {
    const mbj_model *model = play_model(arm()).model;
    cr_assert_eq(mbj_find_joint(model, "tail"), MBJ_NONE);
    cr_assert_str_eq(mbj_joint_name(model, 1), "j1");
    cr_assert_str_eq(mbj_joint_name(model, JOINTS), "");
    cr_assert_eq(mbj_joint_parent(model, 2), 1);
    cr_assert_eq(mbj_joint_parent(model, 0), MBJ_NONE);
    cr_assert_eq(mbj_joint_parent(model, -5), MBJ_NONE);
}

Test(skeleton, sampling_at_any_time) {
    const mbj_model *model = play_model(arm()).model;
    mbj_transform joints[JOINTS];
    assert_tip(model, NULL, (Vec3){0, 4, 0});
    mbj_sample_joints(model, 0, 4 * MBJ_ONE / 3, joints);
    assert_tip(model, joints, (Vec3){8.0F / 3 - 1, 2 + sqrtf(3), 0});
    mbj_sample_joints(model, 0, UINT32_MAX, joints);
    assert_tip(model, joints, (Vec3){6, 2, 0});
    mbj_sample_joints(model, MBJ_NONE, MBJ_ONE, joints);
    assert_tip(model, joints, (Vec3){0, 4, 0});
}

Test(skeleton, a_loop_does_not_repeat_its_last_frame) {
    Model model = arm();
    add_clip(&model, "still", 2, 1);
    const mbj_model *packed = play_model(model).model;
    cr_assert_eq(mbj_clip_frame(packed, 0, 450, MBJ_LOOP), MBJ_ONE / 2);
    cr_assert_eq(mbj_clip_frame(packed, 1, 450, MBJ_LOOP), 0);
}

Test(skeleton, clips_apart_and_overlapping_in_a_long_timeline) {
    Model model = sheet_model(3);
    add_chain(&model, 3, 2, 400);
    add_random_keys(&model, 0.5F);
    model.clips[0].frame_count = 200;
    add_clip(&model, "late", 300, 90);
    add_clip(&model, "over", 150, 100);
    Played played = play_model(model);
    for (int c = 0; c < 3; c++) {
        for (uint32_t frame = 0; frame < model.clips[c].frame_count; frame += 15) {
            mbj_play(played.player, c, frame * MBJ_ONE, 0, played.pose);
            Moment moment = {0, (float)model.clips[c].first_frame + (float)frame};
            assert_same_triangles(played.pose, &model, moment, 0.006F);
        }
    }
}

Test(skeleton, blending_layering_and_overriding) {
    const mbj_model *model = play_model(arm()).model;
    mbj_transform joints[JOINTS], end[JOINTS];
    mbj_sample_joints(model, 0, 4 * MBJ_ONE, end);

    mbj_sample_joints(model, 0, 0, joints);
    mbj_mix_joints(model, joints, end, MBJ_ONE / 2, MBJ_NONE);
    assert_tip(model, joints, (Vec3){4 - sqrtf(2), 2 + sqrtf(2), 0});

    mbj_sample_joints(model, 0, 0, joints);
    mbj_mix_joints(model, joints, end, 2 * MBJ_ONE, 1);
    assert_tip(model, joints, (Vec3){-2, 2, 0});

    joints[1] = (mbj_transform){{MBJ_ROTATION_ONE, 0, 0, 0}, {0, 0, to_units(model, 1)}, {0}};
    assert_tip(model, joints, (Vec3){0, 0, 1});
}

Test(skeleton, every_way_to_a_joints_place_gives_the_sources) {
    enum { COUNT = 6, FRAME = 3 };
    Model source = sheet_model(COUNT);
    add_chain(&source, COUNT, 2, 5);
    add_random_keys(&source, 0.9F);
    for (uint32_t j = 0; j < COUNT; j++) {
        source.joints[j].bind.rotation = quat_about_axis((int)j % 3, 0.3);
    }
    source.timelines[0].tracks[2] = (Track){0}; /* at rest, between joints that move */
    const mbj_model *model = play_model(source).model;
    mbj_transform joints[COUNT];
    mbj_matrix palette[COUNT + 1], matrices[COUNT], one;
    mbj_sample_joints(model, 0, FRAME * MBJ_ONE, joints);
    mbj_build_palette(model, joints, palette);
    mbj_joint_matrices(model, joints, matrices);
    Poser poser = poser_create(job->arena, &source);
    poser_move_joints(&poser, (Moment){0, FRAME});
    for (int j = 0; j < COUNT; j++) {
        mbj_joint_from_palette(model, palette, j, &one);
        cr_assert_arr_eq(&one, &matrices[j], sizeof one);
        assert_near(place_of(model, &one), poser.globals[j].translation, 0.03F);
    }
    mbj_joint_from_palette(model, palette, COUNT, &one);
    const mbj_matrix identity = {
        {{MBJ_ROTATION_ONE, 0, 0, 0}, {0, MBJ_ROTATION_ONE, 0, 0}, {0, 0, MBJ_ROTATION_ONE, 0}}};
    cr_assert_arr_eq(&one, &identity, sizeof one);
}

Test(skeleton, normals_turn_with_their_joints) {
    for (uint32_t influences = 1; influences <= MAX_INFLUENCES; influences++) {
        Model model = sheet_model(4);
        add_chain(&model, 4, influences, 1);
        add_rotation_key(&model, 0, 0, quat_about_axis(0, PI / 2));
        Played played = play_model(model);
        mbj_play(played.player, 0, 0, 0, played.pose);
        for (uint32_t v = 0; v < played.model->vertex_count; v++) {
            const int8_t *normal = played.pose->normals + 4 * v;
            assert_near((Vec3){normal[0], normal[1], normal[2]}, (Vec3){0, -127, 0}, 2);
        }
    }
}

/* What a vertex shader does with the palette. */
static Vec3 shade(const mbj_model *model, const mbj_part *part, const mbj_matrix *palette,
                  const uint8_t *joints, uint32_t v) {
    double sum[3] = {0, 0, 0};
    for (uint32_t i = 0; i < 4; i++) {
        const mbj_matrix *matrix = &palette[part->joints[joints[4 * v + i]]];
        for (int row = 0; row < 3; row++) {
            double value = matrix->m[row][3];
            for (uint32_t k = 0; k < 3; k++) {
                value += ldexp(matrix->m[row][k], model->rest->shift - 30) *
                         model->rest->positions[4 * v + k];
            }
            sum[row] += ldexp(value, model->exponent) * model->weights[4 * v + i] / MBJ_WEIGHT_ONE;
        }
    }
    return (Vec3){(float)sum[0], (float)sum[1], (float)sum[2]};
}

Test(skeleton, a_shader_gets_what_the_cpu_does) {
    Model source = sheet_model(8);
    add_chain(&source, 8, 4, 3);
    add_random_keys(&source, 0.5F);
    source.influences[0].count = 0;
    Asset asset = asset_of(source);
    Played played = play_asset(&asset, (PackOptions){.max_joints = 5});
    const mbj_model *model = played.model;
    mbj_transform joints[8];
    mbj_matrix palette[9];
    uint8_t *vertex_joints = ARENA_NEW(job->arena, uint8_t, 4 * model->vertex_count);
    mbj_get_vertex_joints(model, vertex_joints);
    mbj_sample_joints(model, 0, MBJ_ONE, joints);
    mbj_joint_matrices(model, joints, palette);
    mbj_joint_palette(model, palette, palette);
    mbj_skin_vertices(model, palette, 0, played.pose);
    for (const mbj_part *part = model->parts; part < model->parts + model->part_count; part++) {
        for (uint32_t v = part->vertices.first; v < part->vertices.first + part->vertices.count;
             v++) {
            const int16_t *weights = model->weights + 4 * v;
            cr_assert_eq(weights[0] + weights[1] + weights[2] + weights[3], MBJ_WEIGHT_ONE);
            assert_near(shade(model, part, palette, vertex_joints, v),
                        unpack_position(played.pose, v), 0.003F);
        }
    }
}

Test(skeleton, clips_play_on_another_model_by_joint_name) {
    Model clips = arm();
    clips.source_size = 0.6F;
    clips.lods[0].triangle_count = 0;
    const mbj_model *source = play_model(clips).model;
    Model other = sheet_model(30);
    add_chain(&other, JOINTS, 1, 1);
    other.joints[0].name = "j1";
    other.joints[1].name = "hip";
    const mbj_model *target = play_model(other).model;
    int16_t map[JOINTS];
    cr_assert_eq(mbj_match_joints(source, target, map), 1);
    cr_assert_arr_eq(map, ((int16_t[]){MBJ_NONE, 0, 2}), sizeof map);

    mbj_transform sampled[JOINTS], joints[JOINTS];
    mbj_sample_joints(source, 0, 4 * MBJ_ONE, sampled);
    map[0] = 1;
    mbj_retarget_joints(source, sampled, map, target, joints);
    assert_tip(target,
               (mbj_transform[]){{{0, 0, 0, MBJ_ROTATION_ONE}, {0}, {0}}, joints[1], joints[2]},
               (Vec3){8, 20, 0});
    cr_assert_float_eq(joints[0].rotation[2] / (double)MBJ_ROTATION_ONE, sqrt(0.5), 0.002);
    mbj_retarget_joints(target, joints, (int16_t[]){MBJ_NONE, 0, 99}, source, sampled);
    assert_tip(source, sampled, (Vec3){8, 4, 0});
}
