/* Nodes, skins and clips. Every expected place was worked out on paper. */
#include "gltf/reading.h"

TestSuite(motion, .init = fixture_start, .fini = fixture_finish);

/* A quarter turn about Z in one second. */
static void add_quarter_turn(SourceGltf *gltf, int node) {
    int times = FLOATS(gltf, "SCALAR", 0, 1);
    int turns = FLOATS(gltf, "VEC4", 0, 0, 0, 1, 0, 0, HALF_ROOT_TWO, HALF_ROOT_TWO);
    gltf_add(gltf, "'animations':[%s]", animation_of(node, "rotation", "LINEAR", times, turns));
}

static const Model *read_turning(const char *nodes) {
    SourceGltf gltf = start_mesh();
    add_quarter_turn(&gltf, 1);
    gltf_add(&gltf, "'nodes':[%s]", nodes);
    const Model *model = read_gltf(&gltf).models;
    cr_assert_lt(model->precision.reading_error, 1e-4);
    return model;
}

Test(motion, the_default_scene_in_world_space) {
    SourceGltf gltf = start_mesh();
    gltf_add(&gltf,
             "'scene':1,'scenes':[{'nodes':[0]},{'nodes':[1]}],'cameras':[{}],'nodes':[{'mesh':0},"
             "{'children':[2],'camera':0,'matrix':[0,2,0,0,-2,0,0,0,0,0,2,0,5,0,0,1]},{'name':'"
             "helmet','mesh':0,'scale':[-1,1,1]}]");
    const Model *model = read_gltf(&gltf).models;
    cr_assert(model->kind == MODEL_STATIC && model->lods[0].triangle_count == 1);
    cr_assert_str_eq(model->parts[0].name, "helmet");
    assert_at(corner_at(model, 0, 0, REST), 3, 0, 0); /* the mirror reverses the corners */
    assert_at(corner_at(model, 1, 0, REST), 5, -2, 0);
    assert_at(model->lods[0].triangles[0].corners[0].normal, 0, 0, 1);
    cr_assert(has_warning("left out: other scenes, cameras"));
}

Test(motion, uniform_and_mirroring_scales_are_baked) {
    const Model *model = read_turning(
        "{'children':[1],'scale':[-2,2,2]},{'name':'arm','children':[2,3],'translation':[1,0,0]},"
        "{'name':'arm','mesh':0,'scale':[3,1,1]},{'name':'hand','translation':[4,0,0]}");
    assert_at(corner_at(model, 1, 0, REST), -8, 0, 0);
    assert_at(corner_at(model, 1, 0, 1), -2, 6, 0);
    cr_assert(model->joint_count == 3 && !model->rest_clip &&
              !model->timelines[0].tracks[0].scale_count);
    cr_assert_str_eq(model->joints[1].name, "arm_2");
    cr_assert_str_eq(model->joints[2].name, "hand");
    assert_at(model->joints[2].bind.translation, -8, 0, 0);
}

Test(motion, uneven_scale_above_a_turning_joint_stays_a_track) {
    const Model *model = read_turning("{'children':[1],'scale':[1,3,1]},{'mesh':0}");
    assert_at(corner_at(model, 2, 0, REST), 0, 3, 0);
    assert_at(corner_at(model, 1, 0, 0.5), HALF_ROOT_TWO, 3 * HALF_ROOT_TWO, 0);
    assert_at(corner_at(model, 2, 0, 1), -1, 0, 0);
}

static const Model *read_scaled(const char *node, double from, double to) {
    SourceGltf gltf = start_mesh();
    int times = FLOATS(&gltf, "SCALAR", 0, 1);
    int scales = FLOATS(&gltf, "VEC3", from, from, from, to, 1, 1);
    gltf_add(&gltf, "'nodes':[%s],'animations':[%s]", node,
             animation_of(0, "scale", "LINEAR", times, scales));
    return read_gltf(&gltf).models;
}

Test(motion, scale_is_kept_if_it_moves_vertices) {
    cr_assert_eq(read_scaled("{'mesh':0}", 1, 1.00001)->timelines[0].tracks[0].scale_count, 0);
    assert_at(corner_at(read_scaled("{'mesh':0}", 1, -3), 1, 0, 0.5), -1, 0, 0);
    const Model *popping = read_scaled("{'mesh':0,'scale':[0,0,0]}", 0, 2);
    assert_at(corner_at(popping, 1, 0, REST), 0, 0, 0);
    assert_at(corner_at(popping, 1, 0, 1), 2, 0, 0);
}

/* The triangle's second vertex is half the elbow's, which stands at (1, 0, 0) when bound. */
static SourceGltf start_arm(void) {
    SourceGltf gltf = start_triangle();
    NUMBERS(&gltf, GL_U8, "VEC4", "", 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0);
    FLOATS(&gltf, "VEC4", 1, 0, 0, 0, 2, 2, 0, 0, 0, 0, 0, 0);
    for (int x = -1; x >= -2; x--) {
        FLOATS(&gltf, "MAT4", 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0,
               0, 0, 0, 1, 0, x, 0, 0, 1);
    }
    gltf_add(&gltf,
             "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}}]}],"
             "'skins':[{'joints':[0,1],'inverseBindMatrices':3},{'joints':[0,1],'"
             "inverseBindMatrices':4}]");
    add_quarter_turn(&gltf, 1);
    return gltf;
}

Test(motion, a_skin_ignores_its_own_node) {
    SourceGltf gltf = start_arm();
    gltf_add(&gltf, "'nodes':[{'children':[1]},{'translation':[1,0,0]},{'mesh':0,'skin':0,'"
                    "translation':[9,9,9]}]");
    const Model *model = read_gltf(&gltf).models;
    cr_assert(model->joint_count == 2 && model->clip_count == 1);
    assert_at(corner_at(model, 2, 0, 1), 0, -1, 0);
    cr_assert(has_warning("some vertices have no weight"));
}

Test(motion, skins_that_rest_and_are_bound_in_three_poses_are_exact) {
    SourceGltf gltf = start_arm();
    gltf_add(&gltf, "'nodes':[{'children':[1]},{'translation':[1,2,0]},{'mesh':0,'skin':0},{'mesh':"
                    "0,'skin':1}]");
    const Model *model = read_gltf(&gltf).models;
    cr_assert_str_eq(model->rest_clip, "rest");
    assert_at(corner_at(model, 1, 0, REST), 1, 1, 0);
    assert_at(corner_at(model, 1, 0, 1), 1, 1, 0);
    assert_at(corner_at(model, 2, 0, 1), 0, 1, 0);
    assert_at(corner_at(model, 4, 0, REST), 0.5, 1, 0);
    assert_at(corner_at(model, 4, 0, 1), 1, 0.5, 0);
    cr_assert_lt(model->precision.reading_error, 1e-5);
}

Test(motion, a_skin_that_rests_stretched_and_bent_is_exact) {
    SourceGltf gltf = start_arm();
    gltf_add(&gltf, "'nodes':[{'children':[1],'scale':[1,3,1]},{'translation':[1,2,0],'rotation':["
                    "0,0,0.6,0.8]},{'mesh':0,'skin':0}]");
    const Model *model = read_gltf(&gltf).models;
    assert_at(corner_at(model, 2, 0, 1), 0, 3, 0);
    cr_assert_lt(model->precision.reading_error, 1e-5);
}

Test(motion, the_heaviest_four_joints_and_their_cost) {
    SourceGltf gltf = start_triangle();
    NUMBERS(&gltf, GL_U8, "VEC4", "", 0, 1, 2, 3, 0, 0, 0, 0, 0, 0, 0, 0);
    FLOATS(&gltf, "VEC4", 0.3, 0.1, 0.2, 0.2, 1, 0, 0, 0, 1, 0, 0, 0);
    NUMBERS(&gltf, GL_U8, "VEC4", "", 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    FLOATS(&gltf, "VEC4", 0.2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    int times = FLOATS(&gltf, "SCALAR", 0, 1);
    int places = FLOATS(&gltf, "VEC3", 0, 0, 0, 0, 0, 1);
    gltf_add(&gltf,
             "'nodes':[{},{},{},{},{},{'mesh':0,'skin':0}],'skins':[{'joints':[0,1,2,3,4]}],'"
             "animations':[%s],"
             "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2,'"
             "JOINTS_1':3,'WEIGHTS_1':4}}]}]",
             animation_of(1, "translation", "LINEAR", times, places));
    assert_at(corner_at(read_gltf(&gltf).models, 0, 0, 1), 0, 0, 0);
    cr_assert(has_warning(
        "1 vertices have more than 4 joints; keeping the heaviest moves them by up to 10% "));
}

Test(motion, step_cubic_late_and_half_turn_keys) {
    SourceGltf gltf = start_mesh();
    int times = FLOATS(&gltf, "SCALAR", 1, 3);
    int places = FLOATS(&gltf, "VEC3", 0, 0, 1, 0, 0, 5);
    int curve = FLOATS(&gltf, "VEC3", 9, 9, 9, 0, 0, 0, 4, 0, 0, 0, 2, 0, 0, 0, 1, 9, 9, 9);
    int turns = FLOATS(&gltf, "VEC4", 0, 0, 0, 2, 0, 0, 1, -1e-11);
    gltf_add(&gltf, "'nodes':[{'mesh':0}],'animations':[%s,%s,%s]",
             animation_of(0, "translation", "STEP", times, places),
             animation_of(0, "translation", "CUBICSPLINE", times, curve),
             animation_of(0, "rotation", "LINEAR", times, turns));
    const Model *model = read_gltf(&gltf).models;
    cr_assert_str_eq(model->clips[1].name, "anim_1");
    cr_assert(model->precision.allows_any_codec && model->clips[0].frame_count == 73);
    assert_at(corner_at(model, 0, 0, 0), 0, 0, 1);
    assert_at(corner_at(model, 0, 0, 2.999), 0, 0, 1);
    assert_at(corner_at(model, 0, 0, 3), 0, 0, 5);
    assert_at(corner_at(model, 0, 1, 2), 1, -0.5, 0.5);
    assert_at(corner_at(model, 1, 2, 2), 0, -1, 0);
}

Test(motion, the_rate_is_the_lowest_that_keeps_the_keys) {
    static const struct {
        double key, end;
        float fps;
        uint32_t frames;
    } cases[] = {{1.0 / 24, 1, 24, 25},  {1.0 / 30, 1, 30, 31}, {0.04, 2, 25, 51},
                 {1.0 / 60, 1, 60, 61},  {0.0417, 0.5, 24, 13}, {0.01, 1, 50, 51},
                 {0.00123, 1, 120, 121}, {0, 0, 24, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SourceGltf gltf = start_mesh();
        int times = FLOATS(&gltf, "SCALAR", 0, cases[i].key, cases[i].end);
        int places = FLOATS(&gltf, "VEC3", 0, 0, 0, 1, 0, 0, i % 2, 0, 0);
        gltf_add(&gltf, "'nodes':[{'mesh':0}],'animations':[{'name':'%s',%s]",
                 i < 4 ? "Walking" : "Punch",
                 animation_of(0, "translation", "LINEAR", times, places) + 1);
        const Model *model = read_gltf(&gltf).models;
        const Clip *clip = model->clips;
        cr_assert(clip->fps == cases[i].fps && clip->frame_count == cases[i].frames, "%zu: %g", i,
                  clip->fps);
        cr_assert(clip->loops == (i == 0 || i == 2) && !model->precision.allows_any_codec);
    }
}

static SourceGltf start_morph(const char *nodes) {
    SourceGltf gltf = start_triangle();
    FLOATS(&gltf, "VEC3", 0, 0, 1, 0, 0, 0, 0, 0, 0);
    gltf_add(&gltf,
             "'nodes':[%s],'meshes':[{'weights':[0.5],'primitives':[{'attributes':{'POSITION':0},'"
             "targets':[{'POSITION':1}]}]}]",
             nodes);
    return gltf;
}

Test(motion, still_morph_weights_are_baked) {
    SourceGltf gltf = start_morph("{'mesh':0},{'mesh':0,'weights':[2]}");
    const Model *model = read_gltf(&gltf).models;
    cr_assert_eq(model->kind, MODEL_STATIC);
    assert_at(corner_at(model, 0, 0, REST), 0, 0, 0.5);
    assert_at(corner_at(model, 3, 0, REST), 0, 0, 2);
}

Test(motion, moving_morph_weights_become_frames_that_follow_turns_and_steps) {
    SourceGltf gltf = start_morph("{'children':[1]},{'mesh':0}");
    int times = FLOATS(&gltf, "SCALAR", 0, 0.25);
    int turns = FLOATS(&gltf, "VEC4", 0, 0, 0, 1, 0, 0, HALF_ROOT_TWO, HALF_ROOT_TWO);
    gltf_add(&gltf, "'animations':[%s,%s,%s]", animation_of(1, "weights", "LINEAR", times, times),
             animation_of(0, "rotation", "LINEAR", times, turns),
             animation_of(1, "weights", "STEP", times, times));
    const Model *model = read_gltf(&gltf).models;
    cr_assert(model->kind == MODEL_VERTEX && has_warning("loses its skeleton"));
    assert_at(corner_at(model, 0, 0, REST), 0, 0, 0.5);
    assert_at(corner_at(model, 0, 0, 0.1), 0, 0, 0.1);
    assert_at(corner_at(model, 1, 1, 0.125), HALF_ROOT_TWO, HALF_ROOT_TWO, 0);
    assert_at(corner_at(model, 0, 2, 0.248), 0, 0, 0);
    assert_at(corner_at(model, 0, 2, 0.25), 0, 0, 0.25);
    /* At 48 frames a second, a chord would lie 0.2% inside its arc. */
    cr_assert(model->clips[0].fps == 24 && model->clips[1].fps == 96);
}

Test(motion, morphs_past_the_limits_are_held_still) {
    SourceGltf gltf = start_morph("{'mesh':0}");
    const char *slow = animation_of(0, "weights", "LINEAR", FLOATS(&gltf, "SCALAR", 0, 700), 2);
    gltf_add(&gltf, "'animations':[%s,%s]", slow, slow);
    cr_assert(read_gltf(&gltf).models->kind == MODEL_SKINNED && has_warning("held still"));
}

Test(motion, the_later_of_two_channels_for_one_target_counts) {
    SourceGltf gltf = start_mesh();
    FLOATS(&gltf, "SCALAR", 0, 1);
    FLOATS(&gltf, "VEC3", 0, 0, 0, 0, 0, 5);
    FLOATS(&gltf, "VEC3", 0, 0, 0, 0, 0, 0);
    gltf_add(&gltf, "'nodes':[{'mesh':0}],'animations':[{"
                    "'samplers':[{'input':1,'output':2},{'input':1,'output':3}],'channels':["
                    "{'sampler':0,'target':{'node':0,'path':'translation'}},"
                    "{'sampler':1,'target':{'node':0,'path':'translation'}}]}]");
    assert_at(corner_at(read_gltf(&gltf).models, 1, 0, 1), 1, 0, 0);
    cr_assert(has_warning("left out: channels whose target a later one has too"));
}
