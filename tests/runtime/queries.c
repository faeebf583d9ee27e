/* Bounds and rays. */
#include "packed/packed.h"

#include <string.h>

TestSuite(queries, .init = fixture_start, .fini = fixture_finish);

/* The box must hold the pose, and be no more than `slack` larger on any side. */
static void assert_holds(const mbj_box *box, const mbj_pose *pose, double slack) {
    for (uint32_t axis = 0; axis < 3; axis++) {
        int32_t min = INT32_MAX, max = INT32_MIN;
        for (uint32_t v = 0; v < pose->model->vertex_count; v++) {
            int32_t value = pose->origin[axis] + pose->positions[4 * v + axis] * (1 << pose->shift);
            min = value < min ? value : min;
            max = value > max ? value : max;
        }
        cr_assert(box->min[axis] <= min && max <= box->max[axis]);
        cr_assert_leq(from_units(pose->model, min - box->min[axis]), slack);
        cr_assert_leq(from_units(pose->model, box->max[axis] - max), slack);
    }
}

Test(queries, bounds_of_vertex_animation) {
    Model model = sheet_model(6);
    animate_points(&model, 12, ripple);
    Played played = play_model(model);
    for (int i = 0; i < 200; i++) {
        uint32_t frame = random_below(12 * MBJ_ONE);
        mbj_box box;
        mbj_key_bounds(played.model, 0, frame, &box);
        mbj_play(played.player, 0, frame, 0, played.pose);
        assert_holds(&box, played.pose, 1);
    }
}

Test(queries, bounds_of_a_static_model) {
    const mbj_model *model = play_model(sheet_model(3)).model;
    mbj_box box;
    mbj_key_bounds(model, MBJ_NONE, 0, &box);
    assert_holds(&box, model->rest, 0);
}

Test(queries, bounds_of_blended_skeletons) {
    Model source = sheet_model(6);
    add_chain(&source, 6, 3, 20);
    add_random_keys(&source, 1);
    Played played = play_model(source);
    for (int i = 0; i < 100; i++) {
        mbj_transform joints[6], other[6];
        mbj_matrix palette[7];
        mbj_box box;
        mbj_sample_joints(played.model, 0, random_below(20 * MBJ_ONE), joints);
        mbj_sample_joints(played.model, 0, random_below(20 * MBJ_ONE), other);
        mbj_mix_joints(played.model, joints, other, random_below(MBJ_ONE), MBJ_NONE);
        mbj_joint_matrices(played.model, joints, palette);
        mbj_joint_palette(played.model, palette, palette);
        mbj_skin_vertices(played.model, palette, 0, played.pose);
        mbj_skinned_bounds(played.model, palette, &box);
        assert_holds(&box, played.pose, 7);
    }
}

Test(queries, one_call_bounds_every_kind) {
    Model sources[] = {sheet_model(6), sheet_model(6), sheet_model(6)};
    const double slacks[] = {0, 1, 7};
    animate_points(&sources[1], 20, ripple);
    add_chain(&sources[2], 6, 3, 20);
    add_random_keys(&sources[2], 1);
    for (size_t kind = 0; kind < COUNT_OF(sources); kind++) {
        Played played = play_model(sources[kind]);
        for (int i = 0; i < 100; i++) {
            int clip = i % 10 ? 0 : MBJ_NONE;
            uint32_t frame = random_below(22 * MBJ_ONE);
            mbj_box box;
            mbj_play_bounds(played.player, clip, frame, &box);
            mbj_play(played.player, clip, frame, 0, played.pose);
            assert_holds(&box, played.pose, slacks[kind]);
        }
    }
}

static mbj_ray ray_between(Vec3 from, Vec3 to, int exponent) {
    mbj_ray ray = {.exponent = exponent};
    for (int axis = 0; axis < 3; axis++) {
        ray.from[axis] = (int32_t)ldexpf(vec3_axis(from, axis), -exponent);
        ray.to[axis] = (int32_t)ldexpf(vec3_axis(to, axis), -exponent);
    }
    return ray;
}

/* The fraction of the way at which a ray meets a 4 by 4 sheet, or -1. */
static double cast(Vec3 from, Vec3 to, int exponent) {
    Model model = sheet_model(4);
    model.precision.grid = 1;
    mbj_ray ray = ray_between(from, to, exponent);
    mbj_hit hit = {0};
    return mbj_raycast(play_model(model).model->rest, MBJ_NONE, &ray, &hit)
               ? (double)hit.fraction / MBJ_RAY_END
               : -1;
}

Test(queries, rays_hit_both_sides_and_edges) {
    cr_assert_float_eq(cast((Vec3){1.25F, 2.5F, 3}, (Vec3){1.25F, 2.5F, -1}, -8), 0.75, 1e-4);
    cr_assert_float_eq(cast((Vec3){0, 0, -1}, (Vec3){4, 4, 3}, -26), 0.25, 1e-4);
    cr_assert_float_eq(cast((Vec3){2, 2, 1}, (Vec3){2, 2, -1}, 0), 0.5, 1e-4);
    cr_assert_float_eq(cast((Vec3){-3e5F, 2, 1e5F}, (Vec3){9e5F + 8, 2, -3e5F}, 0), 0.25, 1e-4);
}

Test(queries, rays_that_miss) {
    cr_assert_eq(cast((Vec3){1, 1, 3}, (Vec3){1, 1, 0.5F}, -8), -1);
    cr_assert_eq(cast((Vec3){1, 1, 0.5F}, (Vec3){1, 1, 3}, -8), -1);
    cr_assert_eq(cast((Vec3){4.25F, 1, 1}, (Vec3){4.25F, 1, -1}, -8), -1);
    cr_assert_eq(cast((Vec3){-1, 1, 0}, (Vec3){5, 1, 0}, -8), -1);
    cr_assert_eq(cast((Vec3){900, 1, 900}, (Vec3){900, 1, -900}, -8), -1);
    cr_assert_eq(cast((Vec3){2e9F, -2e9F, 2e9F}, (Vec3){2e9F, 2e9F, -2e9F}, 0), -1);
    cr_assert_eq(cast((Vec3){0, 0, 0}, (Vec3){0, 0, 0}, 100), -1);
}

Test(queries, the_nearest_model_and_its_triangle_are_named) {
    Model source = sheet_model(4);
    animate_points(&source, 3, slide);
    Played body = play_model(source);
    const mbj_model *wall = play_model(sheet_model(40)).model;
    mbj_play(body.player, 0, 2 * MBJ_ONE, 0, body.pose);
    mbj_ray ray = ray_between((Vec3){2.75F, 1.25F, 4}, (Vec3){2.75F, 1.25F, -4}, -10);
    mbj_hit hit = {0};
    cr_assert(mbj_raycast(wall->rest, 0, &ray, &hit));
    cr_assert_not(mbj_raycast(body.pose, 1, &ray, &hit), "there is no such part");
    cr_assert(mbj_raycast(body.pose, MBJ_NONE, &ray, &hit));
    cr_assert_not(mbj_raycast(wall->rest, 0, &ray, &hit));
    cr_assert(hit.model == body.model && hit.part == 0);
    Vec3 sum = {0, 0, 0};
    for (uint32_t c = 0; c < 3; c++) {
        sum = vec3_add(sum, unpack_position(body.pose, body.model->indices[3 * hit.triangle + c]));
    }
    assert_near(sum, (Vec3){2 + 3 + 3, 1 + 1 + 2, 6}, 0.07F);

    body.pose->is_hidden = 1;
    cr_assert_not(mbj_raycast(body.pose, MBJ_NONE, &ray, &(mbj_hit){0}));
}
