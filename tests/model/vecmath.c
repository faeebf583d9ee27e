#include "model/arm.h"

TestSuite(vecmath, .init = fixture_start, .fini = fixture_finish);

Test(vecmath, rotations_are_right_handed_and_the_right_one_acts_first) {
    Quat about_x = quat_about_axis(0, PI / 2);
    Quat about_z = quat_about_axis(2, PI / 2);
    assert_vec3(quat_rotate(about_z, (Vec3){1, 0, 0}), 0, 1, 0);
    assert_vec3(quat_rotate(quat_about_axis(1, PI / 2), (Vec3){0, 0, 1}), 1, 0, 0);
    assert_vec3(quat_rotate(quat_mul(about_x, about_z), (Vec3){1, 0, 0}), 0, 0, 1);
}

Test(vecmath, slerp_keeps_a_steady_pace_along_the_shorter_arc) {
    const double ends[] = {2, 2 - 2 * PI, 0.01};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        Quat quarter_way = quat_slerp(QUAT_IDENTITY, quat_about_axis(2, ends[i]), 0.25F);
        float angle = i < 2 ? 0.5F : 0.0025F;
        assert_vec3(quat_rotate(quarter_way, (Vec3){1, 0, 0}), cosf(angle), sinf(angle), 0);
    }
}

static Vec3 random_point(void) {
    return (Vec3){random_between(-2, 2), random_between(-2, 2), random_between(-2, 2)};
}

static Rigid random_rigid(void) {
    Vec3 v = random_point();
    return (Rigid){quat_normalize((Quat){v.x, v.y, v.z, random_between(-2, 2)}), random_point()};
}

Test(vecmath, products_inverses_and_matrices_agree_with_applying_in_turn) {
    random_seed(1);
    for (int trial = 0; trial < 100; trial++) {
        Rigid a = random_rigid();
        Rigid b = random_rigid();
        Vec3 p = random_point();
        Vec3 moved = rigid_apply(a, rigid_apply(b, p));
        Affine both = affine_from_rigid(rigid_mul(a, b));
        assert_vec3(affine_apply(&both, p), moved.x, moved.y, moved.z);
        assert_vec3(rigid_apply(rigid_inverse(a), rigid_apply(a, p)), p.x, p.y, p.z);
    }
}

Test(vecmath, degenerate_and_extreme_values_stay_finite) {
    Vec3 zero = {0, 0, 0};
    assert_vec3(triangle_normal(zero, (Vec3){1, 1, 1}, (Vec3){2, 2, 2}), 0, 0, 0);
    assert_vec3(triangle_normal(zero, (Vec3){1e15F, 0, 0}, (Vec3){0, 1e15F, 0}), 0, 0, 1);
    assert_vec3(vec3_normalize((Vec3){0, 3e-30F, 4e-30F}), 0, 0.6F, 0.8F);
    cr_assert_eq(quat_normalize((Quat){0, 0, 0, 0}).w, 1);
    cr_assert_eq(box_longest_side(BOX_EMPTY), 0);
    cr_assert_eq(box_longest_side(box_add(box_add(BOX_EMPTY, zero), (Vec3){1, -3, 2})), 3);
}
