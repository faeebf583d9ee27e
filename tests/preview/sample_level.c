/* Portal culling on the sample levels, from many cameras. */
#include "model/level.h"
#include "scene.h"

TestSuite(sample_level, .init = fixture_start, .fini = fixture_finish);

enum { HALL, RAMP };

/* Anywhere in the air of the hall or the ramp's room; every other time near their portal. */
static PreviewOptions random_camera(int index) {
    bool is_near_portal = index % 2;
    Vec3 eye = {random_between(-6100, -3100), random_between(900, 2000),
                random_between(2100, 6100)};
    if (is_near_portal) {
        eye.x = random_between(-5100, -4120);
        eye.z = 6144 + random_between(-1, 1) * (index % 4 == 1 ? 20.0F : 1000.0F);
    } else if (index % 4 == 0) {
        eye.z = random_between(7200, 10200);
    }
    return (PreviewOptions){.view = VIEW_ROOM,
                            .width = 40,
                            .height = 30,
                            .room = eye.z < 6144 ? HALL : RAMP,
                            .has_eye = true,
                            .has_yaw = true,
                            .has_pitch = true,
                            .eye = eye,
                            .yaw = random_between(-180, 180),
                            .pitch = random_between(-90, 90)};
}

Test(sample_level, culling_never_changes_the_picture) {
    read_sample("level1.phd");
    Bytes file = pack_scene();
    random_seed(3);
    for (int i = 0; i < 400; i++) {
        PreviewOptions options = random_camera(i);
        Image culled = draw(file, options);
        options.ignores_portals = true;
        cr_assert_eq(count_differences(culled, draw(file, options), 0), 0, "camera %d", i);
    }
}

Test(sample_level, an_overlapping_room_stays_out_of_sight) {
    read_sample("level1.phd");
    Bytes plain = pack_scene();
    read_sample("overlap.phd");
    Bytes overlapping = pack_scene();
    random_seed(4);
    int spoiled = 0;
    for (int i = 0; i < 100; i++) {
        PreviewOptions options = random_camera(i);
        Image expected = draw(plain, options);
        cr_assert_eq(count_differences(expected, draw(overlapping, options), 8), 0, "camera %d", i);
        options.ignores_portals = true;
        spoiled += count_differences(expected, draw(overlapping, options), 8) > 0;
    }
    cr_assert_gt(spoiled, 5, "without culling, the closet should show");
}

Test(sample_level, the_default_camera_stands_in_the_room_and_faces_its_portal) {
    read_sample("level1.phd");
    Bytes file = pack_scene();
    /* Without the other room, there is a hole where the portal is. */
    scene.level->portals[0].room = scene.level->portals[1].room = NONE;
    Bytes cut_off = pack_scene();
    for (uint32_t room = HALL; room <= RAMP; room++) {
        PreviewOptions options = {
            .view = VIEW_ROOM, .room = room, .width = 64, .height = 48, .shading = SHADING_FLAT};
        Image picture = draw(file, options);
        for (uint32_t p = 0; p < 64 * 48; p++) {
            cr_assert_not(is_background(color_at(picture, p % 64, p / 64)));
        }
        cr_assert(is_background(color_at(draw(cut_off, options), 32, 24)));
    }
}

Test(sample_level, from_above_its_longer_side_lies_along_the_pictures) {
    read_sample("level1.phd"); /* it is longest along Z */
    Bytes file = pack_scene();
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        PreviewOptions options = {.width = is_wide ? 96 : 48, .height = is_wide ? 48 : 96};
        Image picture = draw(file, options);
        options.has_yaw = true;
        options.yaw = is_wide ? 90 : 0;
        cr_assert_eq(count_differences(picture, draw(file, options), 0), 0);
    }
}
