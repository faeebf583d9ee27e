/* What the runtime lists for a picture, and its light. */
#include "playing.h"

#include <math.h>
#include <stdlib.h>

TestSuite(scene, .init = playing_start, .fini = fixture_finish);

enum { AMBIENT = 40, MOST_LISTED = 16 };

static const LevelColor WHITE = {255, 255, 255};

static void assert_values(const int32_t values[3], int x, int y, int z, int slack) {
    cr_assert(abs(values[0] - x) <= slack && abs(values[1] - y) <= slack &&
                  abs(values[2] - z) <= slack,
              "%d %d %d, not %d %d %d", values[0], values[1], values[2], x, y, z);
}

/* The light at the origin, in a hall that has these lights. */
static mbj_lighting light_of(LevelLight *lights, uint32_t count) {
    read_plan(1);
    asset.level->lights = lights;
    asset.level->light_count = count;
    for (uint32_t r = 0; r < asset.level->room_count; r++) {
        asset.level->rooms[r].lights = (LevelRange){0, r == ROOM_HALL ? count : 0};
        asset.level->rooms[r].ambient = (LevelColor){AMBIENT, AMBIENT, AMBIENT};
    }
    open_asset();
    mbj_lighting lighting;
    mbj_light_at(&level, ROOM_HALL, (int32_t[]){0, 0, 0}, &lighting);
    return lighting;
}

/* What one white light adds to a face that is square to it. */
static void assert_adds(LevelLight light, int expected) {
    light.color = (LevelColor){100, 100, 100};
    light.intensity = light.intensity == 0 ? 1 : light.intensity;
    mbj_lighting lighting = light_of(&light, 1);
    int added = lighting.ambient[0] + lighting.lamp[0] - AMBIENT;
    cr_assert_leq(abs(added - expected), 1, "%d, not %d", added, expected);
}

Test(scene, each_kind_of_light_falls_off_in_its_way) {
    assert_adds((LevelLight){.position = {0, 1000, 0}, .outer_radius = 1000}, 50);
    assert_adds((LevelLight){.position = {0, 3000, 0}, .outer_radius = 1000}, 10);
    assert_adds((LevelLight){.position = {0, 900000, 0}, .outer_radius = 1000}, 0);
    assert_adds((LevelLight){.position = {0, 10, 0}}, 0);
    LevelLight ranged = {.inner_radius = 1000, .outer_radius = 5000};
    for (int i = 0; i < 4; i++) {
        ranged.position.z = (int[]){900, 2000, 4000, 5001}[i];
        assert_adds(ranged, (int[]){100, 75, 25, 0}[i]);
    }
    assert_adds((LevelLight){.kind = LIGHT_SUN, .position = {99999, 0, 0}, .direction = {0, 1, 0}},
                100);
    assert_adds((LevelLight){.kind = LIGHT_FOG, .outer_radius = 1000}, 0);
    assert_adds((LevelLight){.kind = LIGHT_SHADOW, .position = {500, 0, 0}, .outer_radius = 1000},
                -25);
    assert_adds((LevelLight){.intensity = -0.5F, .outer_radius = 1000}, -25);

    /* It shines straight down, and the origin is off its axis by a cosine of 1, 0.8 or 0.6. */
    LevelLight spot = {.kind = LIGHT_SPOT,
                       .inner_radius = 2000,
                       .outer_radius = 3000,
                       .direction = {0, 1, 0},
                       .inner_cosine = 0.9F,
                       .outer_cosine = 0.7F};
    const LevelPoint places[] = {{0, 1000, 0}, {600, 800, 0}, {800, 600, 0}, {0, -1000, 0}};
    for (int i = 0; i < 4; i++) {
        spot.position = places[i];
        assert_adds(spot, (int[]){100, 50, 0, 0}[i]);
    }
}

Test(scene, the_strongest_light_is_the_lamp_and_the_others_fill) {
    LevelLight lights[] = {
        {.kind = LIGHT_SUN, .color = {0, 0, 80}, .intensity = 1, .direction = {1, 0, 0}},
        {.position = {0, 300, -400}, .color = {200, 80, 0}, .intensity = 1, .outer_radius = 500},
        {.kind = LIGHT_SUN, .color = {0, 40, 0}, .intensity = 1, .direction = {0, 1, 0}}};
    mbj_lighting lighting = light_of(lights, 3);
    assert_values(lighting.direction, 0, MBJ_ONE * 3 / 5, -MBJ_ONE * 4 / 5, 1);
    assert_values(lighting.lamp, 75, 30, 0, 1);
    assert_values(lighting.ambient, AMBIENT + 25, AMBIENT + 20, AMBIENT + 20, 1);
    assert_values(lighting.tint, AMBIENT + 50, AMBIENT + 30, AMBIENT + 20, 1);

    lights[0] = (LevelLight){.kind = LIGHT_SUN, .color = WHITE, .intensity = 100};
    lighting = light_of(lights, 1);
    assert_values(lighting.ambient, 255, 255, 255, 0);
    assert_values(lighting.lamp, 0, 0, 0, 0);
    lights[0] =
        (LevelLight){.kind = LIGHT_SHADOW, .color = WHITE, .intensity = 1, .outer_radius = 9};
    assert_values(light_of(lights, 1).tint, 0, 0, 0, 0);
}

static int list(int room, int eye_room, bool skips_entities, mbj_drawable *drawables) {
    mbj_contents contents;
    mbj_open_contents(&level, room, eye_room, &contents);
    contents.skips_entities = skips_entities;
    int count = 0;
    while (mbj_next_drawable(&contents, &drawables[count])) {
        cr_assert_lt(++count, MOST_LISTED);
    }
    return count;
}

Test(scene, a_room_lists_its_model_statics_sprites_and_entities) {
    plan->entities.count = 2;
    *PLAN_ADD(plan->entities) = (PlanPlace){ID_STAR, ROOM_HALL, {1, 2, 3}, 0, 6144, 0};
    *PLAN_ADD(plan->entities) = (PlanPlace){ID_STAR, ROOM_HALL, .flags = 0x100}; /* hidden */
    *PLAN_ADD(plan->entities) = (PlanPlace){.id = 999, .room = ROOM_HALL};       /* of no type */
    open_plan(1);
    mbj_drawable all[MOST_LISTED];
    cr_assert_eq(list(ROOM_HALL, ROOM_HALL, false, all), 5);
    cr_assert_str_eq(mbj_model_name(&file, all[0].model), "room_0");
    assert_values(all[0].lighting.tint, 128, 128, 128, 0);
    cr_assert_str_eq(mbj_model_name(&file, all[1].model), "static_7");
    assert_values(all[1].position, -3584, 0, 5632, 0);
    cr_assert_eq(all[1].yaw, 65536 - 8192);
    cr_assert(all[2].model == MBJ_NONE && all[2].sprite == 0);
    cr_assert_str_eq(mbj_model_name(&file, all[3].model), "object_0");
    cr_assert(all[3].clip == ANIMATION_STAND && all[3].lighting.lamp[0] > 0);
    assert_values(all[4].position, -1, -2, 3, 0);
    assert_values(all[4].lighting.tint, 64, 64, 64, 0);
    assert_values(all[4].lighting.lamp, 0, 0, 0, 0);
    cr_assert_eq(list(ROOM_HALL, ROOM_HALL, true, all), 3);
    cr_assert_eq(list(MBJ_NONE, ROOM_HALL, false, all), 0);
}

Test(scene, water_tints_what_is_in_it_and_all_that_is_seen_from_it) {
    open_plan(1);
    mbj_drawable all[MOST_LISTED];
    list(ROOM_RAMP, ROOM_RAMP, false, all);
    assert_values(all[0].lighting.tint, 128, 128, 128, 0);
    level.flips = 1; /* the pool takes the ramp's place */
    list(ROOM_RAMP, ROOM_HALL, false, all);
    cr_assert_str_eq(mbj_model_name(&file, all[0].model), "room_3");
    assert_values(all[0].lighting.tint, 58, 128, 128, 0);
    assert_values(all[1].lighting.tint, 58, 128, 128, 0);
    list(ROOM_HALL, ROOM_RAMP, false, all);
    assert_values(all[0].lighting.tint, 58, 128, 128, 0);
    list(ROOM_HALL, MBJ_NONE, false, all);
    assert_values(all[0].lighting.tint, 128, 128, 128, 0);
}

Test(scene, all_rooms_leaves_out_the_alternates_that_are_not_in_place) {
    open_plan(1);
    level.flips = 1;
    mbj_visible_room *rooms = ARENA_NEW(job->arena, mbj_visible_room, (size_t)level.room_count);
    cr_assert_eq(mbj_all_rooms(&level, 320, 200, rooms), level.room_count - 1);
    const mbj_visible_room *ramp = &rooms[ROOM_RAMP];
    cr_assert(ramp->room == ROOM_RAMP && ramp->shown == ROOM_POOL);
    cr_assert(ramp->min[0] == 0 && ramp->min[1] == 0 && ramp->max[0] == 320 && ramp->max[1] == 200);
}

Test(scene, the_sky_shows_through_the_windows_of_the_rooms_that_are_open_to_it) {
    plan_add_gameplay(plan, 2);
    plan->rooms.items[ROOM_CLOSET].flags |= 0x08;
    open_plan(2);
    const mbj_visible_room rooms[] = {{.room = ROOM_HALL, .max = {320, 200}},
                                      {.room = ROOM_RAMP, .min = {10, 50}, .max = {20, 60}},
                                      {.room = ROOM_CLOSET, .min = {30, 40}, .max = {35, 55}}};
    mbj_camera camera = camera_at(ROOM_HALL, (LevelPoint){1, 2, 3}, 0, 0);
    mbj_sky sky;
    cr_assert_not(mbj_find_sky(&play, &camera, rooms, 1, &sky));
    cr_assert(mbj_find_sky(&play, &camera, rooms, 3, &sky));
    cr_assert(sky.min[0] == 10 && sky.min[1] == 40 && sky.max[0] == 35 && sky.max[1] == 60);
    cr_assert_str_eq(mbj_model_name(&file, sky.horizon.model), "object_254");
    assert_values(sky.horizon.position, 1, 2, 3, 0);
    cr_assert_eq(sky.cloud_count, 0);

    play.sky_model = MBJ_NONE;
    cr_assert_not(mbj_find_sky(&play, &camera, rooms, 3, &sky));
    play.sky_texture = 0;
    cr_assert(mbj_find_sky(&play, &camera, rooms, 3, &sky));
    int32_t first[3], last[3];
    mbj_cloud_corner(0, first);
    mbj_cloud_corner(sky.cloud_count - 1, last);
    assert_values(last, -first[0] - sky.cloud_side, first[1], -first[2] - sky.cloud_side, 0);
    cr_assert_gt(first[1], 0);
}

static void assert_joint_at(const mbj_model *model, const mbj_matrix *matrix, int x, int y, int z) {
    int32_t place[3];
    for (int axis = 0; axis < 3; axis++) {
        place[axis] = (int32_t)lround(ldexp(matrix->m[axis][3], model->exponent));
    }
    assert_values(place, x, y, z, 1);
}

/* The robot's body stands for the torso, with its back at -96, and a leg for the head. */
Test(scene, a_braid_falls_straight_or_lies_along_the_back) {
    enum { LINKS = 3 };
    *PLAN_ADD(plan->objects) =
        (PlanObject){30, LINKS, plan->mesh_pointers.count, plan->nodes.count, PLAN_NO_ANIMATION};
    for (int j = 0; j < LINKS; j++) {
        *PLAN_ADD(plan->mesh_pointers) = 1;
        *PLAN_ADD(plan->nodes) = (PlanNode){0, {0, 0, 100}};
    }
    open_plan(1);
    const mbj_model *robot = load_named("object_0"), *chain = load_named("object_30");
    mbj_matrix body[3], links[LINKS];
    mbj_joint_matrices(robot, NULL, body);
    mbj_braid braid = {.joint = 1, .offset = {0, 300, -200}};
    cr_assert(mbj_hang_braid(&braid, robot, body, chain, links));
    for (int j = 0; j < LINKS; j++) {
        assert_joint_at(chain, &links[j], 72, 300 - 100 * j, -200);
        cr_assert_eq(links[j].m[1][2], -MBJ_ROTATION_ONE);
    }

    /* Face down: her Z points down, and her Y along +Z. */
    mbj_transform joints[3];
    mbj_sample_joints(robot, MBJ_NONE, 0, joints);
    joints[0].rotation[0] = joints[0].rotation[3] = (int32_t)(MBJ_ROTATION_ONE * sqrt(0.5));
    mbj_joint_matrices(robot, joints, body);
    braid.offset[2] = -96;
    cr_assert(mbj_hang_braid(&braid, robot, body, chain, links));
    for (int j = 0; j < LINKS; j++) {
        assert_joint_at(chain, &links[j], 72, 96, 300 - 100 * j);
    }

    braid.joint = 0;
    cr_assert_not(mbj_hang_braid(&braid, robot, body, chain, links));
    braid.joint = 3;
    cr_assert_not(mbj_hang_braid(&braid, robot, body, chain, links));
    braid.joint = 1;
    cr_assert_not(mbj_hang_braid(&braid, robot, body, load_named("static_7"), links));
}
