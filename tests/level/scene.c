/* What the runtime lists for a picture, and its light. */
#include "playing.h"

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
