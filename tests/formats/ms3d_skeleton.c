#include "model/pose.h"
#include "sources/sources.h"

#define QUARTER_TURN ((float)(PI / 2))

static Ms3dSource source;
static SourceJoint *const root = &source.joints[0];

static void start(void) {
    fixture_start();
    source = ms3d_triangle();
    root->name = "root";
}

TestSuite(ms3d_skeleton, .init = start, .fini = fixture_finish);

static bool read_source(void) {
    Buffer file = ms3d_bytes(&source);
    return read_with(ms3d_read, "a.ms3d", buffer_bytes(&file));
}

/* Point 0 rests at (1, 0, 0), point 1 at (0, 1, 0) and point 2 at the origin. */
static Vec3 posed(uint32_t point, float frame) {
    Poser poser = poser_create(job->arena, model);
    return poser_pose(&poser, (Moment){0, frame})[point];
}

static void move(SourceJoint *joint, float seconds, Vec3 offset) {
    joint->positions[joint->position_count++] = (SourceKey){seconds, offset};
}

static void turn(SourceJoint *joint, float seconds, Vec3 angles) {
    joint->rotations[joint->rotation_count++] = (SourceKey){seconds, angles};
}

Test(ms3d_skeleton, joints_without_keys_make_no_clip) {
    assert_ok(read_source());
    cr_assert(model->kind == MODEL_SKINNED && model->joint_count == 1 && model->clip_count == 0);
    assert_vec3(posed(0, 5), 1, 0, 0);
}

Test(ms3d_skeleton, angles_turn_about_x_then_y_then_z) {
    turn(root, 0, (Vec3){QUARTER_TURN, QUARTER_TURN, QUARTER_TURN});
    assert_ok(read_source());
    assert_vec3(posed(0, 0), 0, 0, -1);
    assert_vec3(posed(1, 0), 0, 1, 0);
}

Test(ms3d_skeleton, the_bind_rotation_turns_a_keys_translation) {
    root->angles.z = QUARTER_TURN;
    root->position = (Vec3){5, 6, 7};
    move(root, 0, (Vec3){2, 0, 0});
    assert_ok(read_source());
    assert_vec3(posed(2, 0), 0, 2, 0);
}

Test(ms3d_skeleton, rotations_take_the_shorter_arc_and_have_their_own_keys) {
    turn(root, 0, (Vec3){0, 0, 0.2F});
    turn(root, 1, (Vec3){0, 0, 4 * QUARTER_TURN - 0.2F});
    move(root, 2, (Vec3){0, 0, 3});
    assert_ok(read_source());
    assert_vec3(posed(0, 5), 1, 0, 3);
    cr_assert_str_eq(clip_summary(model), "all 0-20");
}

Test(ms3d_skeleton, two_position_keys_ease_in_and_out) {
    move(root, 0, (Vec3){0, 0, 0});
    move(root, 2, (Vec3){32, 0, 0});
    assert_ok(read_source());
    assert_vec3(posed(2, 5), 5, 0, 0); /* 32 * (3/16 - 2/64) */
}

static void assert_curve_through_0_8_and_40(void) {
    assert_ok(read_source());
    /* The slopes per second are (8 - 40) / (1 - 3), 40 / 3 and (0 - 8) / (0 - 1). Halfway, the
     * curve is the mean of its ends plus h / 8 times the difference of their slopes. */
    assert_vec3(posed(2, 5), 4 + (16 - 40 / 3.0F) / 8, 0, 0);
    assert_vec3(posed(2, 20), 24 + 2 * (40 / 3.0F - 8) / 8, 0, 0);
}

Test(ms3d_skeleton, slopes_wrap_round_at_the_ends) {
    move(root, 0, (Vec3){0, 0, 0});
    move(root, 1, (Vec3){8, 0, 0});
    move(root, 3, (Vec3){40, 0, 0});
    assert_curve_through_0_8_and_40();
    assert_no_warning();
}

Test(ms3d_skeleton, keys_are_sorted) {
    move(root, 3, (Vec3){40, 0, 0});
    move(root, 0, (Vec3){0, 0, 0});
    move(root, 1, (Vec3){8, 0, 0});
    assert_curve_through_0_8_and_40();
    cr_assert(has_warning("a.ms3d: some keys are out of order"));
}

Test(ms3d_skeleton, keys_at_one_time_keep_their_order_and_have_no_slope) {
    move(root, 1, (Vec3){1, 0, 0});
    move(root, 1, (Vec3){2, 0, 0});
    move(root, 1, (Vec3){3, 0, 0});
    move(root, 0, (Vec3){0, 0, 0});
    assert_ok(read_source());
    assert_vec3(model->timelines[0].tracks[0].translations[2].slope, 0, 0, 0);
    assert_vec3(posed(2, 10), 3, 0, 0);
}

static void assert_all(float fps, float first_seconds, float last_seconds, const char *expected) {
    source.fps = fps;
    root->rotations[0].seconds = first_seconds;
    root->rotations[1].seconds = last_seconds;
    root->rotation_count = 2;
    assert_ok(read_source());
    cr_assert_str_eq(clip_summary(model), expected);
}

Test(ms3d_skeleton, the_clip_follows_the_keys_and_not_the_total) {
    assert_all(10, 0.2F, 36.2F, "all 2-362");
    assert_all(10, 0.0735F, 0.5F, "all 1-5");
    assert_all(2, 0.25F, 1.75F, "all 0-4"); /* halves go to the even frame */
    assert_all(2, -0.75F, 1.25F, "all -2-2");
}

Test(ms3d_skeleton, a_rate_of_one_is_real_and_less_counts_as_one) {
    assert_all(1, 1, 30, "all 1-30");
    assert_all(0, 1, 30, "all 1-30");
    cr_assert_eq(model->clips[0].fps, 1);
}

static const char *skeleton_summary(void) {
    Buffer text = {.arena = job->arena};
    for (uint32_t j = 0; j < model->joint_count; j++) {
        buffer_printf(&text, "%s:%d ", model->joints[j].name, model->joints[j].parent);
    }
    return buffer_text(&text);
}

Test(ms3d_skeleton, parents_come_first_and_take_their_weights_and_keys_along) {
    source.joints[0] = (SourceJoint){.name = "hand", .parent = "arm"};
    source.joints[1] = (SourceJoint){.name = "cam", .parent = "none"};
    source.joints[2] = (SourceJoint){.name = "arm"};
    source.joints[3] = (SourceJoint){.name = "arm", .parent = "CAM"};
    move(&source.joints[2], 0, (Vec3){0, 0, 4});
    source.vertices[1].joints[0] = 1;
    assert_ok(read_source());
    cr_assert_str_eq(skeleton_summary(), "arm:-1 hand:0 cam:-1 arm:-1 ");
    assert_vec3(posed(0, 0), 1, 0, 4);
    assert_vec3(posed(1, 0), 0, 1, 0);
    assert_no_warning();
}

Test(ms3d_skeleton, cycles_are_broken) {
    source.joints[0] = (SourceJoint){.name = "a", .parent = "b"};
    source.joints[1] = (SourceJoint){.name = "b", .parent = "a"};
    source.joints[2] = (SourceJoint){.name = "c", .parent = "c"};
    assert_ok(read_source());
    cr_assert_str_eq(skeleton_summary(), "b:-1 a:0 c:-1 ");
    cr_assert(has_warning("joint \"b\" is its own ancestor"));
}

Test(ms3d_skeleton, an_animated_skeleton_may_move_no_vertex) {
    move(root, 1, (Vec3){9, 9, 9});
    for (int v = 0; v < 3; v++) {
        source.vertices[v].joints[0] = -1;
    }
    assert_ok(read_source());
    cr_assert_str_eq(clip_summary(model), "all 10-10");
    assert_vec3(posed(0, 10), 1, 0, 0);
}

Test(ms3d_skeleton, weights_follow_the_viewers_rules) {
    static const struct {
        SourceVertex vertex;
        const char *influences;
    } cases[] = {
        {{.joints = {2, -1, -1, -1}, .weights = {0, 0, 0}}, "2:1 "},
        {{.joints = {2, -1, -1, -1}, .weights = {0, 0, 100}}, "2:1 "},
        {{.joints = {-1, 1, 2, 3}, .weights = {50, 50, 0}}, ""},
        {{.joints = {4, 1, 2, 3}, .weights = {50, 50, 0}}, ""},
        {{.joints = {0, 1, 2, 3}, .weights = {10, 20, 30}}, "3:0.4 2:0.3 1:0.2 0:0.1 "},
        {{.joints = {0, 1, 2, -1}, .weights = {33, 33, 33}}, "0:0.333 1:0.333 2:0.333 "},
        {{.joints = {0, 1, 2, 3}, .weights = {50, 50, 1}}, "0:0.495 1:0.495 2:0.0099 "},
        {{.joints = {0, 1, 2, 3}, .weights = {60, 0, 40}}, "0:1 "},
        {{.joints = {3, 1, 3, 0}, .weights = {25, 50, 25}}, "1:0.5 3:0.5 "},
    };
    source.joints[1].name = source.joints[2].name = source.joints[3].name = "limb";
    source.optional_sections = 2;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        source.vertices[2] = cases[i].vertex;
        source.weights_version = 1 + (int)i % 3;
        assert_ok(read_source());
        Buffer text = {.arena = job->arena};
        const Influence *influence = &model->influences[2];
        for (uint32_t k = 0; k < influence->count; k++) {
            buffer_printf(&text, "%d:%.3g ", influence->joints[k], influence->weights[k]);
        }
        cr_assert_str_eq(buffer_text(&text), cases[i].influences, "case %zu", i);
    }
}

static void assert_refused(const char *message) {
    cr_assert_not(read_source());
    assert_error(message);
    source = ms3d_triangle();
    root->name = "root";
}

Test(ms3d_skeleton, names_what_is_wrong) {
    source.fps = NAN;
    assert_refused("the frame rate is NaN");
    root->angles.y = NAN;
    assert_refused("joint 0 (\"root\"): its bind pose is NaN");
    root->position.x = INFINITY;
    assert_refused("its bind pose is NaN or infinite");
    turn(root, NAN, (Vec3){0});
    assert_refused("a key is NaN");
    move(root, 1e30F, (Vec3){0});
    assert_refused("beyond frame 4194304");
    move(root, 0, (Vec3){NAN, 0, 0});
    assert_refused("a key is NaN");
    move(root, 0, (Vec3){0});
    move(root, 4000, (Vec3){0});
    assert_refused("from frame 0 to 40000; the limit is 32767 frames");
}

Test(ms3d_skeleton, too_many_joints_are_refused) {
    root->name = NULL;
    Buffer file = ms3d_bytes(&source);
    file.size -= 2;
    buffer_u16(&file, 1025);
    buffer_grow(&file, 1025 * 93);
    cr_assert_not(read_with(ms3d_read, "a.ms3d", buffer_bytes(&file)));
    assert_error("1025 joints; the limit is 1024");
}

Test(ms3d_skeleton, survives_every_cut_and_every_failed_allocation) {
    turn(root, 0, (Vec3){0});
    move(root, 1, (Vec3){0});
    source.materials[0] = (SourceMaterial){.name = "paint", .texture = "a.png"};
    source.groups[0].material = 0;
    source.optional_sections = 4;
    source.comment = "Name=a, Start=1, End=2";
    write_image("a.png", 1);
    Buffer file = ms3d_bytes(&source);
    assert_survives_mishaps(ms3d_read, "a.ms3d", buffer_bytes(&file));
}
