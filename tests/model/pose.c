#include "model/pose.h"
#include "model/arm.h"

TestSuite(pose, .init = fixture_start, .fini = fixture_finish);

Test(pose, skinning_blends_the_joints_motions) {
    Poser poser = poser_create(job->arena, arm_asset().models);
    const Vec3 *points = poser_pose(&poser, (Moment){0, 4});
    assert_vec3(points[0], 0, 0, 0);
    assert_vec3(points[1], 2, 2, 0);
    assert_vec3(points[2], 2.25F, 0.75F, 0);
    assert_vec3(poser_pose(&poser, (Moment){0, 2})[1], 2 + sqrtf(2), sqrtf(2), 0);
    assert_vec3(poser_pose(&poser, MOMENT_REST)[1], 4, 0, 0);
    assert_vec3(poser.globals[1].translation, 2, 0, 0);
}

Test(pose, scale_acts_before_rotation_and_children_inherit_it) {
    Model *model = arm_asset().models;
    cr_assert_not(model_has_scale(model));
    Track *tracks = model->timelines[0].tracks;
    tracks[0].scales = (ScaleKey[]){{0, {1, 1, 1}}, {4, {3, -1, 1}}};
    tracks[0].scale_count = 2;
    tracks[1].scales = (ScaleKey[]){{4, {0.5F, 7, 7}}};
    tracks[1].scale_count = 1;
    cr_assert(model_has_scale(model));
    Poser poser = poser_create(job->arena, model);
    /* The forearm is halved and turned up, to (2, 1, 0), before the shoulder's scale acts. */
    assert_vec3(poser_pose(&poser, (Moment){0, 4})[1], 6, -1, 0);
    assert_vec3(poser.globals[1].translation, 6, 0, 0);
    assert_vec3(poser_pose(&poser, (Moment){0, 2})[1], 4 + sqrtf(2), 0, 0);
    assert_vec3(poser_pose(&poser, MOMENT_REST)[1], 4, 0, 0);
}

Test(pose, a_channel_holds_its_end_keys) {
    Poser poser = poser_create(job->arena, arm_asset().models);
    assert_vec3(poser_pose(&poser, (Moment){0, -9})[1], 4, 0, 0);
    assert_vec3(poser_pose(&poser, (Moment){0, 99})[1], 2, 2, 0);
}

Test(pose, a_curved_track_follows_a_cubic) {
    /* x = frame^3, whose slope is 3 frame^2. */
    TranslationKey keys[] = {{1, {1, 0, 0}, {3, 0, 0}}, {3, {27, 0, 0}, {27, 0, 0}}};
    Track track = {.translations = keys, .translation_count = 2};
    assert_near(track_sample(&track, 1.5F).translation.x, 7.5);
    track.is_curved = true;
    assert_near(track_sample(&track, 1.5F).translation.x, 3.375);
    assert_near(track_sample(&track, 4).translation.x, 27);
}

Test(pose, of_two_keys_at_one_frame_the_later_wins) {
    TranslationKey keys[] = {{.frame = 0}, {2, .value.x = 4}, {2, .value.x = 9}};
    Track track = {.translations = keys, .translation_count = 3};
    assert_near(track_sample(&track, 1).translation.x, 2);
    assert_near(track_sample(&track, 2).translation.x, 9);
}

Test(pose, vertex_frames_blend_and_hold) {
    Poser poser = poser_create(job->arena, growing_asset().models);
    assert_vec3(poser_pose(&poser, (Moment){0, 1.25F})[1], 1.25F, 0, 0);
    assert_vec3(poser_pose(&poser, (Moment){0, 7})[1], 2, 0, 0);
    assert_vec3(poser_pose(&poser, MOMENT_REST)[1], 0, 0, 0);
}

Test(pose, spans_join_clips_that_overlap_on_one_timeline) {
    Model *model = arm_asset().models;
    add_clip(model, "elsewhere", 0, 2);
    model->clips[1].timeline = 1;
    add_clip(model, "next", 7, 2);
    add_clip(model, "inside", 1, 2);
    add_clip(model, "touching", 4, 3);
    uint32_t count;
    const FrameSpan *spans = model_spans(job->arena, model, &count);
    const FrameSpan expected[] = {{0, 0, 6}, {0, 7, 8}, {1, 0, 1}};
    cr_assert_eq(count, COUNT_OF(expected));
    cr_assert_arr_eq(spans, expected, sizeof expected);
}

Test(pose, moments_are_the_rest_and_each_shown_half_frame) {
    Model *model = growing_asset().models;
    model->clips[0] = (Clip){.first_frame = 1, .frame_count = 9};
    add_clip(model, "hidden", 3, 2);
    uint32_t count;
    const Moment *moments = model_moments(job->arena, model, &count);
    cr_assert(count == 4 && moments[0].timeline == NONE);
    cr_assert(moments[1].frame == 1 && moments[2].frame == 1.5F && moments[3].frame == 2);
    model->precision.whole_frames_only = true;
    cr_assert(model_moments(job->arena, model, &count)[2].frame == 2 && count == 3);
    model->kind = MODEL_STATIC;
    model_moments(job->arena, model, &count);
    cr_assert_eq(count, 1);
}

Test(pose, size_counts_drawn_points_then_poses_then_joints) {
    Model *arm = arm_asset().models;
    cr_assert_eq(model_size(job->scratch, arm), 4);
    cr_assert_eq(model_size(job->scratch, growing_asset().models), 2);
    arm->lods[0].triangle_count = 0;
    cr_assert_eq(model_size(job->scratch, arm), 2);
    arm->source_size = 7;
    cr_assert_eq(model_size(job->scratch, arm), 7);
}
