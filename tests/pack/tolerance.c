/* The promise: whatever the model and the options, every pose is within the tolerance. */
#include "packed/packed.h"

#include <stdlib.h>
#include <string.h>

#include "model/edit.h"

TestSuite(tolerance, .init = fixture_start, .fini = fixture_finish);

static void assert_kept(const Asset *asset, PackOptions options) {
    const Model *source = &asset->models[0];
    Played played = play_asset(asset, options);
    const PackedModel *measured = &played.packed.models[0];
    float share = source->kind == MODEL_VERTEX ? 0.005F : 0.002F;
    float tolerance =
        (options.tolerance > 0 ? options.tolerance : share) * model_size(job->scratch, source);
    cr_assert_leq(measured->p99_error, measured->max_error);
    cr_assert_leq(measured->max_error, tolerance);
    for (int i = 0; i < 6; i++) {
        int lod = (int)random_below(source->lod_count);
        uint32_t half_frames =
            source->clip_count ? random_below(2 * source->clips[0].frame_count - 1) : 0;
        mbj_play(played.player, 0, half_frames * (MBJ_ONE / 2), lod, played.pose);
        Moment moment = {source->clip_count ? 0 : NONE, (float)half_frames / 2};
        assert_same_triangles(played.pose, source, moment, tolerance);
    }
}

static Vec3 jitter(Vec3 rest, uint32_t frame) {
    return vec3_add(ripple(rest, frame),
                    (Vec3){random_between(0, 0.3F), random_between(0, 0.3F), 0});
}

static Model random_model(ModelKind kind) {
    uint32_t side = 1 + random_below(6);
    Model model = sheet_model(side);
    if (random_below(2)) {
        add_coarse_lod(&model, side, 0);
    }
    if (kind == MODEL_VERTEX) {
        animate_points(&model, 1 + random_below(20), random_below(2) ? ripple : jitter);
        return model;
    }
    if (kind == MODEL_SKINNED) {
        add_chain(&model, 1 + random_below(6), 1 + random_below(4), 1 + random_below(100));
        add_random_keys(&model, random_below(2) ? 0.3F : 3);
        model.influences[0].count = random_below(2);
    }
    for (uint32_t p = 0; p < model.point_count; p++) {
        model.points[p] = jitter(model.points[p], 0);
    }
    return model;
}

static void try_random_models(ModelKind kind) {
    static const float scales[] = {1, 1e-4F, 1e6F, 37};
    for (uint32_t seed = 1; seed <= 40; seed++) {
        random_seed(seed);
        Asset asset = asset_of(random_model(kind));
        asset_scale(&asset, scales[seed % COUNT_OF(scales)]);
        PackOptions options = {.is_tolerance_share = true, .normals = (NormalMode)random_below(4)};
        options.tolerance = random_below(3) ? powf(10, random_between(-3, -0.5F)) : 0;
        options.max_joints = random_below(2) * 6;
        assert_kept(&asset, options);
    }
}

Test(tolerance, random_static_models) {
    try_random_models(MODEL_STATIC);
}

Test(tolerance, random_vertex_animation) {
    try_random_models(MODEL_VERTEX);
}

Test(tolerance, random_skinned_models) {
    try_random_models(MODEL_SKINNED);
}

Test(tolerance, one_triangle_of_each_kind) {
    for (ModelKind kind = MODEL_STATIC; kind <= MODEL_SKINNED; kind++) {
        Asset asset = asset_of(random_model(kind));
        asset.models[0].lod_count = asset.models[0].lods[0].triangle_count = 1;
        assert_kept(&asset, (PackOptions){0});
    }
}

static Vec3 collapse(Vec3 rest, uint32_t frame) {
    (void)rest;
    return (Vec3){3.25F, -7 + (float)frame, 0.1F};
}

Test(tolerance, no_extent) {
    Model model = sheet_model(2);
    animate_points(&model, 3, collapse);
    Played played = play_model(model);
    mbj_play(played.player, 0, MBJ_ONE, 0, played.pose);
    assert_near(unpack_position(played.pose, 0), (Vec3){3.25F, -6, 0.1F}, 1e-3F);

    model = sheet_model(1);
    memset(model.points, 0, model.point_count * sizeof(Vec3));
    assert_near(unpack_position(play_model(model).model->rest, 0), (Vec3){0, 0, 0}, 0);
}

static Vec3 far_away(Vec3 rest, uint32_t frame) {
    return vec3_add(vec3_scale(ripple(rest, frame), 100), (Vec3){1e6F, -1e6F, 5e3F * (float)frame});
}

Test(tolerance, far_from_the_origin_and_travelling) {
    Model model = sheet_model(5);
    animate_points(&model, 30, far_away);
    Asset asset = asset_of(model);
    assert_kept(&asset, (PackOptions){0});
}

Test(tolerance, a_skinned_model_that_travels_far) {
    Model model = sheet_model(4);
    add_chain(&model, 2, 2, 50);
    add_translation_key(&model, 0, 0, (Vec3){0, 0, 0});
    add_translation_key(&model, 0, 49, (Vec3){4000, 0, 0});
    Asset asset = asset_of(model);
    assert_kept(&asset, (PackOptions){0});
}

Test(tolerance, a_deep_chain_of_joints) {
    Model model = sheet_model(8);
    add_chain(&model, 250, 2, 8);
    add_random_keys(&model, 0.02F);
    Asset asset = asset_of(model);
    assert_kept(&asset, (PackOptions){0});
}

Test(tolerance, whole_turns_through_the_angles_lock) {
    Model model = sheet_model(3);
    add_chain(&model, 3, 1, 17);
    for (uint32_t frame = 0; frame <= 16; frame++) {
        Quat pitch = quat_about_axis(0, frame * PI / 4);
        add_rotation_key(&model, 0, (float)frame, pitch);
        add_rotation_key(&model, 1, (float)frame, quat_mul(quat_about_axis(1, 0.3), pitch));
    }
    model.joints[2].bind.rotation = quat_about_axis(0, -PI / 2);
    Asset asset = asset_of(model);
    assert_kept(&asset, (PackOptions){0});
}

Test(tolerance, more_points_than_one_block) {
    Model model = sheet_model(34);
    animate_points(&model, 2, ripple);
    Played played = play_model(model);
    mbj_play(played.player, 0, MBJ_ONE, 0, played.pose);
    assert_same_triangles(played.pose, &model, (Moment){0, 1},
                          model_size(job->scratch, &model) * 0.005F);
}

Test(tolerance, one_that_cannot_be_kept_is_refused) {
    for (ModelKind kind = MODEL_STATIC; kind <= MODEL_SKINNED; kind++) {
        Asset asset = asset_of(random_model(kind));
        Packed packed;
        cr_assert_not(pack_asset(job, &asset, &(PackOptions){.tolerance = 1e-7F}, &packed));
        assert_error("made.up: model \"sheet\": 16-bit positions cannot keep a tolerance of 1e-07");
    }
}

static float speck;

static Vec3 grow(Vec3 rest, uint32_t frame) {
    return frame == 0 ? vec3_scale(rest, speck) : slide(rest, frame);
}

static Asset growing_from(float share) {
    speck = share;
    Model model = sheet_model(8);
    animate_points(&model, 3, grow);
    return asset_of(model);
}

Test(tolerance, a_speck_that_grows_takes_that_of_its_largest_pose) {
    Asset asset = growing_from(0.1F);
    cr_assert_float_eq(play_asset(&asset, (PackOptions){0}).packed.models->tolerance, 0.004, 1e-6);
    cr_assert_eq(job->warning_count, 0);

    asset = growing_from(1e-4F);
    Played played = play_asset(&asset, (PackOptions){0});
    cr_assert(has_warning("it grows from a speck of 0.0008, so its size and tolerance are"));
    cr_assert_float_eq(from_units(played.model, (int32_t)played.model->size), 8, 1e-4);
    cr_assert_eq(played.model->tolerance, 5000);
    mbj_play(played.player, 0, MBJ_ONE, 0, played.pose);
    assert_same_triangles(played.pose, asset.models, (Moment){0, 1}, 0.04F);

    PackOptions finer = {.tolerance = 0.001F, .is_tolerance_share = true};
    cr_assert_float_eq(play_asset(&asset, finer).packed.models->tolerance, 0.008, 1e-6);
    cr_assert_not(pack_asset(job, &asset, &(PackOptions){.tolerance = 4e-6F}, &played.packed));
    assert_error("cannot keep a tolerance of 4e-06");
}

/* Blending rounds more coarsely than one joint does, which only a fine tolerance shows. */
Test(tolerance, a_blended_model_keeps_the_one_that_its_refusal_suggests) {
    for (uint32_t influences = 1; influences <= MAX_INFLUENCES; influences++) {
        Model model = sheet_model(6);
        add_chain(&model, 5, influences, 20);
        add_random_keys(&model, 1);
        Asset asset = asset_of(model);
        Packed packed;
        cr_assert_not(pack_asset(job, &asset, &(PackOptions){.tolerance = 1e-7F}, &packed));
        const char *suggestion = strrchr(job->error.text, ' ');
        cr_assert_not_null(suggestion);
        float share = strtof(suggestion, NULL) / model_size(job->scratch, &model);
        job_clear_error(job);
        cr_assert(share > 0 && share < 0.002F, "%g is not finer than the default", share);
        assert_kept(&asset, (PackOptions){.tolerance = share, .is_tolerance_share = true});
    }
}

Test(tolerance, points_on_a_grid_are_kept_exactly) {
    Model model = sheet_model(5);
    model.points[7].z = 3;
    model.precision = (Precision){.grid = 1, .fixed_tolerance = 0.5F};
    assert_same_triangles(play_model(model).model->rest, &model, MOMENT_REST, 0);
}

Test(tolerance, a_key_between_half_frames_is_measured_and_warned_of) {
    Model model = sheet_model(4);
    add_chain(&model, 1, 1, 5);
    add_clip(&model, "late", 3, 6);
    for (int spike = 0; spike < 2; spike++) {
        add_translation_key(&model, 0, 1.0F + 5 * (float)spike, (Vec3){0, 0, 0});
        add_translation_key(&model, 0, 1.1F + 5 * (float)spike, (Vec3){0, 0, 1 + (float)spike});
        add_translation_key(&model, 0, 1.2F + 5 * (float)spike, (Vec3){0, 0, 0});
    }
    const PackedModel *measured = play_model(model).packed.models;
    cr_assert_leq(measured->max_error, measured->tolerance);
    cr_assert_float_eq(measured->any_time_error, 2, 0.01);
    cr_assert(has_warning("lost at 2 moments; the worst is frame 6.1, in clip \"late\", where a "
                          "vertex is off by 50% of the size"));
}

Test(tolerance, a_step_that_becomes_a_ramp_shows_between_frames) {
    for (int allows_steps = 0; allows_steps < 2; allows_steps++) {
        Model model = sheet_model(4);
        add_chain(&model, 1, 1, 5);
        model.precision.allows_any_codec = allows_steps;
        add_translation_key(&model, 0, 2, (Vec3){0, 0, 0});
        add_translation_key(&model, 0, 2, (Vec3){0, 0, 3});
        cr_assert_float_eq(play_model(model).packed.models->any_time_error, allows_steps ? 0 : 1.5,
                           0.01);
        cr_assert_eq(job->warning_count, 0);
    }
}

/* Returns the bytes of animation, with a clip of one pose that is `turn` away from the last frame.
 */
static size_t bytes_with_pose(bool has_pose, double turn) {
    enum { JOINTS = 12 };
    Model model = sheet_model(JOINTS);
    add_chain(&model, JOINTS, 1, 9);
    Track *held = ARENA_NEW(job->arena, Track, JOINTS);
    for (uint32_t j = 0; j < JOINTS; j++) {
        add_rotation_key(&model, j, 0, QUAT_IDENTITY);
        add_rotation_key(&model, j, 8, quat_about_axis((int)j % 3, 0.3));
        RotationKey key = {0, quat_about_axis((int)j % 3, j + 1 < JOINTS ? 0.3 : 0.3 + turn)};
        held[j] =
            (Track){.rotations = ARENA_COPY(job->arena, RotationKey, &key, 1), .rotation_count = 1};
    }
    ARENA_PUSH(job->arena, model.timelines, model.timeline_count)->tracks = held;
    if (has_pose) {
        add_clip(&model, "pose", 0, 1)->timeline = 1;
    }
    Played played = play_model(model);
    if (has_pose) {
        mbj_play(played.player, 1, MBJ_ONE, 0, played.pose);
        assert_same_triangles(played.pose, &model, (Moment){1, 0}, 0.002F * JOINTS);
    }
    return unpack_sections(&played.file).animation;
}

Test(tolerance, a_pose_that_another_clip_ends_on_costs_only_its_record) {
    size_t alone = bytes_with_pose(false, 0);
    cr_assert_leq(bytes_with_pose(true, 0), alone + 20 + 4);
    cr_assert_gt(bytes_with_pose(true, 0.1), alone + 20 + 30);
}
